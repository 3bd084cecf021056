"""`combgen.over`, against itertools, more-itertools and the code of indexes."""

import copy
import itertools as it
import pickle
from collections import Counter

import more_itertools as more
import networkx as nx
import numpy as np
import pytest

import combgen
from combgen import ObjectError, ParameterError, over

NAMES = ["Ann", "Bo", "Cy", "Di", "Ed"]
EDGES = list(it.combinations("wxyz", 2))
PLACES = ["ab", "xyz", [None], range(7, 10)]


def trees(items):
    if not items:
        return [None]
    return [
        (left, item, right)
        for i, item in enumerate(items)
        for left in trees(items[:i])
        for right in trees(items[i + 1 :])
    ]


def of_sizes(*sizes):
    return [x for x in more.powerset(NAMES) if len(x) in sizes]


CASES = {
    "combinations": (NAMES, {"k": 3}, it.combinations(NAMES, 3)),
    "permutations": (NAMES[:4], {}, it.permutations(NAMES[:4])),
    "arrangements": (NAMES, {"k": 2}, it.permutations(NAMES, 2)),
    "brgc": (NAMES, {}, more.powerset(NAMES)),
    "subsets": (NAMES, {"smallest": 1, "largest": 3}, of_sizes(1, 2, 3)),
    "middle_levels": (NAMES, {}, of_sizes(2, 3)),
    "middle_levels_pull": (NAMES, {}, of_sizes(2, 3)),
    "mixed_radix": (PLACES, {}, it.product(*PLACES)),
    "compositions": (NAMES[:3], {"total": 5}, it.combinations_with_replacement(NAMES[:3], 5)),
    "multiset_permutations": ("banana", {}, more.distinct_permutations("banana")),
    "set_partitions": (
        NAMES,
        {},
        (tuple(sorted(map(tuple, p))) for p in more.set_partitions(NAMES)),
    ),
    "spanning_trees": (
        EDGES,
        {},
        (x for x in it.combinations(EDGES, 3) if len(set().union(*x)) == 4),
    ),
    "binary_trees": (NAMES, {}, trees(NAMES)),
}
EXPECTED = {name: Counter(case[2]) for name, case in CASES.items()}


@pytest.fixture(params=CASES)
def code(request):
    items, params, _ = CASES[request.param]
    return over(items, request.param, **params)


def test_the_objects_are_the_peers(code):
    listing = list(code)
    assert Counter(listing) == EXPECTED[code.code.name]
    assert (code.count, len(code), code.first, bool(code)) == (
        len(listing),
        len(listing),
        listing[0],
        True,
    )
    assert [code.to_indexes(obj) for obj in listing] == list(code.code)
    assert [code.from_indexes(obj) for obj in code.code] == listing
    assert [repr(obj) for obj in code] == list(map(repr, listing))  # with no tuple held
    assert list(reversed(code)) == listing[::-1]
    assert all(obj in code for obj in listing)
    assert not any(obj in code for obj in [("Zed",), 5, None, [[]], np.zeros((2, 2))])


def test_neighbours_ranks_and_slices(code):
    listing = list(code)
    assert (code.successor(listing[3]), code.predecessor(listing[3])) == (listing[4], listing[2])
    assert code.successor(listing[-1]) == (listing[0] if code.cyclic else None)
    assert code.random(7) == code.from_indexes(code.code.random(7))
    if not isinstance(code.code, combgen.Ranked):
        for call in (lambda: code.rank(code.first), lambda: code.unrank(0), lambda: code[0]):
            with pytest.raises(TypeError, match=r"RankIndex of \.code"):
                call()
        return
    assert [code.rank(obj) for obj in listing] == list(range(len(listing)))
    assert (code.unrank(3), code[-1]) == (listing[3], listing[-1])
    part = pickle.loads(pickle.dumps(code[2:7]))
    assert (list(part), len(part), part[1], list(part[3:])) == (
        listing[2:7],
        5,
        listing[3],
        listing[5:7],
    )
    assert (listing[2] in part, listing[7] in part, bool(code[3:3])) == (True, False, False)
    assert list(reversed(part)) == listing[6:1:-1]
    assert list(part.walk().objects()) == listing[3:7]


