import hashlib
import json
from functools import cache
from itertools import accumulate, combinations, pairwise
from random import Random

import numpy as np
import pytest

import combgen
from combgen_middle_levels_pull import MiddleLevelsPull
from family_checks import assert_command_line, assert_conforms
from support import DATA, assert_uniform, digits
from walker_checks import assert_walks, room

# What the authors' program prints. A digest is of the strings, each with a newline.
VECTORS = json.loads((DATA / "middle_levels_pull.json").read_text())


# The rules of the cycle, on words, with no thought for speed


def heights(word):
    return list(accumulate(1 if bit == "1" else -1 for bit in word))


def split(word):
    """Return u and v of 1u0v."""
    close = heights(word).index(0)
    return word[1:close], word[close + 1 :]


def rot(word):
    u, v = split(word)
    return f"{u}1{v}0"


def rootings(word):
    words = [word]
    while len(words) < len(word):
        words.append(rot(words[-1]))
    return words


def canonical(word):
    tall = {x: max(heights(x)) for x in rootings(word)}
    radius = min(tall.values())
    central = [x for x in tall if tall[x] == radius]
    # Rot moves the root to its first child, so this asks for two centres.
    if joined := [x for x in central if rot(x) in central]:
        return min(joined)
    x = central[0]
    least = min(range(len(x)), key=lambda i: x[i:] + x[:i])
    cut = max(i for i, height in enumerate([0, *heights(x)][: least + 1]) if height == 0)
    return x[cut:] + x[:cut]


