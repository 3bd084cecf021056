"""The Python engine against the paper's, and the native one against it where the paper's is slow.

test_engines.py holds it to the vectors.
"""

from itertools import accumulate, product
from random import Random

import numpy as np
import pytest

import combgen
from combgen_middle_levels import paper
from combgen_middle_levels._python.brackets import h, matching
from combgen_middle_levels._python.partners import partner_tree

pytestmark = pytest.mark.plain

LARGE = [100, 1001, *(pytest.param(n, marks=pytest.mark.slow) for n in (16_383, 16_384, 100_000))]


def get(n, engine):
    return combgen.get("middle_levels", n=n, engine=engine)


def text(bits):
    return "".join(map(str, bits))


def walk(code, start, k, backward=False):
    walker, out = code.walker(start, backward), np.empty(k, code.change_dtype)
    assert walker.fill(out) == k
    return out.tolist(), walker.current()


def agree(code, reference, start, k):
    """Check k steps from a start, and the way back. Return the changes."""
    changes, end = walk(reference, start, k)
    assert walk(code, start, k) == (changes, end)
    for either in (code, reference):
        assert walk(either, end, k, backward=True) == (changes[::-1], start)
    return changes


def round_start(tree):
    return (*map(int, h(tree)), 0)


def trees(n):
    for bits in product((0, 1), repeat=2 * n):
        if sum(bits) == n and min(accumulate(2 * bit - 1 for bit in bits)) == 0:
            yield text(bits)


def random_tree(n, rng):
    return text(get(n, "python").landmark(rng)[:-1])