def test_a_cursor(code):
    listing = list(code)
    cursor = code.cursor(listing[2])
    assert (cursor.peek_prev(), cursor.current, cursor.peek_next()) == tuple(listing[1:4])
    assert (cursor.next(), next(cursor), cursor.prev()) == (listing[3], listing[4], listing[3])
    assert (cursor.advance(4), cursor.steps, cursor.current) == (4, 5, listing[7])
    for twin in (cursor.copy(), copy.copy(cursor), pickle.loads(pickle.dumps(cursor))):
        assert (twin.steps, list(twin.objects(2))) == (5, listing[8:10])
    with pytest.raises(ObjectError):
        cursor.seek(["Zed"])
    assert cursor.current == listing[7]
    cursor.seek(listing[1])
    assert (cursor.steps, cursor.current) == (0, listing[1])
    walk = code.walk()
    assert (walk.prev(), walk.move_prev(), list(walk.objects())) == (None, None, listing[1:])
    assert (walk.next(), walk.peek_next(), walk.move_next()) == (None, None, None)


def test_pickles_and_copies(code):
    listing, objects = list(code), iter(code)
    next(objects)
    assert list(pickle.loads(pickle.dumps(objects))) == list(copy.copy(objects)) == listing[1:]
    twin = pickle.loads(pickle.dumps(code))
    assert (twin, hash(twin), list(twin)) == (code, hash(code), listing)
    assert code != over("abcde", "brgc")


def moved(a, b):
    return [*(Counter(a) - Counter(b)), None][0], [*(Counter(b) - Counter(a)), None][0]


def differing(a, b):
    return [i for i in range(len(a)) if a[i] != b[i]]


def flipped(a, b):
    return (set(a) ^ set(b)).pop()


def block_of(item, partition):
    return next(i for i, block in enumerate(partition) if item in block)


def size(tree):
    return size(tree[0]) + 1 + size(tree[2]) if tree else 0


def left_size(item, tree):
    return size(tree[0]) if item == tree[1] else left_size(item, tree[0 if item < tree[1] else 2])


def entry_change(entry):
    def change(a, b):
        (item,) = (item for item in NAMES if entry(item, a) != entry(item, b))
        return item, entry(item, b) - entry(item, a)

    return change


def digit_change(a, b):
    (i,) = differing(a, b)
    return i, PLACES[i].index(b[i]) - PLACES[i].index(a[i])


CHANGES = {
    **dict.fromkeys(["combinations", "subsets", "compositions", "spanning_trees"], moved),
    **dict.fromkeys(["brgc", "middle_levels", "middle_levels_pull"], flipped),
    "permutations": lambda a, b: differing(a, b)[0],
    "arrangements": lambda a, b: (i := differing(a, b)[0], a[i], b[i]),
    "multiset_permutations": lambda a, b: tuple(differing(a, b)),
    "mixed_radix": digit_change,
    "set_partitions": entry_change(block_of),
    "binary_trees": entry_change(left_size),
}


def test_a_change_names_items_and_numbers_places(code):
    between, pairs, walk = CHANGES[code.code.name], list(it.pairwise(code)), code.walk()
    assert list(walk.changes()) == [between(a, b) for a, b in pairs]
    assert [walk.move_prev() for _ in pairs] == [between(b, a) for a, b in reversed(pairs)]
    assert walk.move_next() == between(*pairs[0])


def test_none_as_an_item_is_not_taken_for_none():
    subsets, bits = over([1, None], "subsets"), over([1, None], "brgc")
    assert set(subsets) == set(bits) == set(more.powerset([1, None]))
    assert list(bits.walk().changes()) == [None, 1, None]
    for call in (subsets.cursor().changes, subsets.cursor().move_prev, bits.cursor().move_next):
        with pytest.raises(ParameterError, match="None is one of the items"):
            call()


# The items


class Hostile:
    __hash__ = None

    def __eq__(self, other):
        raise AssertionError("compared")

    def __bool__(self):
        raise AssertionError("tested")


