"""Working out a listing's notation from its first lines, or saying why that cannot be done."""

from __future__ import annotations

import re
from operator import attrgetter

from combgen._cli.notation.candidates import Candidate, Flow, counts_up, most
from combgen._cli.notation.headings import numbers_columns
from combgen._cli.notation.layouts import Layout, Row, is_number
from combgen._cli.notation.spellings import Options, Spelling, plainest, spellings
from combgen._codes.bits import BitCode
from combgen._codes.code import Code
from combgen._support.errors import FormatError, ObjectError, brief
from combgen._verify.listing import SAMPLE, Line

_LEADING = 5  # so many columns may stand before an object, and any number before the last
_SCORE = attrgetter("score")


def detect(code: Code, lines: list[Line], options: Options, column: int | None) -> Candidate:
    """Return the candidate that makes most sense of the lines; the plainest, of equals.

    Raise FormatError if they need other options, have two candidates, or have none.
    """
    sample = [Row(text) for _, text in lines]
    plain = Candidate(sample, plainest(code, options), (column or 1) - 1, sure=bool(column))
    bare = all(plain.stop >= len(row.words) for row in plain.rows)
    if bare and plain.flawless and plain.members == len(plain.rows) > 1:
        return plain
    candidates = [candidate for candidate in _candidates(code, sample, column) if candidate.fits]
    doubtful = [] if column else [candidate for candidate in candidates if candidate.cuts_entries]
    candidates = [candidate for candidate in candidates if candidate not in doubtful]
    asked = _without_row_numbers([c for c in candidates if c.spelling.serves(options)])
    best = max(asked, key=_SCORE, default=None)
    _refuse_other_options(best, [c for c in candidates if not c.spelling.serves(options)], options)
    for candidate in doubtful:
        if candidate.flawless and not (best and best.score >= candidate.score):
            advice = candidate.spelling.needs(options).instead_of(options)
            raise FormatError(
                f"the rows have more entries than the {candidate.spelling.spread} of {code}. "
                "If the others are no part of the object, "
                f"give --input-column {candidate.layout.skip + 1}" + (advice and f", and {advice}")
            )
    if best is None:
        return _without_objects(plain, sample, lines)
    _refuse_two_columns(best, asked)
    _refuse_column_numbers(best, lines)
    return best


