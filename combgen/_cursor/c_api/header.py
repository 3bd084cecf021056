"""Where the C header is."""

from pathlib import Path


def get_include() -> str:
    """Return the folder of combgen.h, for a compiler's -I option. Cost: O(1).

    >>> Path(get_include(), "combgen.h").exists()
    True
    """
    return str(Path(__file__).parents[2] / "include")
