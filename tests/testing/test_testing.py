"""The conformance suite catches each kind of fault, and says which."""

import attrs
import numpy as np
import pytest

import combgen.testing
from combgen_brgc import Brgc
from support import Thermometer, reflected

LAP = reflected(4)


@attrs.frozen
class Sound(combgen.BitCode):
    name, width, first, cyclic = "sound", 4, LAP[0], True

    def after(self, obj):
        return LAP[(LAP.index(obj) + 1) % 16]


@attrs.frozen
class WrongCount(Sound):
    count = 18


@attrs.frozen
class Repeats(Sound):
    def after(self, obj):
        return LAP[2] if obj == LAP[5] else super().after(obj)


@attrs.frozen
class WrongPredecessor(Sound):
    def before(self, obj):
        return LAP[2] if obj == LAP[5] else super().before(obj)


@attrs.frozen
class ForgetfulSeek(Sound):
    def steps(self, start, backward):
        """Counts its steps from 0, wherever it starts."""
        return super().steps(self.first, backward)


@attrs.frozen
class IllegalStep(Sound):
    def after(self, obj):
        return LAP[(LAP.index(obj) + 2) % 16]


@attrs.frozen
class FalseCycle(Thermometer):
    cyclic = True


@attrs.frozen
class AcceptsTooMuch(Thermometer):
    def flaw(self, obj):
        return None


@attrs.frozen
class WrongRank(Brgc):
    def unrank(self, i):
        return super().unrank(i ^ 1)


def test_sound_codes_pass():
    assert combgen.testing.check(Sound()) is combgen.testing.check(Thermometer(5)) is None


@pytest.mark.parametrize(
    ("code", "rule", "detail"),
    [
        (WrongCount(), "count", "count is 18, not 16"),
        (Repeats(), "repeat", "comes at step 2 and at step 6"),
        (WrongPredecessor(), "predecessor", "before a seek to"),
        (ForgetfulSeek(), "seek", "after a seek to (0, 0, 0, 1)"),
        (IllegalStep(), "step", "0000 to 0011, which is not a legal step"),
        (FalseCycle(3), "cyclic", "cyclic is True, not False"),
        (AcceptsTooMuch(3), "membership", "is a member is True"),
        (WrongRank(3), "rank", "the object of rank 0"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_faults(code, rule, detail):
    with pytest.raises(AssertionError, match=f"fails the {rule} check") as caught:
        combgen.testing.check(code)
    assert caught.value.rule == rule
    assert detail in str(caught.value)


@attrs.frozen
class Counter(combgen.Code):
    """A number that goes up. Only the first of the `arity` parts of a change matters.

    A step of one is written 1 or 2, alike both ways, and so undoes itself. The one step
    after `odd` adds 5, and is written 5 or -5.
    """

    name, width, alphabet, count, first = "counter", 1, 1000, 600, (0,)
    arity: int = 1
    odd: int = 333

    @property
    def change_shape(self):
        return (self.arity,) * (self.arity > 1)

    def flaw(self, obj):
        return None if obj[0] < 604 and not self.odd < obj[0] < self.odd + 5 else "is left out"

    def mutate(self, state, change):
        amount = change[0] if self.arity > 1 else change
        state[0] += amount if abs(amount) == 5 else 1 if state[0] % 2 == amount - 1 else -1

    def change_between(self, a, b):
        if abs(b[0] - a[0]) == 1:
            amount = min(a[0], b[0]) % 2 + 1
        elif {a[0], b[0]} == {self.odd, self.odd + 5}:
            amount = b[0] - a[0]
        else:
            return None
        return (amount, *[0] * (self.arity - 1)) if self.arity > 1 else amount

    def after(self, obj):
        return None if obj == (603,) else (obj[0] + (5 if obj[0] == self.odd else 1),)

    def before(self, obj):
        return None if obj == (0,) else (obj[0] - (5 if obj[0] == self.odd + 5 else 1),)


@attrs.frozen
class Inverts(Counter):
    def invert(self, changes):
        return np.where(abs(changes) == 5, -changes, changes)


@attrs.frozen
class InvertsOneWay(Counter):
    def invert(self, changes):
        return np.where(changes == 5, -changes, changes)


@attrs.frozen
class InvertsInPlace(Counter):
    def invert(self, changes):
        changes[abs(changes) == 5] *= -1
        return changes


@pytest.mark.parametrize("arity", [1, 2, 3, 4])
def test_one_step_in_hundreds_that_needs_invert(arity):
    combgen.testing.check(Inverts(arity))
    for cls, detail in [
        (Counter, "does not undo itself"),
        (InvertsOneWay, r"makes \(?-5"),
        (InvertsInPlace, "alters its argument"),
    ]:
        with pytest.raises(AssertionError, match=f"the invert check.*{detail}"):
            combgen.testing.check(cls(arity))


@pytest.mark.parametrize("wrong", [101, 302, 503])
def test_one_step_back_in_hundreds_that_is_wrong_after_a_seek(wrong):
    class Stumbles(Inverts):
        def steps(self, start, backward):
            return super().steps(start, backward and start != (wrong,))

    with pytest.raises(AssertionError, match=f"the predecessor check.*{wrong}"):
        combgen.testing.check(Stumbles())