def _candidates(code: Code, sample: list[Row], column: int | None) -> list[Candidate]:
    if column:
        return [Candidate(sample, spelling, column - 1, sure=True) for spelling in spellings(code)]
    columns = len(sample[len(sample) // 2].words)
    last = max(columns - code.width, 0), max(columns - 1, 0)
    skips = sorted({*range(min(columns + (not code.width), _LEADING + 1)), *last})
    candidates = [
        Candidate(sample, spelling, skip) for skip in skips for spelling in spellings(code)
    ]
    flows = [Flow(sample, spelling) for spelling in spellings(code)]
    return candidates + [flow for flow in flows if flow.is_several and flow.varied]


def _without_row_numbers(candidates: list[Candidate]) -> list[Candidate]:
    """Leave out a column that counts the rows, if objects follow it."""

    def is_followed(candidate: Candidate) -> bool:
        later = [other for other in candidates if other.layout.skip > candidate.layout.skip]
        alike = [other for other in later if other.spelling == candidate.spelling]
        return any(c.varied for c in later) or any(None not in c.objects for c in alike)

    numbers = [c for c in candidates if not c.flows and c.counts_rows and is_followed(c)]
    numbered = any(len(candidate.rows) > 1 for candidate in numbers)
    return [c for c in candidates if c not in numbers and not (numbered and c.flows)]


def _refuse_other_options(best: Candidate | None, others: list[Candidate], given: Options) -> None:
    others = [other for other in others if other.varied]
    if best:  # a better column of another kind is a remark, and no excuse for a fault
        others = [
            other
            for other in others
            if other.score > best.score
            and (other.layout.skip == best.layout.skip or best.counts_rows > other.counts_rows)
        ]
    else:
        others = [other for other in others if not other.counts_rows or not _is_followed(other)]
    if other := max(others, key=_SCORE, default=None):
        raise needs_options(other.spelling, given)


def _is_followed(candidate: Candidate) -> bool:
    return most(len(candidate.column(candidate.stop)), len(candidate.rows))


def needs_options(spelling: Spelling, given: Options) -> FormatError:
    needed = spelling.needs(given)
    if needed.decimal != given.decimal:
        looks = f"{'holds' if needed.decimal else 'does not hold'} each object as one number"
    else:
        looks = f"counts from {spelling.least}"
    return FormatError(f"the listing looks as if it {looks}: {needed.instead_of(given)}")


def _refuse_two_columns(best: Candidate, candidates: list[Candidate]) -> None:
    for other in candidates:
        if best.flows or other.flows or not other.varied or other.counts_rows:
            continue
        left, right = sorted((best, other), key=attrgetter("layout"))
        if left.stop <= right.layout.skip and left is not right and other.objects != best.objects:
            a, b = left.layout.skip + 1, right.layout.skip + 1
            raise FormatError(
                f"the columns {a} and {b} both hold objects of {best.code}: "
                f"give --input-column {a} or --input-column {b}"
            )


def _refuse_column_numbers(best: Candidate, lines: list[Line]) -> None:
    first, (number, text) = best.objects[0], lines[best.headings]
    repeated = first is not None and first in best.objects[1 : best.code.count]
    if repeated and re.fullmatch(r"[\d,;\t]+", text) and numbers_columns(best.code, Row(text)):
        raise FormatError(
            f"line {number}: {brief(text)} may be a heading that numbers the columns, or an "
            "object that is repeated. If it is a heading, put a # before it"
        )


def _without_objects(plain: Candidate, sample: list[Row], lines: list[Line]) -> Candidate:
    """Where most rows hold no object, tell a faulty listing from an unknown notation."""
    code, spelling = plain.code, plain.spelling
    if len(sample) == 1 and len(sample[0].words) <= max(code.width, 3):
        return plain
    numbered = len(plain.rows) > 1 and counts_up(plain.column(0)) and plain.column(1)
    candidate = Candidate(sample, spelling, 1) if numbered else plain
    if _holds_wrong_objects(candidate):
        if candidate.cuts_entries:
            candidate.layout = Layout(candidate.layout.skip)
        return candidate
    at = plain.objects.index(None) if plain.rows else 0
    number, text = lines[plain.headings + at if plain.rows else 0]
    raise FormatError(
        f"line {number}: {brief(text)} is in no notation that is known for {code}. Write an "
        f"object like {brief(spelling.show(code.first))} on each line; if other columns hide it, "
        "give --input-column"
    )


def _holds_wrong_objects(candidate: Candidate) -> bool:
    """Tell whether the rows are in the plain notation, though of other parameters perhaps."""
    code, skip = candidate.code, candidate.layout.skip
    if type(candidate.spelling) is not Spelling:
        return bool(candidate.rows) and all(map(is_number, candidate.texts))
    texts = [row.between(skip, len(row.words)) for row in candidate.rows]
    if texts and isinstance(code, BitCode) and all(re.fullmatch("[01]+", text) for text in texts):
        return True
    rows = []
    for whole, cut in zip(texts, candidate.texts, strict=True):
        for text in (whole, cut):
            try:
                rows.append(candidate.spelling.entries(text))
                break
            except ObjectError:
                continue
    if not most(len(rows), len(texts)):
        return False
    if most(sum(len(row) == code.width for row in rows), len(texts)):
        # If the rows are as many as the objects, they may stand for them, as -1 may for 0.
        lines, slack = len(texts) + candidate.headings, 2  # the first again, and a total
        as_many = len(rows) - slack <= code.count and (lines == SAMPLE or lines >= code.count)
        return not as_many or len(set(rows)) < len(rows) - slack
    bits = all(set(row) <= {0, 1} for row in rows)
    one_size = len(set(map(len, rows))) == 1 and len(set(rows)) == len(rows)
    return one_size and bits == (code.alphabet == 2)
