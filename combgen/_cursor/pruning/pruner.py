"""A cursor's `prune`."""

from __future__ import annotations

from importlib import import_module
from typing import Any

from combgen._cursor.pruning.runs import Runs
from combgen._cursor.walking.parts import PrunedPart
from combgen._protocols import Object
from combgen._support.errors import OutOfRangeError, PluginError, brief
from combgen._support.parameters import integer

try:
    import cython
except ImportError:
    from combgen._support import plain_cython as cython

if not cython.compiled:
    from combgen._cursor.stepping.plain_cells import copy, fetch, int64s_of, within
    from combgen._cursor.stepping.plain_entries import OTHER
    from combgen._cursor.stepping.state import NOWHERE, int64s
    from combgen._cursor.tape import Tape

    AT_END, DECLINED = -1, -2  # in place of the position that has changed

ENTRIES_BETWEEN_SIGNALS = 1 << 22  # so many may be pruned without a check for Ctrl-C


class Rule:
    """What a pruner asks of a compiled step rule, whose object is the array `state`."""

    def rest_on(self, obj: Object) -> int:
        """Go to an object, once it is checked that the rule can step from there."""
        return 0

    def settle(self) -> None:
        """Get ready to step from `state`, which has just been set."""

    def end_run(self, position: int) -> bool:
        """Go to the last object of a run. Return False if the rule cannot."""
        return False

    def step(self, cells: Any, at: int, size: int) -> bool:
        """Step, and write the change from `cells[at]` on. Return False at an end."""
        return False


