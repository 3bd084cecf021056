import attrs

import combgen
from combgen_quick.rule import Rule


@attrs.frozen
class Quick(combgen.BitCode):
    """The reflected Gray code, by a compiled step rule."""

    name = "quick"
    cyclic = True
    stepper = Rule

    n: int = combgen.size("The number of bits.", minimum=1, maximum=1000)

    @property
    def width(self) -> int:
        return self.n

    @property
    def first(self) -> combgen.Object:
        return (0,) * self.n
