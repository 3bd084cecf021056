"""Names for the values that go in and come out."""

from collections.abc import Sequence, Set
from typing import TYPE_CHECKING, Any, TypeAlias

# An int or a tuple of ints. Which one depends on the family, and a caller knows it. It is no
# TypeAlias, since mypy would then take `array[change]` for an array.
from typing import Any as Change

__all__ = ["Array", "Change", "DType", "Object", "ObjectLike", "Seed"]

if TYPE_CHECKING:
    from random import Random

    import numpy as np
    from numpy.typing import DTypeLike

Array: TypeAlias = "np.ndarray[Any, np.dtype[Any]]"
"""A NumPy array of any shape and type."""

Object: TypeAlias = tuple[int, ...]
"""An object of a code, as every call returns it."""

ObjectLike: TypeAlias = "Sequence[int] | Set[int] | Array | str"
"""An object as any call takes it: a sequence, an array, its text, or a set if it is a subset."""

DType: TypeAlias = "DTypeLike | None"
Seed: TypeAlias = "int | np.integer[Any] | Random | np.random.Generator | None"
