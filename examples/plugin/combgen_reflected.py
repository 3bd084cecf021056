import attrs

import combgen


@attrs.frozen
class Reflected(combgen.BitCode):
    """The reflected Gray code, by its plain successor rule."""

    name = "reflected"
    cyclic = True

    n: int = combgen.size("The number of bits.", minimum=1, maximum=1000)

    @property
    def width(self) -> int:
        return self.n

    @property
    def first(self) -> combgen.Object:
        return (0,) * self.n

    def after(self, obj: combgen.Object) -> combgen.Object:
        return flip(obj, last=sum(obj) % 2 == 0)

    def before(self, obj: combgen.Object) -> combgen.Object:
        return flip(obj, last=sum(obj) % 2 == 1)


def flip(obj: combgen.Object, last: bool) -> combgen.Object:
    """Flip the last bit, or else the bit to the left of the last 1."""
    i = len(obj) - 1 if last else max(bytes(obj).rfind(1) - 1, 0)
    return (*obj[:i], 1 - obj[i], *obj[i + 1 :])
