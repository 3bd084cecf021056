"""Where the C header is."""

import os


def get_include() -> str:
    """Return the folder of combgen.h, for a compiler's -I option. Cost: O(1).

    >>> "combgen.h" in os.listdir(get_include())
    True
    """
    return os.path.join(os.path.dirname(os.path.dirname(__file__)), "include")
