"""Cursors and walks as arguments of Numba functions. The first such argument imports this."""

import functools
from typing import Any

from combgen._cursor.numba import entries, escapes, lowering, patches, signatures, types

__all__ = ["entries", "escapes", "lowering", "patches", "signatures"]  # each registers itself

_cursor_type = functools.cache(types.CursorType)


def type_of(cursor: Any) -> object:
    form = cursor.code._change_form
    return _cursor_type(form.kind, form.arity, form.size)
