from combgen.stepper import Stepper


class Rule(Stepper):
    """Flip the last bit and the bit to the left of the last 1, in turn."""

    def settle(self) -> None:
        self.odd = self.backward
        for i in range(self.width):
            self.odd ^= self.state[i] == 1

    def step(self) -> bool:
        i = self.width - 1
        if self.odd:
            while i and not self.state[i]:
                i -= 1
            i = max(i - 1, 0)
        self.state[i] ^= 1
        self.odd = not self.odd
        self.emit(i)
        return True
