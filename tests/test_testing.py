"""The conformance suite catches each kind of fault, and says which."""

import attrs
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
