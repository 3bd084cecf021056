"""The paper's engine, against the paper's examples, tables and lemmas."""

from itertools import pairwise, permutations, product
from math import comb
from unittest import mock

import pytest

import combgen
from combgen_middle_levels import paper
from combgen_middle_levels.paper import _cycle
from combgen_middle_levels.paper._lattice import LatticePath, Window
from support import digits

pytestmark = pytest.mark.plain

P_TABLE = """
111000 111001 011001 011011 010011 010111 000111 001111 001011 101011 101001
110100 110101 010101 011101 001101 101101 100101 100111 100011 110011 110001
110010 110110 010110 011110 001110 101110 100110
101010 111010 011010
101100 111100 011100"""
R_TABLE = """
111000 111001 011001 011011 001011 001111 000111 010111 010011 110011 110001
110100 110101 010101 011101 001101 101101 100101 100111 100011 101011 101001
110010 111010 011010
101010 101110 001110 011110 010110 110110 100110"""
PATHS = [
    ("10 11 01", False),
    ("1100 1101 0101 0111 0011 1011 1001", False),
    ("1010 1110 0110", False),
    ("1100 1110 0110", True),
    ("1010 1011 0011 0111 0101 1101 1001", True),
    *((line, False) for line in P_TABLE.strip().splitlines()),
    *((line, True) for line in R_TABLE.strip().splitlines()),
    ("101100 111100 011100", True),  # in no flippable pair, so flip makes no difference
]


def heights(x):
    return [2 * sum(x[:i]) - i for i in range(1, len(x) + 1)]


def dyck_words(n):
    return [x for x in product((0, 1), repeat=2 * n) if sum(x) == n and min(heights(x)) == 0]


def plane(tree):
    rootings = [tree]
    for _ in tree:
        rootings.append(paper.rot(rootings[-1]))
    return min(rootings)


@pytest.mark.parametrize(("line", "flip"), PATHS)
def test_the_paths_and_both_tables(line, flip):
    path = [digits(word) for word in line.split()]
    n = len(path[0]) // 2
    for a, b in pairwise(path):
        assert paper.paths(n, n, a, "next", flip) == b
        assert paper.paths(n, n, b, "prev", flip) == a


@pytest.mark.parametrize("n", range(1, 6))
def test_paths_cover_the_levels_and_end_where_they_should(n):
    for k in range(n, 2 * n):
        level = [x for x in product((0, 1), repeat=2 * n) if sum(x) == k]
        seen = []
        for x in (x for x in level if min(heights(x)) == 0):
            seen.append(x)
            while sum(x) != k or heights(x).count(-1) != 1:
                seen.append(x := paper.paths(n, k, x, "next"))
        assert len(seen) == len(set(seen))
        assert sum(sum(x) == k + 1 for x in seen) == comb(2 * n, k + 1)
        assert k > n or set(level) <= set(seen)


@pytest.mark.parametrize("n", range(1, 6))
def test_there_is_nothing_beyond_the_ends_of_a_path(n):
    for x in dyck_words(n):
        with pytest.raises(combgen.ObjectError, match="no prev vertex"):
            paper.paths(n, n, x, "prev")
        for _ in range(2 * heights(x).index(0)):  # the length that the paper gives
            x = paper.paths(n, n, x, "next")
        with pytest.raises(combgen.ObjectError, match="no next vertex"):
            paper.paths(n, n, x, "next")


def test_rev_and_pi():
    assert paper.rev("11001110") == digits("10001100")
    assert paper.pi("11001110") == digits("10110110")
    words = ["111000", "110100", "110010", "101010", "101100"]
    images = ["111000", "101010", "110010", "110100", "101100"]
    assert [paper.rev(paper.pi(x)) for x in words] == [digits(x) for x in images]


@pytest.mark.parametrize(
    ("test", "members"),
    [
        (Window.is_first, "111000 110100 110010 101010 101100"),
        (Window.is_second, "111100 111010 111001 110110 110101"),
        (Window.is_last, "110001 101001 100110 011100 011010"),
    ],
)
def test_the_three_sets(test, members):
    found = {x for x in product((0, 1), repeat=6) if test(Window(LatticePath(x)))}
    assert found == {digits(x) for x in members.split()}


def test_the_counters():
    c00, c01, c10, c11 = LatticePath(digits("1100001010")).counters
    assert (c10[1], c00[0], c01[-1], sum(c00 + c01 + c10 + c11)) == (1, 1, 2, 4)


def test_the_lazy_mappings():
    """The paper's ten bits become (~x8 ~x6 ~x7 ~x4 ~x5 ~x2 ~x3 ~x1), and so on."""
    window, removed = Window(LatticePath([0] * 10)), []
    for _ in range(4):
        removed.append([(i + 1, window.bit(i)) for i in window.pop()])
        window.pi()
        window.rev()
    assert removed == [[(9, 0), (10, 0)], [(3, 1), (1, 1)], [(7, 0), (8, 0)], [(5, 1), (2, 1)]]
    assert [(i + 1, window.bit(i)) for i in window.ends()] == [(4, 0), (6, 0)]


