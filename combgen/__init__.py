"""Stateful cursors over combinatorial Gray codes.

>>> import combgen
>>> cursor = combgen.get("middle_levels", n=3).cursor("1110000")
>>> cursor.move_next(), cursor.current
(5, (1, 1, 1, 0, 0, 1, 0))
"""

from combgen._codes.bits import BitCode
from combgen._codes.code import Code
from combgen._codes.ranked import RankedCode
from combgen._errors import (
    CombgenError,
    ObjectError,
    ParameterError,
    PluginError,
    UnknownNameError,
)
from combgen._parameters import choice, integer, size
from combgen._protocols import Array, Cursor, Generator, Object, ObjectLike, Ranked, Walker
from combgen._registry import available, get, register

__all__ = [
    "Array",
    "BitCode",
    "Code",
    "CombgenError",
    "Cursor",
    "Generator",
    "Object",
    "ObjectError",
    "ObjectLike",
    "ParameterError",
    "PluginError",
    "Ranked",
    "RankedCode",
    "UnknownNameError",
    "Walker",
    "available",
    "choice",
    "get",
    "integer",
    "register",
    "size",
]