@cache
def selected(word):
    words = rootings(canonical(word))
    if "10" * (len(word) // 2) in words:
        return None  # the star
    for x in words:
        if x.startswith("1100"):
            return x
    for x in words:
        u, v = split(x)
        k = len(u) // 2
        if k >= 2 and u == "10" * k and v not in ["10" * fewer for fewer in range(k)]:
            return x
    raise AssertionError(f"{word} has no selected rooting")


def is_selected(word):
    return word.startswith("110") and selected(word) == word


def inner(word, a):
    if not word:
        return []
    p, q = split(word)
    b = a + len(p) + 1
    return [b, a, *inner(p, a + 1), a - 1, b, *inner(q, b + 1)]


def round_from(x):
    """Return the flips of the round from x0, and the word that it leads to."""
    if is_selected(x):
        flips, y = [2, 0], "101" + x[3:]
    elif x.startswith("101") and is_selected("110" + x[3:]):
        u, _ = split(x[2:])
        flips, y = [len(u) + 3, 0, 1, 2, 0, 1, *inner(u, 3)], "110" + x[3:]
    else:
        u, _ = split(x)
        flips, y = [len(u) + 1, 0, *inner(u, 1)], x
    u, v = split(y)
    b = len(u) + 1
    return [*flips, len(x), b, *inner(v, b + 1), b - 1, len(x)], rot(y)


def by_the_rules(word, rounds):
    """Return the flips of some rounds."""
    flips = []
    for _ in range(rounds):
        more, word = round_from(word)
        flips += more
    return flips


def strings_after(start, flips):
    bits = list(start)
    for position in flips:
        bits[position] ^= 1
        yield tuple(bits)


@cache
def cycle(n):
    first = "1" * n + "0" * n
    flips, word = round_from(first)
    while word != first:
        more, word = round_from(word)
        flips += more
    *rest, start = strings_after(digits(first + "0"), flips)
    return [start, *rest]


CHAINS = [["1100", "1110"], ["1010", "1011", "0011", "0111", "0101", "1101", "1001"]]
DETOURS = dict(pair for chain in CHAINS for pair in pairwise(chain))


def is_dyck(word):
    return min(heights(word), default=0) >= 0 and 2 * word.count("1") == len(word)


def successor(s):
    """The rule again, from the string alone."""
    for i in range(3, len(s) - 1):
        p, u, c, v = s[:3], s[3:i], s[i], s[i + 1 : -1]
        fits = s[-1] == "0" and p + c in DETOURS and is_dyck(u) and is_dyck(v)
        if fits and is_selected(f"110{u}0{v}"):
            *p, c = DETOURS[p + c]
            return "".join([*p, u, c, v, "0"])
    h = [0, *heights(s)]
    if h[-1] > 0:
        spare = max(i for i in range(len(s)) if h[i] == min(h))
        return f"{s[:spare]}0{s[spare + 1 :]}"
    start = h.index(min(h))
    close = (start + heights(s[start:] + s[:start]).index(0)) % len(s)
    return f"{s[:close]}1{s[close + 1 :]}"


def digest(strings):
    text = "".join("".join(map(str, bits)) + "\n" for bits in strings)
    return hashlib.sha256(text.encode()).hexdigest()


def changes(code, start, steps, backward=False):
    """Return the changes of a walk, and where it ends."""
    walker, out = code.walker(start, backward), room(code, steps)
    assert walker.fill(out) == steps
    return out, walker.current()


# The order


@pytest.mark.parametrize("n", VECTORS["laps"])
def test_laps_are_those_of_the_authors_program(n):
    code = MiddleLevelsPull(int(n))
    flips, _ = changes(code, code.first, code.count)
    rows = code.replay(code.first, flips)
    lines = np.c_[rows + ord("0"), np.full(len(rows), ord("\n"))].astype(np.uint8)
    text = np.roll(lines, 1, axis=0).tobytes()  # the last step is back to the first string
    assert hashlib.sha256(text).hexdigest() == VECTORS["laps"][n]


@pytest.mark.parametrize("window", VECTORS["windows"], ids=lambda window: window["n"])
def test_windows_are_those_of_the_authors_program(window):
    code, steps = MiddleLevelsPull(window["n"]), window["steps"]
    start, end = digits(window["start"]), digits(window["end"])
    flips, reached = changes(code, start, steps)
    assert reached == end
    assert digest([start, *strings_after(start, flips)]) == window["sha256"]
    back, reached = changes(code, end, steps, backward=True)
    assert reached == start
    assert np.array_equal(back, flips[::-1])


@pytest.mark.parametrize("n", range(1, 8))
@pytest.mark.plain
def test_the_cycle_follows_the_rules(n):
    assert list(MiddleLevelsPull(n)) == cycle(n)
    assert len(set(cycle(n))) == MiddleLevelsPull(n).count


@pytest.mark.parametrize("n", range(1, 7))
@pytest.mark.plain
def test_a_seek_from_every_string(n):
    assert_walks(MiddleLevelsPull(n), cycle(n), blocks=(1, 4 * n + 3, 0))


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 12, 35])
def test_successors_follow_from_the_string_alone(n):
    code = MiddleLevelsPull(n)
    start = code.random(n)
    for bits in strings_after(start, changes(code, start, min(code.count, 1000))[0]):
        assert code.format(code.successor(bits)) == successor(code.format(bits))


def test_long_blocks_go_round_many_times():
    assert_walks(MiddleLevelsPull(4), cycle(4), starts=[0, 100, 251])


def hard_words():
    """Trees that are symmetric or nearly so, some with no rooting 1100v, and random ones."""
    units = ["10", "1100", "110100", "11010100", "111000", "11101000", "1110100100"]
    yield from (unit * 4 for unit in units)
    yield from ((a + b) * 2 + a for a, b in combinations(units, 2))
    yield from (f"1{unit * 2}0{unit * 2}" for unit in units)
    for n in (12, 20, 33):
        yield "".join(map(str, MiddleLevelsPull(n).landmark(Random(n))[:-1]))