@pytest.mark.parametrize("n", range(1, 7))
def test_h(n):
    def by_definition(x):
        if not x:
            return ()
        close = heights(x).index(0)
        return (1, *paper.pi(by_definition(x[1:close])), 0, *by_definition(x[close + 1 :]))

    for x in dyck_words(n):
        assert paper.h(x) == by_definition(x)
        assert paper.h_inverse(by_definition(x)) == x


def test_the_trees_with_four_edges():
    images = [{x: y for x in dyck_words(4) if (y := tau(x))} for tau in (paper.tau_1, paper.tau_2)]
    assert images == [
        {digits("11001010"): digits("10101010"), digits("11001100"): digits("10101100")},
        {digits("11100100"): digits("11110000")},
    ]
    assert not paper.is_flip_tree_2("11100100")
    assert paper.rot("1101101000") == digits("1011010010")


@pytest.mark.parametrize("engine", ["paper", "python", "auto"])
def test_another_leaf_to_the_right_is_the_very_next_child(engine):
    """Read as any later child, this pair would not be flipped: fact F7 of docs/proof.md."""
    tree = digits("11011100010010110100")
    assert paper.is_flip_tree_2(tree)
    code = combgen.get("middle_levels", n=10, engine=engine)
    for start, partner in permutations([tree, paper.tau_2(tree)]):
        cursor = code.cursor((*paper.h(start), 0))
        cursor.advance(4 * 10 + 2)
        assert cursor.current == (*paper.h(paper.rot(partner)), 0)


@pytest.mark.parametrize(("n", "plane_trees"), list(enumerate([1, 1, 2, 3, 6, 14, 34], 1)))
def test_the_two_factor_has_one_cycle_for_each_plane_tree(n, plane_trees):
    cycles = paper.two_factor(n)
    assert len(cycles) == plane_trees
    assert len({x for cycle in cycles for x in cycle}) == sum(map(len, cycles))
    assert sum(map(len, cycles)) == 2 * comb(2 * n + 1, n)
    for cycle in cycles:
        trees = [paper.h_inverse(x[:-1]) for x in cycle[:: 4 * n + 2]]
        assert [paper.rot(tree) for tree in trees] == trees[1:] + trees[:1]


@pytest.mark.parametrize("n", range(1, 9))
def test_the_flips_form_a_spanning_tree(n):
    trees = dyck_words(n)
    component = {plane(tree): {plane(tree)} for tree in trees}
    for tree in trees:
        image = paper.tau_1(tree) or paper.tau_2(tree)
        if image and paper.is_flip_vertex(n, paper.h(tree)):
            assert paper.is_flip_vertex(n, paper.h(image))
            a, b = component[plane(tree)], component[plane(image)]
            assert a is not b
            a |= b
            component.update(dict.fromkeys(b, a))
    assert all(len(nodes) == len(component) for nodes in component.values())


def test_another_rule_gives_another_hamilton_cycle():
    def greatest(tree):
        rootings = [tree]
        for _ in tree:
            rootings.append(paper.rot(rootings[-1]))
        return tree == max(filter(paper.tau_1, rootings))

    start, count = "1111110000000", 2 * comb(13, 6)
    other = list(paper.ham_cycle(6, start, count, paper.FlipRule(tree_1=greatest)))
    assert len(set(other)) == count
    assert other != list(paper.ham_cycle(6, start, count))


def test_next_and_prev_carry_the_flip(vectors):
    lap = [digits(x) for x in vectors["laps"]["4"].split()]
    for step, expected in [(paper.ham_cycle_next, lap[1:]), (paper.ham_cycle_prev, lap[:0:-1])]:
        x, flip = lap[0], False
        for y in expected:
            x, flip = step(4, x, flip)
            assert x == y


def test_a_cursor_keeps_the_flip_decision_and_the_counters():
    cursor = combgen.get("middle_levels", n=4, engine="paper").cursor()
    with (
        mock.patch.object(_cycle, "is_flip_vertex", wraps=paper.is_flip_vertex) as decide,
        mock.patch.object(_cycle, "LatticePath", wraps=LatticePath) as count_anew,
    ):
        for _ in range(255):
            cursor.move_next()
    assert (decide.call_count, count_anew.call_count) == (1 + 15, 2)  # the seek, and each round


def test_no_recursion_deepens_with_n():
    n = 1200
    x = (1,) * n + (0,) * n
    assert paper.h_inverse(paper.h(x)) == x
    assert paper.paths(n, n, paper.paths(n, n, "10" * n, "next"), "prev") == (1, 0) * n
    assert next(paper.ham_cycle(n, (*x, 0), 1)) == (*x[:-1], 1, 0)


@pytest.mark.parametrize(
    ("function", "args"),
    [
        (paper.h, ["0110"]),
        (paper.pi, ["101"]),
        (paper.rev, ["12"]),
        (paper.paths, [2, 2, "1000", "next"]),
        (paper.paths, [2, 2, "1100", "up"]),
        (paper.ham_cycle, [2, "110", 1]),
        (paper.is_flip_tree_1, ["101010"]),
        (paper.is_flip_tree_2, ["101010"]),
        (paper.two_factor, [40]),
    ],
)
def test_bad_input(function, args):
    with pytest.raises(combgen.CombgenError):
        function(*args)