@pytest.mark.parametrize("name", sorted(CASES.keys() - {"multiset_permutations", "spanning_trees"}))
def test_iterating_asks_nothing_of_the_items(name):
    items = [Hostile() for _ in range(3)]
    params = {key: 2 for key in CASES[name][1] if key != "smallest"}
    code = over([items] * 2 if name == "mixed_radix" else items, name, **params)
    assert len(list(code)) == len(list(code.walk().changes())) + 1 == code.count


def test_arrays_and_lists_as_items():
    rows = np.arange(8).reshape(4, 2)
    for items in (rows, rows.tolist(), [{"row": row} for row in rows], [(0, row) for row in rows]):
        code = over(items, "combinations", k=2)
        assert code.to_indexes(copy.deepcopy([items[3], items[1]])) == (1, 3)
        assert [items[0], np.zeros(3)] not in code
        assert code == pickle.loads(pickle.dumps(code))
    assert (np.ones(2), np.zeros(2)) not in over([0, 1], "permutations")
    assert over([rows[0], rows[1], rows[0]], "multiset_permutations").code.params["counts"] == (
        2,
        1,
    )


@pytest.mark.parametrize(
    "make", [str, list, iter, dict.fromkeys, set, frozenset, lambda s: np.array(list(s))]
)
def test_any_finite_iterable(make):
    assert list(over(make("abc"), "combinations", k=2)) == [("a", "b"), ("b", "c"), ("a", "c")]


def test_odd_collections():
    assert over({1, "a"}, "permutations").count == 2
    assert over(Counter("banana"), "multiset_permutations").count == 60
    assert [list(over([], name)) for name in ("brgc", "set_partitions", "binary_trees")] == [
        [()],
        [()],
        [None],
    ]
    assert list(over([range(70_000)], "mixed_radix"))[-1] == (69_999,)
    wide = over("ab", "compositions", total=300)
    assert sorted(wide) == list(it.combinations_with_replacement("ab", 300))


def test_equal_items():
    code = over("aab", "combinations", k=2)
    assert sorted(code) == list(it.combinations("aab", 2))
    assert ("a", "b") in code
    assert ("a", "a") in code
    with pytest.raises(ObjectError, match="'a' is ambiguous: the items at 0 and 1"):
        code.cursor(("a", "b"))
    assert over("aaa", "binary_trees").to_indexes(((None, "a", None), "a", (None, "a", None))) == (
        0,
        1,
        0,
    )


def test_order_counts_only_where_it_is_part_of_the_object():
    assert over(NAMES, "combinations", k=2).cursor({"Di", "Ann"}).current == ("Ann", "Di")
    assert over(NAMES, "brgc").cursor(["Di", "Ann"]).current == ("Ann", "Di")
    assert over("abc", "set_partitions").cursor([{"b"}, "ca"]).current == (("a", "c"), ("b",))
    assert over("banana", "multiset_permutations").cursor("nabana").current == tuple("nabana")
    with pytest.raises(ObjectError, match="a set has no order"):
        over("ab", "permutations").rank({"a", "b"})


def test_graphs():
    assert set(over(nx.complete_graph("wxyz"), "spanning_trees")) == set(EXPECTED["spanning_trees"])
    parallel = over(nx.MultiGraph([(1, 2), (1, 2)]), "spanning_trees")
    assert list(parallel) == [((1, 2, 0),), ((1, 2, 1),)]
    assert parallel.to_indexes([(2, 1, 1)]) == (1,)
    weighted = [("a", "b", {"w": 1}), ("b", "c", {"w": 2}), ("c", "a", {"w": 4})]
    weights = [sum(data["w"] for *_, data in tree) for tree in over(weighted, "spanning_trees")]
    assert sorted(weights) == [3, 5, 6]
    assert over(["a-b", "b-c", "c-a"], "spanning_trees").to_indexes(["a-c", "b-a"]) == (0, 2)


# Errors


