"""The ways to write one object."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import ClassVar, NamedTuple

import attrs

from combgen._codes.bits import BitCode
from combgen._codes.code import Code
from combgen._codes.digits import DigitCode
from combgen._codes.subsets import SubsetCode
from combgen._protocols import Object
from combgen._support.errors import ObjectError, ParameterError, brief, shorten
from combgen._support.text import format_entries, in_braces, is_compact, parse_entries, parse_set


class Options(NamedTuple):
    """What only the user can say: read without it, the text would be a faulty object."""

    one_based: bool = False
    decimal: bool = False

    def instead_of(self, given: Options) -> str:
        """Say how to get from the options that were given to these."""
        flags = zip(("--one-based", "--decimal"), self, given, strict=True)
        return " and ".join(
            f"{'give' if want else 'leave out'} {flag}" for flag, want, had in flags if want != had
        )


@attrs.frozen
class Spelling:
    """The entries, as a run of digits or apart. Subclasses are the other ways."""

    code: Code
    least: int = 0  # what stands for the entry or element 0

    remark: ClassVar[str | None] = None  # for a user who may not expect this reading

    @property
    def spread(self) -> int | None:
        """The number of columns that an object takes, if it may take more than one."""
        return self.code.width

    @property
    def alphabet(self) -> int:
        """One more than the largest number in such a column."""
        return self.code.alphabet + self.least

    def serves(self, options: Options) -> bool:
        """Tell whether the options ask for this spelling. Bits are never one-based."""
        same_base = isinstance(self.code, BitCode) or options.one_based == self.least
        return same_base and not options.decimal

    def needs(self, given: Options) -> Options:
        """Return the options that it serves, as near to those given as can be."""
        base, decimal = given
        near = (Options(a, b) for b in (decimal, not decimal) for a in (base, not base))
        return next(filter(self.serves, near))

    def read(self, text: str) -> Object:
        """Return the member that a text stands for, or raise ObjectError."""
        entries = self.entries(text)
        try:
            return self.code._member(entries)
        except ObjectError as error:
            if type(self) is Spelling and not self.least:
                raise
            raise ObjectError(f"{brief(text)} is read as {brief(entries)}: {error}") from None

    def try_read(self, text: str) -> Object | None:
        try:
            return self.read(text)
        except ObjectError:
            return None

    def entries(self, text: str) -> Object:
        entries = parse_entries(text, self.code.width, self.alphabet)
        if self.least:
            entries = tuple(entry - self.least for entry in entries)
        return tuple(sorted(entries)) if isinstance(self.code, SubsetCode) else entries

    def write(self, obj: Object) -> str:
        return format_entries(tuple(entry + self.least for entry in obj), self.alphabet)

    def show(self, obj: Object) -> str:
        """Return an object for a message."""
        return shorten(self.write(obj))


class Own(Spelling):
    """The text form of a family that has its own `parse`."""

    spread = None

    def read(self, text: str) -> Object:
        return self.code.parse(text)

    def write(self, obj: Object) -> str:
        return self.code.format(obj)


class Unpadded(Spelling):
    """A run of digits without its leading zeros, as `bin` or a spreadsheet leaves it."""

    remark = "leading zeros are left out"
    spread = None

    def entries(self, text: str) -> Object:
        if not re.fullmatch(r"0b[01]+|0|[1-9][0-9]*", text):
            raise ObjectError(f"{brief(text)} is no run of digits without leading zeros")
        return super().entries(text.removeprefix("0b").zfill(self.code.width))


class Positions(Spelling):
    """A bitstring as the set of its ones, in brackets."""

    spread = None

    def serves(self, options: Options) -> bool:
        return options == (self.least, False)

    def entries(self, text: str) -> Object:
        if not text.startswith(("{", "[", "(")):
            raise ObjectError(f"{brief(text)} is no set in brackets")
        return parse_set(text, self.code.width, self.least)

    def write(self, obj: Object) -> str:
        return "{" + ", ".join(str(i) for i, bit in enumerate(obj, self.least) if bit) + "}"


class Indicator(Spelling):
    """A set as a bit for each element."""

    remark = "a set is written as a bit for each element"

    @property
    def spread(self) -> int:
        return self.code.alphabet

    @property
    def alphabet(self) -> int:
        return 2

    def serves(self, options: Options) -> bool:
        return not options.decimal

    def entries(self, text: str) -> Object:
        bits = parse_entries(text, self.spread, 2)
        if len(bits) != self.spread or not set(bits) <= {0, 1}:
            raise ObjectError(f"{brief(text)} is not {self.spread} bits")
        return tuple(i for i, bit in enumerate(bits) if bit)

    def write(self, obj: Object) -> str:
        elements = set(obj)
        return "".join("01"[i in elements] for i in range(self.spread))


class Number(Spelling):
    """One number: the value of the bits or digits, or the sum of 2**i over a set."""

    spread = None

    def serves(self, options: Options) -> bool:
        return options.decimal

    def entries(self, text: str) -> Object:
        code, rest = self.code, self._value(text)
        entries = []
        for radix in reversed(self._radices):
            rest, digit = divmod(rest, radix)
            entries.append(digit)
        if rest:
            raise ObjectError(f"{brief(text)} is too large for {code}")
        if isinstance(code, SubsetCode):
            return tuple(i for i, bit in enumerate(entries) if bit)
        return tuple(reversed(entries))

    def write(self, obj: Object) -> str:
        if isinstance(self.code, SubsetCode):
            value = sum(1 << element for element in obj)
        else:
            value = 0
            for radix, digit in zip(self._radices, obj, strict=True):
                value = value * radix + digit
        return str(Decimal(value))  # str() and int() refuse some thousand digits

    @property
    def _radices(self) -> tuple[int, ...]:
        code = self.code
        if isinstance(code, DigitCode):
            return code.bounds
        return (2,) * (code.alphabet if isinstance(code, SubsetCode) else code.width)

    def _value(self, text: str) -> int:
        if len(text) <= 20 * len(self._radices) + 32:
            if re.fullmatch(r"0x[0-9a-fA-F]+", text):
                return int(text, 16)
            if re.fullmatch(r"(0|[1-9][0-9]*)(\.[0-9]*)?([eE]\+?[0-9]{1,2})?", text):
                value = Decimal(text)
                if value == int(value):
                    return int(value)
        raise ObjectError(f"{brief(text)} is no decimal number of an object")


def spellings(code: Code) -> Iterator[Spelling]:
    """Yield each way to write the code's objects, the plainest first."""
    if type(code).parse is not Code.parse:
        yield Own(code)
    yield Spelling(code)
    if isinstance(code, BitCode):
        yield from (Positions(code), Positions(code, 1))
    else:
        yield Spelling(code, 1)
    if isinstance(code, SubsetCode):
        yield Indicator(code)
    elif is_compact(code.alphabet) and code.width:
        yield Unpadded(code)
    if isinstance(code, BitCode | DigitCode | SubsetCode):
        yield Number(code)