def check_partner(tree):
    """Compare with the paper's IsFlipVertex, and tell whether the tree is flipped."""
    expected = None
    if paper.is_flip_vertex(len(tree) // 2, paper.h(tree)):
        maps = paper.tau_1, paper.tau_1_inverse, paper.tau_2, paper.tau_2_inverse
        (expected,) = (text(other) for tau in maps if (other := tau(tree)))
    assert partner_tree(tree, matching(tree)[0]) == expected
    return expected is not None


# Against the paper


@pytest.mark.parametrize("n", [*range(1, 9), pytest.param(9, marks=pytest.mark.slow)])
def test_every_tree_has_the_papers_word_and_partner(n):
    for tree in trees(n):
        assert h(tree) == text(paper.h(tree))
        check_partner(tree)


@pytest.mark.parametrize(
    ("units", "stem"),
    [
        (["1100", "110010", "11100100", "1110010100"], ""),  # thin leaves that tie, for tau_1
        (["110100", "11010100", "1110100100"], "1110010"),  # twins that tie, for tau_2
    ],
)
def test_nearly_symmetric_trees_have_the_papers_partner(units, stem):
    rng, flips = Random(0), 0
    for _ in range(25):
        children = [rng.choice(units)] * rng.randrange(2, 6)
        children.insert(rng.randrange(len(children)), rng.choice(["", "10", *units]))
        tree = (stem and stem + "0") + "".join(children)
        for _ in range(len(tree)):
            tree = text(paper.rot(tree))
            flips += check_partner(tree)
    assert flips >= 25


@pytest.mark.parametrize("n", range(1, 6))
def test_from_every_vertex_it_goes_both_ways(n):
    code, k = get(n, "python"), 4 * n + 3
    changes, _ = walk(get(n, "paper"), code.first, code.count)
    ring, lap = changes * 4, [code.first, *paper.ham_cycle(n, code.first, code.count - 1)]
    for i, x in enumerate(lap, 2 * len(lap)):
        assert walk(code, x, k) == (ring[i : i + k], lap[(i + k) % len(lap)])
        assert walk(code, x, k, backward=True) == (ring[i - k : i][::-1], lap[(i - k) % len(lap)])


@pytest.mark.parametrize("n", [7, 19, 40, 64])
def test_it_equals_the_papers_engine_from_random_starts(n):
    code = get(n, "python")
    for seed in range(3):
        agree(code, get(n, "paper"), code.random(seed), 8 * n + 9)


@pytest.mark.parametrize("engine", ["python", "native"])
@pytest.mark.native
def test_the_first_flipped_tau_2_image_with_two_thin_leaves(engine):
    preimage = "111101001110000100"
    image = text(paper.tau_2(preimage))
    assert paper.is_flip_tree_2(preimage)
    assert matching(image)[:2] == [17, 16]  # the root is a thin leaf
    code, slow = get(9, engine), get(9, "paper")
    for tree in (preimage, image):
        _, before = walk(slow, (*paper.h(tree), 0), 50, backward=True)
        agree(code, slow, before, 1000)
        around = [before, *paper.ham_cycle(9, before, 100)]
        assert [code.successor(x) for x in around[:-1]] == around[1:]
        assert [code.predecessor(x) for x in around[1:]] == around[:-1]


@pytest.mark.parametrize("backward", [False, True])
def test_blocks_of_any_size_join_up(backward):
    code, slow = get(5, "python"), get(5, "paper")
    walker, at = code.walker(code.first, backward), code.first
    for size in (0, 22, 0, 1, 21, 44, 3, 70, 1):
        out = np.empty(size, code.change_dtype)
        assert walker.fill(out) == size
        changes, at = walk(slow, at, size, backward)
        assert (out.tolist(), walker.current()) == (changes, at)


@pytest.mark.parametrize("start", [(1, 1, 0), (0, 0, 0, 0, 1), (1, 1, 2, 0, 0)])
def test_a_walker_refuses_what_is_not_a_vertex(start):
    with pytest.raises(combgen.ObjectError):
        get(2, "python").walker(start, False)


# The native engine against it


@pytest.mark.parametrize("n", range(1, 34))
@pytest.mark.native
def test_native_equals_python_on_long_walks(n):
    code = get(n, "native")
    agree(code, get(n, "python"), code.random(n), 20_000)


@pytest.mark.parametrize("n", LARGE)
@pytest.mark.native
def test_native_equals_python_from_random_and_patterned_starts(n):
    code = get(n, "native")
    starts = [code.random(n), code.first, code.first[::-1]]
    for unit in ("10", "1100", "11100100"):
        times, left_over = divmod(n, len(unit) // 2)
        starts.append(round_start(unit * times + "10" * left_over))
    for start in starts if n < 16_383 else (starts[0], starts[-1]):  # each takes seconds
        agree(code, get(n, "python"), start, 2 * (4 * n + 2) + 2)


@pytest.mark.parametrize("n", LARGE)
@pytest.mark.native
def test_native_equals_python_on_flipped_rounds(n):
    def check(tree):
        return agree(get(n, "native"), get(n, "python"), round_start(tree), 2 * (4 * n + 2) + 2)

    rng = Random(n)
    # So many leaves follow this thin leaf that no other rooting is less.
    rest = "10" * 30 + random_tree(n - 32, rng)
    assert check("1100" + rest)[:2] == [2, 0]
    assert check("1010" + rest)[:6] == [3, 0, 1, 2, 0, 1]

    # The only thin leaf is at the end of the longest stalk.
    k = n // 3
    bush = random_tree(n - k - 6, rng).replace("1100", "1010")
    head, c = "1" + bush + "1" * k, 2 * n - 5
    preimage, image = (f"{head}{end}01010" for end in (f"1100{'0' * k}10", f"111000{'0' * k}"))
    assert check(preimage)[2 * c - 7 : 2 * c - 3] == [c - 4, c - 2, c - 3, c - 4]
    assert check(image)[2 * c - 2] == c - 3


# The tools for a whole code


@pytest.mark.parametrize("exact", [False, True])
def test_it_verifies(exact):
    assert combgen.verify(get(6, "python"), exact=exact).ok


@pytest.mark.native
def test_it_splits_as_the_native_engine_does():
    ours, theirs = (combgen.split(get(6, engine), 5) for engine in ("python", "native"))
    assert [list(segment) for segment in ours] == [list(segment) for segment in theirs]