@pytest.mark.parametrize("word", list(hard_words()))
@pytest.mark.plain
def test_larger_trees_follow_the_rules_at_every_root(word):
    code = MiddleLevelsPull(len(word) // 2)
    for x in set(rootings(word)):
        start, expected = digits(x + "0"), by_the_rules(x, 2)
        flips, end = changes(code, start, len(expected))
        assert flips.tolist() == expected
        assert changes(code, end, len(expected), backward=True)[0].tolist() == expected[::-1]
        for made, bits in enumerate(strings_after(start, expected[:7]), 1):  # where pulls differ
            assert changes(code, bits, 3)[0].tolist() == expected[made : made + 3]


@pytest.mark.parametrize("dtype", [None, "int32", "int64"])
@pytest.mark.parametrize("n", [14, 63, 64])
@pytest.mark.plain
def test_rounds_that_are_copied_follow_the_rules(n, dtype):
    code = MiddleLevelsPull(n)
    start = code.landmark(Random(n))
    expected = by_the_rules("".join(map(str, start[:-1])), 100)
    out, walker = room(code, len(expected), dtype), code.walker(start, False)
    walker.fill(out)
    assert out.tolist() == expected
    code.walker(walker.current(), True).fill(out)
    assert out.tolist() == expected[::-1]


@pytest.mark.parametrize(
    ("n", "unit"),
    [(64, None), (129, "110100"), (16_384, "10"), (100_000, None), (100_000, "1100")],
)
def test_large_n_there_and_back(n, unit):
    code = MiddleLevelsPull(n)
    start = digits(unit * (2 * n // len(unit)) + "0") if unit else code.random(n)
    flips, end = changes(code, start, 5 * n)
    bits, setting = list(start), sum(start) == n
    for position in flips.tolist():  # steps set and clear a bit in turn
        assert position >= 0
        assert bits[position] != setting
        bits[position], setting = int(setting), not setting
    assert tuple(bits) == end != start
    back, reached = changes(code, end, len(flips), backward=True)
    assert reached == start
    assert np.array_equal(back, flips[::-1])


# The tools


@pytest.mark.plain
def test_random_strings_are_uniform():
    assert_uniform(MiddleLevelsPull(2), 20)


@pytest.mark.parametrize("parts", [1, 7, 1000])
def test_segments_are_stretches_of_the_cycle(parts):
    listing = cycle(5)
    pieces = [list(segment) for segment in combgen.split(MiddleLevelsPull(5), parts)]
    pieces.sort(key=lambda piece: listing.index(piece[0]))
    assert len(pieces) == min(parts, 42)  # the number of rounds
    assert [bits for piece in pieces for bits in piece] == listing


@pytest.mark.parametrize("n", [5, 31, 32])
@pytest.mark.parametrize("beyond", [0, 5], ids=["ends of rounds", "any strings"])
def test_a_walker_stops_at_the_first_landmark(n, beyond):
    code = MiddleLevelsPull(n)
    start = code.landmark(Random(1))
    flips = by_the_rules("".join(map(str, start[:-1])), 8)
    path = [start, *strings_after(start, flips)]
    near, far = 3 * (4 * n + 2) + beyond, 7 * (4 * n + 2)
    walker = code.walkers_until({start, path[near], path[far]})(start)
    out = room(code, 7)
    walked = [flip for _ in range(len(flips)) for flip in out[: walker.fill(out)].tolist()]
    assert walked == flips[:near]
    assert walker.current() == path[near]


@pytest.mark.parametrize("exact", [True, False])
def test_verify(exact):
    report = combgen.verify(MiddleLevelsPull(7), exact=exact)
    assert report.ok
    assert report.count == 12_870


def test_a_rank_index():
    index = combgen.RankIndex.build(MiddleLevelsPull(6), landmarks=20)
    for rank in range(0, len(cycle(6)), 97):
        assert index.unrank(rank) == cycle(6)[rank]
        assert index.rank(cycle(6)[rank]) == rank


@pytest.mark.parametrize("start", [(0,) * 5, (1, 1, 1, 1, 0), (1, 1, 0), (2, 0, 0, 0, 0)])
def test_a_walker_refuses_what_is_no_member(start):
    with pytest.raises(combgen.ObjectError, match="is not in middle_levels_pull"):
        MiddleLevelsPull(2).walker(start, False)


@pytest.mark.parametrize("n", [0, 100_001])
def test_the_limits_of_n(n):
    with pytest.raises(combgen.ParameterError, match="n must be"):
        MiddleLevelsPull(n)


@pytest.mark.parametrize("n", [1, 2, 3, 6])
@pytest.mark.conformance
def test_conformance(n):
    assert_conforms(combgen.get("middle_levels_pull", n=n))


@pytest.mark.cli
def test_the_command_line():
    assert_command_line("middle_levels_pull -n 3")
