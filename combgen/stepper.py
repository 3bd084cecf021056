# cython: infer_types=True, cdivision=True
"""The base of walkers whose step rule is plain Python that Cython compiles."""

from __future__ import annotations

import sys
from importlib.machinery import EXTENSION_SUFFIXES
from operator import index
from types import WrapperDescriptorType
from typing import Any

from combgen._protocols import Array, Object
from combgen._support.arrays import empty_changes
from combgen._support.errors import ObjectError, ParameterError, PluginError, WrongTypeError, brief
from combgen._support.sizes import layout_of

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if cython.compiled:
    from cython.cimports.cpython.memoryview import PyMemoryView_GET_BUFFER  # type: ignore
    from cython.cimports.libc.string import memcpy  # type: ignore

__all__ = ["RankedStepper", "Stepper"]

_LONG_FILL = 2048  # steps; a shorter fill is over before another thread could wake


class Stepper:
    """A `combgen.Walker` made of a step rule. A code names the class as its `stepper`.

    A subclass has three parts:

    - `__init__` gets its work arrays from `ints`, and then calls this class's.
    - `settle` works out what else the rule needs from `state`, the object.
    - `step` alters `state` and calls `emit`. It goes the other way if `backward` is set.

    This rule counts from 0 to `code.top`, with changes (position, amount):

        # cython: infer_types=True, cdivision=True
        class Counter(Stepper):
            def __init__(self, code, start, backward):
                self.end = 0 if backward else code.top
                Stepper.__init__(self, code, start, backward)

            def step(self):
                if self.state[0] == self.end:
                    return False
                amount = -1 if self.backward else 1
                self.state[0] += amount
                self.emit(0, amount)
                return True

    Its C types go in a .pxd file of the same name. `Int` has 64 bits, and a work array is an
    `Int*`: it has no `len`, slices or negative indexes, and nothing checks its bounds.

        from combgen.stepper cimport Int, Stepper

        cdef class Counter(Stepper):
            cdef Int end
            cdef bint step(self) noexcept nogil

    Declare a rule's own helper methods `cdef inline`, so that they are called directly. The
    types of locals are inferred; where that fails, name them with `@cython.locals`.

    A step made so costs some nanoseconds. To go faster, let `step` make many at once with
    `emit_run`, `emit_slice` or `repeat`, and bring `state` up to date. The block being filled
    has `made` changes so far, and `room` for that many more. `halt` ends a walk early.

    Compiled, all these methods are C functions, which `help` cannot list. docs/reference.md does.

    At an end of a cyclic code the walker goes on from `code.first` or `code.last`. So such a
    code must find `last` without stepping back, unless its rule wraps round by itself.

    A subclass must be compiled if combgen is. Where combgen is not, both run as they are.
    docs/plugins.md has a whole plugin, with its setup.py.

    Args:
        code: The code to walk.
        start: The object to rest on at first.
        backward: Whether to go towards `code.first`.
    """

    def __cinit__(self) -> None:
        # Only the compiled class runs this, and before a subclass can miss `ints`.
        if hasattr(self, "step"):  # Python cannot see a `step` that is a C function
            raise _not_compiled(type(self))

    def __init__(self, code: Any, start: Object, backward: bool) -> None:
        # An `__init__` in Python cannot make the work arrays of a rule that it skips.
        if (
            cython.compiled
            and self._arrays is None
            and type(type(self).__init__) is not WrapperDescriptorType
        ):
            raise _not_compiled(type(self))
        self.check_idle()
        self._shape: Any = None  # no array fits until the walker is whole
        self._code, self.backward = code, backward
        layout = getattr(code, "_change_form", None) or layout_of(code)
        self._alphabet, self._least_size = layout.alphabet, layout.dtype.itemsize
        self._arity = layout.shape[0] if layout.shape else 1
        if not 1 <= self._arity <= 3:
            raise PluginError(f"a Stepper's change has 1 to 3 ints, not {self._arity}")
        self.state = self.ints(layout.width + 1)
        self.width: int = layout.width
        self._rest_on(tuple(start))
        self._shape = layout.shape

    if not cython.compiled:  # compiled, every attribute starts out empty
        _arrays: list[bytearray] | None = None
        _closing: tuple[int, ...] | None = None
        _busy = False

    # What a subclass supplies

    def settle(self) -> None:
        """Get ready to step from `state`, which has just been set to some object."""

    def step(self) -> bool:
        """Make from 1 to `room` steps and return True, or return False at an end.

        To return True with no step made, and no `halt`, is a PluginError.
        """
        return False

    def end_run(self, position: int) -> bool:
        """Go to the last object that agrees with this one from `code.slow_end` through `position`.

        It is optional, and lets `prune` do without ranks. Bring `state` and the work arrays there,
        emit nothing, and return True; or change nothing and return False, as the default does, to
        have it done by ranks. It should cost O(the entries after `position`).

        The walker goes forwards, and `position` is an index of `state`. Next comes one `step`, with
        `made` 0 and `room` 1, which must leave `state` up to date. `settle` may come at any time.
        """
        return False

    def current(self) -> Object:
        """Return the object reached. Override it if the rule lets `state` fall behind."""
        self.check_idle()
        return tuple([self.state[i] for i in range(self.width)])

    # What a subclass calls

    def ints(self, count: int) -> list[int]:
        """Return a work array of zeros that lasts as long as the walker.

        `state` is one, with a spare entry after the object for a sentinel.
        """
        if cython.compiled:
            memory = bytearray(8 * count + 8)
            if self._arrays is None:
                self._arrays = []
            self._arrays.append(memory)
            return cython.cast(cython.p_longlong, cython.cast(cython.p_char, memory))  # type: ignore
        else:  # noqa: RET505 (Cython must drop this branch)
            return [0] * count

    def count_smaller(self, out: list[int], scratch: list[int]) -> None:
        """Set `out[i]` to the number of entries that are left of `state[i]` and smaller.

        `scratch` is a work array as long as the alphabet, for a Fenwick tree.
        """
        alphabet = self._alphabet
        for i in range(alphabet):
            scratch[i] = 0
        for place in range(self.width):
            smaller, i = 0, self.state[place]
            while i:
                smaller, i = smaller + scratch[i], i & (i - 1)
            out[place], i = smaller, self.state[place] + 1
            while i < alphabet:
                scratch[i] += 1
                i += i & -i

    def emit(self, a: int, b: int = 0, c: int = 0) -> None:
        """Write one change: as many of these ints as the code's changes have."""
        at = self._claim(1)
        if at >= 0:
            out, size, arity = self._out, self._size, self._arity
            _put(out, size, at, a)
            if arity > 1:
                _put(out, size, at + 1, b)
            if arity > 2:
                _put(out, size, at + 2, c)

    def emit_run(
        self, count: int, a: int, da: int, b: int = 0, db: int = 0, c: int = 0, dc: int = 0
    ) -> None:
        """Write `count` changes: (a, b, c), then (a + da, b + db, c + dc), and so on."""
        at = self._claim(count)
        if at < 0:
            return
        # With constants for the commonest sizes, the C compiler makes vector loops of these.
        if self._size == 1:
            _put_run(self._out, 1, at, count, self._arity, a, da, b, db, c, dc)
        elif self._size == 2:
            _put_run(self._out, 2, at, count, self._arity, a, da, b, db, c, dc)
        else:
            _put_run(self._out, self._size, at, count, self._arity, a, da, b, db, c, dc)

    def emit_slice(self, changes: list[int], start: int, stop: int) -> None:
        """Write some of the changes in a work array, which holds their ints one after another.

        They are those from `start` up to `stop`, or if `stop` is the less, from `start - 1` down
        to `stop`. Both count changes, not ints.
        """
        at = self._claim(max(stop - start, start - stop))
        if at < 0:
            return
        if self._arity > 1 or self._size > 4:
            _put_slice(self._out, self._size, at, self._arity, changes, start, stop)
        elif self._size == 1:  # constants again, for vector loops
            _put_slice(self._out, 1, at, 1, changes, start, stop)
        elif self._size == 2:
            _put_slice(self._out, 2, at, 1, changes, start, stop)
        else:
            _put_slice(self._out, 4, at, 1, changes, start, stop)

    def repeat(self, distance: int, count: int) -> None:
        """Write `count` changes, each a copy of the one `distance` before it.

        The distance is at most `made`. So the block is its own table: note `made` where a
        sweep begins, copy it when it comes again, and forget the notes when `made` is 0.
        """
        if not 0 < distance <= self.made:
            self._overran = True
            return
        at = self._claim(count)
        if at < 0:
            return
        source, end = at - distance * self._arity, at + count * self._arity
        while at < end:
            length, size = min(at - source, end - at), self._size
            if cython.compiled:
                memcpy(self._out + at * size, self._out + source * size, length * size)
            else:
                self._out[at : at + length] = self._out[source : source + length]
            at += length

    def shift(self, count: int, amount: int, modulus: int = 0) -> None:
        """Add to each int of the last `count` changes, as after a `repeat` of them elsewhere.

        With a `modulus`, the ints must be residues, from 0 up, and the sums are reduced.
        """
        if not 0 <= count <= self.made:
            self._overran = True
            return
        if modulus:  # so that no sum overflows
            amount = (amount % modulus + modulus) % modulus - modulus
        start, end = (self.made - count) * self._arity, self.made * self._arity
        _add_to(self._out, self._size, start, end, amount, modulus)

    def halt(self) -> None:
        """End the walk after this call of `step`, even in a cyclic code: at a landmark, say."""
        self._halted = True

    def check_idle(self) -> int:
        """Raise if another thread is in `fill`. An override of `current` calls this first."""
        if self._busy:
            raise RuntimeError("another thread is using this walker")
        return 0

    # The walker

    def fill(self, out: Array) -> int:
        """Make `len(out)` steps, or fewer at an end; write their changes and count them."""
        try:
            view: Any = memoryview(out)  # type: ignore[arg-type, unused-ignore]
        except (TypeError, ValueError):
            raise WrongTypeError(f"out must be an array of integers, not {brief(out)}") from None
        _check_out(self, view)
        self.check_idle()
        self._busy = True
        try:
            self.made, self.room, self._size = 0, len(view), view.itemsize
            if cython.compiled:
                self._out: Any = cython.cast(cython.p_char, PyMemoryView_GET_BUFFER(view).buf)
            elif self.room:
                self._out = view.cast("B").cast(view.format)
            self._walk()
            return self.made
        finally:
            self.made = self.room = 0  # so nothing more is written to `out`
            self._busy = False
            if not cython.compiled:
                self._out = None

    def _rest_on(self, obj: Object) -> int:
        if len(obj) != self.width:
            raise ObjectError(f"{brief(obj)} is not in {self._code}")
        for item in obj:
            if type(item) is not int:  # it need not give the same number twice
                return self._rest_on(tuple([int(index(each)) for each in obj]))
            entry = item
            if not 0 <= entry < self._alphabet:
                raise ObjectError(f"{brief(obj)} is not in {self._code}")
        if rules := getattr(self._code, "_ruleset", None):  # its family may have borrowed the rule
            refusal, original_flaw = rules.check_stepper(type(self))
            if refusal:
                raise PluginError(f"{self._code} cannot step: {refusal}")
            if flaw := original_flaw and original_flaw(self._code, obj):
                raise ObjectError(f"{brief(obj)} {flaw}, so the rule of {self._code} cannot step")
        for i in range(self.width):
            self.state[i] = obj[i]
        self._ended = self._halted = self._overran = False
        self.settle()
        return 0

    def _walk(self) -> int:
        wrapped = 0
        while self.room:
            if self.room < _LONG_FILL:
                self._steps()
            else:
                with cython.nogil:
                    self._steps()
            if self._overran:
                raise PluginError(f"the step rule of {self._code} went outside its block")
            if self.room and not (self._ended or self._halted):
                raise PluginError(f"the step rule of {self._code} returned True without a change")
            if self._halted or not (self.room and self._code.cyclic):
                break
            self._wrap()
            if wrapped:
                lap = self.made - wrapped
                self.repeat(lap, self.room - self.room % lap)
            wrapped = self.made
        return 0

    def _steps(self) -> None:
        while self.room and not (self._ended or self._halted or self._overran):
            room = self.room
            self._ended = not self.step()
            if self.room == room:
                break

    def _wrap(self) -> int:
        """Step from one end of a cyclic code to the other."""
        if self._closing is None:
            first, last = self._code.first, self._code.last
            near, self._far_end = (first, last) if self.backward else (last, first)
            change = self._code.change_between(near, self._far_end)
            if change is None:
                raise PluginError(
                    f"{self._code} is called cyclic, but no step joins `last` to `first`"
                )
            self._closing = (*change, 0, 0) if self._shape else (change, 0, 0)
        self.emit(self._closing[0], self._closing[1], self._closing[2])
        return self._rest_on(self._far_end)

    def _claim(self, count: int) -> int:
        """Take room for some changes. Return the index of their first int, or -1."""
        if not 0 <= count <= self.room:
            self._overran = True
            return -1
        at = self.made * self._arity
        self.made += count
        self.room -= count
        return at