class Pruner:
    """Moves a tape past runs. `prune` always works; `prune_fast` needs no Python and no GIL.

    The fast way has a compiled step `rule` of its own, which rests on the tape's `place`. It is
    open while the pruner *owns* the tape, which is from a prune by that rule until anyone else
    reads ahead or seeks. The tape then has no walker, its place 0 is step 0, and its anchor is an
    array of the pruner's, so no Python object has to change.
    """

    def __init__(self, tape: Tape) -> None:
        self.tape = tape
        self.width, self.version = self.tape.state.width, -1
        self.runs: Runs | None = None
        self.rule: Any = None

    def owns_tape(self) -> bool:
        return self.version == self.tape.version and self.tape.state.place == self.tape.index

    def prune_fast(self, position: int) -> int:
        """Prune, and return the position that has changed, or AT_END. Or return DECLINED."""
        if not (self.owns_tape() and self.prunes_left and 0 <= position < self.width):
            return DECLINED
        self.prunes_left -= 1
        changed = self.by_rule(position)
        if changed >= 0:
            self.restart_tape(changed)
        return changed

    def extend(self) -> bool:
        """Try to put the next step on the tape, so that steps between prunes are as quick.

        Once they have filled the ring, it pays to read ahead.
        """
        at = self.tape.high
        if not (self.owns_tape() and self.tape.index == at < self.tape.mask):
            return False
        self.sync_rule()
        if self.has_last and self.rests_on(self.part_last):
            return False
        arity, size = self.tape.ring.arity, self.tape.ring.size
        if not self.step(self.tape.cells, at * arity, size):
            return False
        if self.tape.ring.kind != OTHER and not within(
            self.tape.cells, size, at * arity, (at + 1) * arity, arity,
            self.tape.form.least, self.tape.form.most,
        ):  # fmt: skip
            return False
        self.place = self.tape.high = at + 1
        self.version = self.tape.version = self.version + 1
        return True

    def prune(self, position: Any) -> int:
        """Prune, and return the position that has changed, or AT_END."""
        tape = self.tape
        tape.check_idle()
        runs = self.runs or self.prepare()
        position = integer("position", position)
        if not 0 <= position < self.width:
            raise OutOfRangeError(
                f"{tape.form.code} has no position {brief(position)}: "
                f"its objects have {self.width} entries, counted from 0"
            )
        if isinstance(tape.part, PrunedPart):
            tape.part.check()
        obj, version, changed = tape.current(), tape.version, DECLINED
        if self.has_last and self.difference(self.part_last, position) == AT_END:
            return AT_END
        if self.rule is not None:
            self.place, self.prunes_left = NOWHERE, ENTRIES_BETWEEN_SIGNALS // (self.width + 8) + 1
            self.rule.rest_on(obj)
            self.place = tape.index
            changed = self.by_rule(position)
            if changed == AT_END:
                return AT_END
        if changed != DECLINED:
            tape.restart(tuple([self.rule.state[i] for i in range(self.width)]), 0)
            self.restart_tape(changed)
            tape.anchor = self.anchor_row
            return changed
        following = runs.after(obj, position)
        if tape.version != version:
            raise PluginError(f"a hook of {tape.form.code} moved the cursor that called it")
        if following is None:
            return AT_END
        following = tape.form.code.coerce(following)
        changed = runs.changed(obj, following, position)
        tape.seeks += 1
        tape.restart(following, 0)
        return changed

    def prepare(self) -> Runs:
        """Get ready for the first prune, or refuse it."""
        tape, code, last = self.tape, self.tape.form.code, None
        runs = Runs(code)
        if tape.part is not None:
            part = tape.part if isinstance(tape.part, PrunedPart) else PrunedPart(code, tape.part)
            last, tape.part = part.last, part
        tape.watch()
        tape.unread = False  # a search uses little of even a short walk
        self.stride, self.slow, self.has_last = runs.stride, runs.depth(0), last is not None
        self.memory = int64s(4 * (self.width + 3)).reshape(4, -1)  # a change fits in a row too
        self.memory[:2, : self.width] = code.first, last or code.first
        self.code_first, self.part_last = int64s_of(self.memory[0]), int64s_of(self.memory[1])
        self.anchor, self.scratch = int64s_of(self.memory[2]), int64s_of(self.memory[3])
        self.anchor_row: Any = self.memory[2, : self.width].data
        self.entries = tape.state.entries.values
        if cython.compiled:
            rules = import_module("combgen._cursor.pruning.stepper_rule")  # it imports this module
            self.rule = rules.rule_of(code.walker(tape.current(), False))
        self.runs = runs
        return runs

    # The rule

    def by_rule(self, position: int) -> int:
        """Take the rule past the run, but not yet the tape. It returns as `prune_fast` does."""
        if self.has_last and self.difference(self.part_last, position) == AT_END:
            return AT_END
        self.sync_rule()
        self.place = NOWHERE
        if not self.rule.end_run(position):
            return DECLINED
        if not self.step(self.scratch, 0, 8):
            return AT_END
        changed = self.difference(self.rule.state, position)
        return DECLINED if changed == AT_END else changed

    def sync_rule(self) -> None:
        """Have the rule rest on the cursor's object."""
        if self.place != self.tape.index:
            copy(self.rule.state, 0, self.entries, 0, self.width, 8)
            self.rule.settle()
            self.place = self.tape.index

    def step(self, cells: Any, at: int, size: int) -> bool:
        """As `Rule.step`, but a step that wraps round is an end too."""
        self.place = NOWHERE
        return self.rule.step(cells, at, size) and not self.rests_on(self.code_first)

    def restart_tape(self, changed: int) -> None:
        """Restart the tape on the rule's object, which is new from `changed` to the fast end."""
        low = changed if self.stride > 0 else 0
        high = self.width if self.stride > 0 else changed + 1
        state = self.rule.state
        if self.tape.high or not self.owns_tape():  # the anchor is not the cursor's object
            copy(self.anchor, 0, self.entries, 0, self.width, 8)
        for i in range(low, high):
            self.entries[i] = self.anchor[i] = state[i]
        if self.tape.form.tracks_places:
            for i in range(low, high):
                self.tape.state.entries.hints[state[i]] = i
        self.tape.state.entries.low, self.tape.state.entries.high = 0, self.width
        self.place = self.tape.high = self.tape.index = self.tape.state.place = 0
        self.version = self.tape.version = self.tape.version + 1
        self.tape.seeks += 1

    def difference(self, obj: Any, position: int) -> int:
        """Return where the cursor first differs from an object, up to `position`; or AT_END."""
        i = self.slow
        while self.entries[i] == fetch(obj, 8, i):
            if i == position:
                return AT_END
            i += self.stride
        return i

    def rests_on(self, obj: Any) -> bool:
        """Tell whether the rule is on an object. The fast end is the likelier to differ."""
        i = self.width - 1 - self.slow
        while self.rule.state[i] == fetch(obj, 8, i):
            if i == self.slow:
                return True
            i -= self.stride
        return False
