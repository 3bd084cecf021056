"""Following an array of changes from an object, away from any cursor."""

from __future__ import annotations

from combgen._contract.family import Family
from combgen._cursor.stepping.changes import Changes
from combgen._cursor.stepping.state import State
from combgen._protocols import Array, Object
from combgen._support.errors import PluginError
from combgen._support.lazy_numpy import np


def objects_after(code: Family, start: Object, changes: Array) -> Array:
    """Return the object after each change, as rows."""
    rows = np.empty((len(changes), code.width), code.dtype)
    _state(code, start).replay(checked(code, changes), rows)
    return rows


def last_after(code: Family, start: Object, changes: Array) -> Object:
    """Return the object after all the changes."""
    state = _state(code, start)
    state.follow(checked(code, changes), len(changes))
    return state.as_tuple()


def steps_to(code: Family, start: Object, changes: Array, goal: Object) -> int:
    """Return how many of the changes lead to the goal, or 0 if they miss it."""
    return _state(code, start).steps_to(_state(code, goal), checked(code, changes), len(changes))


def checked(code: Family, changes: Array) -> Changes:
    """Raise a PluginError if a change is out of range."""
    form = code._change_form
    array = np.require(changes, form.cell_dtype, ("C", "A"))
    if array.shape[1:] != form.shape or (array is not changes and (array != changes).any()):
        raise PluginError(f"these are not changes of {code}: their shape or range is another")
    result = Changes(form, array)
    result.check(0, len(array))
    return result


def _state(code: Family, obj: Object) -> State:
    state = State(code._change_form)
    state.load(obj, 0)
    return state
