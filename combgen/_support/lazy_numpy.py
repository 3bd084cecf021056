"""NumPy, imported on first use: it takes longer to import than `combgen count` to run."""

from typing import TYPE_CHECKING

__all__ = ["np"]

if TYPE_CHECKING:
    import numpy as np
else:

    class _OnDemand:
        def __getattr__(self, name: str) -> object:
            if name.startswith("__"):  # tools that inspect a module ask for these
                raise AttributeError(name)
            import numpy

            setattr(self, name, getattr(numpy, name))
            return getattr(numpy, name)

    np = _OnDemand()