def plainest(code: Code, options: Options) -> Spelling:
    """Return the spelling that the options ask for."""
    for spelling in spellings(code):
        if spelling.serves(options):
            return spelling
    raise ParameterError(f"--decimal is for bits, digits and sets, which {code} does not hold")


def read_object(code: Code, text: str, options: Options) -> Object:
    """Read an object that stands alone. If other options would read it, name them."""
    try:
        return _read_alone(code, text, options)
    except ObjectError as error:
        for other in dict.fromkeys(spelling.needs(options) for spelling in spellings(code)):
            try:
                obj = _read_alone(code, text, other)
            except ObjectError:
                continue
            advice = f"If you mean {code._show(obj)}, {other.instead_of(options)}"
            raise ObjectError(f"{error}. {advice}") from None
        raise


def _read_alone(code: Code, text: str, options: Options) -> Object:
    text, spelling = text.lstrip("\ufeff").strip().removesuffix(","), plainest(code, options)
    if options.decimal:
        return spelling.read(text)
    if options.one_based:
        is_set = isinstance(code, BitCode) and in_braces(text)
        return (Positions(code, 1) if is_set else spelling).read(text)
    try:
        return code.parse(text)
    except ObjectError:
        with suppress(ObjectError):  # a family's own `parse` need not know `list --format`
            return Code.parse(code, text)
        raise
