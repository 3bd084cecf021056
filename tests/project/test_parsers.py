"""Whatever a parser is given, it has a right result or raises a CombgenError."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import combgen
import parsers

pytestmark = pytest.mark.search

pieces = st.binary(max_size=6) | st.sampled_from([bytes([c]) for c in b'0123\n\n\r ,;"#-.e[]{}:'])
edits = st.lists(st.tuples(st.integers(0, 400), st.integers(0, 4), pieces), max_size=4)
json_values = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["n", "0x1", "edges", "radices", *combgen.available()]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["n", "k", "edges", "radices"]), inner)
    ),
    max_leaves=6,
)


@pytest.mark.parametrize("parser", parsers.SEEDS)
@pytest.mark.slow
def test_edited_input(parser):
    for seed in parsers.SEEDS[parser]:
        parser(seed)

    @settings(max_examples=300)
    @given(st.sampled_from(parsers.SEEDS[parser]), edits)
    def check(data, edits):
        for at, length, piece in edits:
            at %= len(data) + 1
            data = data[:at] + piece + data[at + length :]
        with suppress(combgen.CombgenError):
            parser(data)

    check()


@settings(max_examples=300)
@given(st.lists(st.sampled_from(["00", "01", "11", "10", "1", "110"]), min_size=3, max_size=6))
@pytest.mark.slow
def test_plain_listings(lines):
    parsers.listing("".join(f"{line}\n" for line in lines).encode())


@settings(max_examples=300)
@given(
    st.dictionaries(st.sampled_from(["format", "name", "params", "object", "steps"]), json_values)
)
@pytest.mark.slow
def test_checkpoints_with_any_fields(fields):
    original = json.loads(parsers.SEEDS[parsers.checkpoint][0])
    with suppress(combgen.CombgenError):
        parsers.checkpoint(json.dumps(original | fields))