class RankedStepper(Stepper):
    """A `Stepper` that jumps ahead by rank. A `RankedCode` names it as its `stepper`."""

    def skip(self, k: int) -> int:
        """Make `k` steps, or fewer at an end, and count them. At most a rank and an unrank."""
        code = self._code
        if k <= 16 * self.width:  # quicker than a rank
            return self.fill(empty_changes(code, k))
        rank = code.rank_of(self.current())
        left = rank if self.backward else code.count - 1 - rank
        if k > left and not code.cyclic:
            k = left
        obj = code.object_at((rank - k if self.backward else rank + k) % code.count)
        self.check_idle()
        self._rest_on(obj)
        return k


def _check_out(walker: Stepper, view: Any) -> int:
    if not view.ndim or view.shape[1:] != walker._shape:
        raise ParameterError(f"out has shape {view.shape}; a change has shape {walker._shape}")
    if view.readonly or not view.c_contiguous:
        raise ParameterError("out must be writable and C-contiguous")
    letter: str = view.format
    fits = letter in ("b", "h", "i", "l", "q") or (
        letter in ("B", "H", "I", "L", "Q") and layout_of(walker._code).dtype.kind == "u"
    )
    if not fits or view.itemsize < walker._least_size:
        raise WrongTypeError(f"out must hold {walker._code.change_dtype} or a wider signed type")
    return 0