@pytest.mark.parametrize(
    ("items", "name", "params", "message"),
    [
        ("abcd", "combinations", {"n": 5, "k": 2}, r"n=5, k=2\) does not fit the 4 items"),
        ("abcd", "combinations", {"n": 4}, "needs the parameter k"),
        ("abcd", "combinations", {"k": 5}, "k must be at most 4"),
        ("abcd", "compositions", {"total": 2, "parts": 3}, "leave out parts"),
        ("abcd", "middle_levels", {}, "odd number of items"),
        ("a", "middle_levels_pull", {}, "odd number of items"),
        ("abc", "middle_levels", {"n": 3}, "does not fit"),
        ("aab", "multiset_permutations", {"counts": (1, 2)}, "does not fit"),
        (["ab", "c"], "mixed_radix", {"radices": (2, 2)}, r"lengths \(2, 1\)"),
        (["ab", ""], "mixed_radix", {}, "at least 1"),
        ([2, 3], "mixed_radix", {}, "a sequence for each place"),
        (EDGES, "spanning_trees", {"edges": EDGES[1:]}, "does not fit"),
        (nx.DiGraph([(1, 2)]), "spanning_trees", {}, "directed"),
        (NAMES, "spanning_trees", {}, "like 'a-b'"),
        (4, "brgc", {}, "items must be iterable, not 4"),
        ("brgc", NAMES, {}, "the items and then a family's name"),
        (it.repeat(0), "brgc", {}, "at most 4,194,304 items"),
    ],
)
def test_what_does_not_fit(items, name, params, message):
    with pytest.raises(ParameterError, match=message):
        over(items, name, **params)


def test_a_size_that_agrees():
    assert over("abc", "middle_levels", n=1) == over("abc", "middle_levels")


@pytest.mark.parametrize(
    ("name", "obj", "message"),
    [
        ("permutations", "abz", "'z' is not among the items"),
        ("permutations", "aba", "repeats an element"),
        ("brgc", "aa", "allows only 0 to 1"),
        ("set_partitions", ["ab"], "each item must be in just one block"),
        ("set_partitions", ["abc", ""], "a block is empty"),
        ("binary_trees", (None, "b", None), "'b' stands where 'a' belongs"),
        ("binary_trees", (None, "a", None), "has 1 digit"),
        ("binary_trees", ((((None, 1, None), 1, None), 1, None), 1, None), "more nodes"),
    ],
)
def test_what_is_no_object(name, obj, message):
    with pytest.raises(ObjectError, match=message):
        over("abc", name).cursor(obj)


@pytest.mark.parametrize(
    ("args", "params"),
    [
        (("combinations",), {"n": NAMES, "k": 2}),
        (("permutations",), {"n": "abc"}),
        (("permutations",), {"items": NAMES}),
        (("permutations", NAMES), {}),
        ((NAMES, "permutations"), {}),
        (("mixed_radix",), {"radices": ["ab", "cd"]}),
        (("multiset_permutations",), {"counts": "banana"}),
    ],
)
def test_get_points_to_over(args, params):
    with pytest.raises(ParameterError, match=r"combgen\.over\(items"):
        combgen.get(*args, **params)


def test_what_needs_indexes_says_so():
    code = over(NAMES, "brgc")
    for owner, names in [
        (code, "batches change_batches apply"),
        (code[1:], "batches"),
        (code.cursor(), "take take_changes view capsule"),
    ]:
        for name in names.split():
            with pytest.raises(AttributeError, match=r"\.code"):
                getattr(owner, name)
    for call in (
        lambda: combgen.split(code, 2),
        lambda: combgen.split(code[1:], 2),
        lambda: combgen.map_reduce(code, len, max),
        lambda: combgen.verify(code),
        lambda: combgen.RankIndex.build(code),
    ):
        with pytest.raises(TypeError, match=r"not for items: use .*\.code"):
            call()


def test_reprs():
    code = over("abc", "combinations", k=2)
    assert repr(code) == "<combinations(n=3, k=2) over ('a', 'b', 'c')>"
    assert repr(code.cursor()).endswith("over ('a', 'b', 'c') at ('a', 'b')>")
    assert repr(code[1:]).endswith("from ('b', 'c')>")
    assert len(repr(over(range(10_000), "permutations").cursor())) < 250