def _not_compiled(rule: type) -> PluginError:
    """Return the error for a rule that is a Python class, where its base is a C type."""
    name = rule.__name__
    file = getattr(sys.modules.get(rule.__module__), "__file__", None) or ""
    if file.endswith(tuple(EXTENSION_SUFFIXES)):
        return PluginError(
            f"{rule.__module__} was compiled without a .pxd that declares {name}: put "
            f"{rule.__module__.rpartition('.')[2]}.pxd beside its source, with `cdef class {name}` "
            "in it, delete the C that Cython made, and build again"
        )
    return PluginError(
        f"{name} must be compiled, since combgen is: docs/plugins.md shows its .pxd and setup.py"
    )


def _put(out: Any, size: int, i: int, value: int) -> None:
    if not cython.compiled:
        out[i] = value
    elif size == 1:
        cython.cast(cython.p_schar, out)[i] = value
    elif size == 2:
        cython.cast(cython.p_short, out)[i] = value
    elif size == 4:
        cython.cast(cython.p_int, out)[i] = value
    else:
        cython.cast(cython.p_longlong, out)[i] = value


def _add_to(out: Any, size: int, start: int, stop: int, amount: int, modulus: int) -> None:
    if not cython.compiled:
        _add_to_ints(out, start, stop, amount, modulus)
    elif size == 1:
        _add_to_ints(cython.cast(cython.p_schar, out), start, stop, amount, modulus)
    elif size == 2:
        _add_to_ints(cython.cast(cython.p_short, out), start, stop, amount, modulus)
    elif size == 4:
        _add_to_ints(cython.cast(cython.p_int, out), start, stop, amount, modulus)
    else:
        _add_to_ints(cython.cast(cython.p_longlong, out), start, stop, amount, modulus)


def _add_to_ints(out: Any, start: int, stop: int, amount: int, modulus: int) -> None:
    for i in range(start, stop):
        out[i] += amount
        out[i] += modulus & -(out[i] < 0)


def _put_slice(
    out: Any, size: int, at: int, arity: int, changes: list[int], start: int, stop: int
) -> None:
    for i in range((stop - start) * arity):
        _put(out, size, at + i, changes[start * arity + i])
    for i in range(start - stop):
        for j in range(arity):
            _put(out, size, at + i * arity + j, changes[(start - 1 - i) * arity + j])


def _put_run(
    out: Any, size: int, at: int, count: int, arity: int,
    a: int, da: int, b: int, db: int, c: int, dc: int,
) -> None:  # fmt: skip
    if arity == 1:
        for i in range(count):
            _put(out, size, at + i, a)
            a += da
    elif arity == 2:
        for i in range(count):
            _put(out, size, at + 2 * i, a)
            _put(out, size, at + 2 * i + 1, b)
            a, b = a + da, b + db
    else:
        for i in range(count):
            _put(out, size, at + 3 * i, a)
            _put(out, size, at + 3 * i + 1, b)
            _put(out, size, at + 3 * i + 2, c)
            a, b, c = a + da, b + db, c + dc
