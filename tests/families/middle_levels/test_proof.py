"""Each lemma of docs/proof.md, in every case for small n, against the paper's recursion.

Words are text. The rules are written as that page states them, and share no code with an engine.
"""

import random
import re
from collections import defaultdict
from functools import cache
from itertools import accumulate, pairwise, product

import pytest

from combgen_middle_levels import paper

pytestmark = pytest.mark.plain

SIZES = range(1, 8)
EVERY_FLIP = paper.FlipRule(lambda tree: True, lambda tree: True)
RULES = {"the paper's flips": paper.FlipRule(), "every flip": EVERY_FLIP}


def text(bits):
    return "".join(map(str, bits))


def on_text(function):
    return lambda word: None if (result := function(word)) is None else text(result)


rev, pi, h, h_inverse, rot, tau_1, tau_2 = map(
    on_text, (paper.rev, paper.pi, paper.h, paper.h_inverse, paper.rot, paper.tau_1, paper.tau_2)
)


# Words


@cache
def dyck(n):
    if n == 0:
        return [""]
    return [f"1{u}0{v}" for k in range(n) for u in dyck(k) for v in dyck(n - 1 - k)]


WORDS = [x for n in SIZES for x in dyck(n)]


def random_dyck(rng, n):
    if n == 0:
        return ""
    k = rng.randrange(n)
    return f"1{random_dyck(rng, k)}0{random_dyck(rng, n - 1 - k)}"


def random_preimages(rng):
    """Return a tau1 preimage and a tau2 preimage."""
    k, v = rng.randrange(4), random_dyck(rng, rng.choice([0, 9]))
    way_down = "".join("1" + random_dyck(rng, rng.randrange(4, 9)) for _ in range(k + 1))
    return "1100" + random_dyck(rng, 30), f"{way_down}1100{'0' * k}100{v}"


# The paper flips this tau2 preimage, whose image has two thin leaves. No n below 9 has such a pair.
GAINS_A_THIN_LEAF = "111101001110000100"
LONG_TREES = [GAINS_A_THIN_LEAF]
LONG_TREES += [tree for seed in range(4) for tree in random_preimages(random.Random(seed))]
EXAMPLE = "1101110000"
TELLS_THE_READINGS_APART = "11011100010010110100"


def heights(word):
    return [0, *accumulate(2 * int(bit) - 1 for bit in word)]


def matching(x):
    match, opened = {}, []
    for i, bit in enumerate(x):
        if bit == "1":
            opened.append(i)
        else:
            match[i] = opened.pop()
            match[match[i]] = i
    return match


def split(x):
    """Return u, v and c of x = 1 u 0 v."""
    c = matching(x)[0]
    return x[1:c], x[c + 1 :], c


def invert(word, positions):
    return text(int(bit) ^ (i in positions) for i, bit in enumerate(word))


def invert_straddling(x, p):
    return invert(x, {i for i, j in matching(x).items() if (i < p) != (j < p)})


def swap(word):
    return pi(word + "0")[:-1]


def g(t):
    return max(t - 2, 0) if t % 2 else t


def lay(p, word):
    return swap(word[1:p] + "0") + word[p:]


def rootings(tree):
    return list(accumulate(tree[1:], lambda last, _: "{}1{}0".format(*split(last)), initial=tree))


def shared(a, b):
    """Return the length of the common prefix of two rootings."""
    return next((i for i in range(len(a)) if a[i] != b[i]), len(a))


def flips(vertices):
    return [[a != b for a, b in zip(x, y, strict=True)].index(True) for x, y in pairwise(vertices)]


# The paper's paths and rounds


@cache
def path(x, flip=False):
    n, vertices = len(x) // 2, [x]
    while heights(vertices[-1])[-1] or heights(vertices[-1]).count(-1) != 1:
        vertices.append(text(paper.paths(n, n, vertices[-1], "next", flip)))
    return vertices


@cache
def paper_round(x, rule):
    """Return the vertices from x 0 to the next Dyck word and 0."""
    vertices, flip = [x + "0"], False
    while len(vertices) == 1 or vertices[-2][-1] + vertices[-1][-1] != "10":
        y, flip = paper.ham_cycle_next(len(x) // 2, vertices[-1], flip, rule)
        vertices.append(text(y))
    return vertices


@cache
def partners():
    """Map each word that has a partner to its kind and that partner."""
    found = {}
    for tree, (name, tau) in product(WORDS + LONG_TREES, {"tau1": tau_1, "tau2": tau_2}.items()):
        if image := tau(tree):
            assert not {h(tree), h(image)} & found.keys(), "a tree is of two kinds"
            found[h(tree)] = f"{name} preimage", h(image)
            found[h(image)] = f"{name} image", h(tree)
    return found


def long_words():
    """Return the words of the long trees, and their partners."""
    return [x for tree in LONG_TREES for x in (h(tree), partners()[h(tree)][1])]


def goes_on_as(x, rule):
    """Return x' of the round rule."""
    return partners()[x][1] if paper.is_flip_vertex(len(x) // 2, x, rule) else x


# The rules


def lower_rule(x):
    match = matching(x)
    out = [match[0], 0]
    for i in range(1, match[0], 2):
        j = i + 1
        out += [match[i], j, match[j], i] if x[j] == "1" else [match[i], i, g(match[j]), j]
    return out


def upper_rule(z, m):
    match, out = matching(z), []
    for i in range(match[m] + 1, m, 2):
        j = i + 1
        out += [j, match[i], i] if z[i] == "0" else [i, min(match[i] + 2, m), j]
        out.append(match[j])
    return [*out, m, match[m]]


def detour(x):
    plain, c = lower_rule(x), matching(x)[0]
    return {
        "tau1 preimage": [2, 0],
        "tau1 image": [3, 0, 1, 2, 0, 1],
        "tau2 preimage": [*plain[:-7], c - 4, c - 2, c - 3, c - 4, *plain[-3:]],
        "tau2 image": [*plain[:-2], c - 3, plain[-1]],
    }[partners()[x][0]]


def next_word(x):
    u, v, _ = split(x)
    return f"{pi(u)}1{pi(v)}0"


def readable_at(y):
    """Return p if y is readable, and otherwise None."""
    level = heights(y)
    p = level.index(min(level))
    return p if level[-1] == 0 and p % 2 else None


def rewind(y):
    p = readable_at(y)
    left, right, d = swap(y[:p]), y[p:], -heights(y)[p]
    lows = {heights(left).index(-k) - 1 for k in range(1, d + 1)}
    leaves = {level: i for i, level in enumerate(heights(right)[:-1]) if right[i] == "1"}
    return "1" + invert(left, lows)[:-1] + invert(right, {leaves[k] for k in range(d)})


@cache
def origin(y):
    """Return the origin of y, and the number of calls of Paths."""
    n = len(y) // 2
    if heights(y)[-1] == min(heights(y)) == 0:
        return y, 0
    if readable_at(y):
        return rewind(y), 0
    x, calls = origin(text(paper.paths(n, n, y, "prev")))
    return x, calls + 1


# The facts


def test_facts_3_to_6_and_8_build_the_paths_that_paths_follows():
    def join(vertices, e):
        return [y + e for y in vertices]

    def build(r):
        image = [rev(pi(y)) for y in reversed(r)]
        q = ending_at[image[0]]
        return [q[1] + "00", *join(q[1:], "01"), *join(image, "11"), image[-1] + "01"]

    def follow(x, positions):
        return list(accumulate(positions, lambda y, i: invert(y, {i}), initial=x))

    # A pair is listed as its two plain paths, and then the flipped paths that end as they do.
    table = [("1100", [3, 0, 2, 1, 0, 2]), ("1010", [1, 0])]
    table += [("1010", [3, 0, 1, 2, 0, 1]), ("1100", [2, 0])]
    plain, pairs = defaultdict(list), defaultdict(list)
    plain[1, 1].append(["10", "11", "01"])
    pairs[2, 2].append([follow(*row) for row in table])
    for n in SIZES:
        assert sorted(plain[n, n]) == sorted(map(path, dyck(n)))
        for pair in pairs[n, n]:
            assert pair == [path(q[0], i >= 2) for i, q in enumerate(pair)]
        paired = {(first[0], second[0]) for first, second, *_ in pairs[n, n]}
        assert len({x for pair in paired for x in pair}) == 2 * len(pairs[n, n])
        for x in partners().keys() & dyck(n):
            assert {(x, partners()[x][1]), (partners()[x][1], x)} & paired
        if n == SIZES[-1]:
            break
        for k, e in product(range(n, 2 * n), ["00", "01", "10", "11"]):
            if (ones := k + e.count("1")) > n + 1 or (ones == n + 1 and e[1] == "0"):
                plain[n + 1, ones] += [join(q, e) for q in plain[n, k]]
                pairs[n + 1, ones] += [[join(q, e) for q in pair] for pair in pairs[n, k]]
        ending_at = {q[-1]: q for q in plain[n, n]}
        plain[n + 1, n + 1] += map(build, plain[n, n])
        for pair in pairs[n, n]:
            pairs[n + 1, n + 1].append([build(r) for r in pair])


def next_child_is_a_leaf(tree):
    return tree.lstrip("1").startswith("010")


def a_later_child_is_a_leaf(tree):
    match, child = matching(tree), tree.index("0") + 1
    while tree[child : child + 2] == "11":
        child = match[child] + 1
    return tree[child : child + 2] == "10"


def is_flip_tree_2(tree, has_twin):
    """IsFlipTree_2 as F7 words it, under either reading."""
    n = len(tree) // 2
    if tree == "1" * (n - 1) + "0" * (n - 2) + "100" or thin_leaves(tree) > 1:
        return False
    at, turned = tree.index("1100"), rootings(tree.replace("1100", "1010"))
    at_leaves = [t for t in turned[at + 1 :] + turned[: at + 1] if not split(t)[1]]
    return at_leaves[-1] == min(filter(has_twin, at_leaves), key=lambda t: (-t.index("0"), t))


def tau_2_preimages(n):
    return [t for t in dyck(n) if re.search("11000*100$", t[: matching(t)[0] + 1])]


def count_cycles(n, has_twin):
    """Follow the rounds from tree to tree, by Theorem 1."""
    pairs = [(t, tau_2(t)) for t in tau_2_preimages(n) if is_flip_tree_2(t, has_twin)]
    pairs += [(t, tau_1(t)) for t in dyck(n) if t[:4] == "1100" and paper.is_flip_tree_1(t)]
    partner, unseen, count = dict(pairs) | {b: a for a, b in pairs}, set(dyck(n)), 0
    while unseen:
        tree, count = unseen.pop(), count + 1
        while (tree := rot(partner.get(tree, tree))) in unseen:
            unseen.remove(tree)
    return count


@pytest.mark.parametrize("n", [*range(4, 10), pytest.param(10, marks=pytest.mark.slow)])
def test_fact_7_the_readings_first_differ_at_n_10(n):
    differ = []
    for tree in tau_2_preimages(n):
        assert is_flip_tree_2(tree, next_child_is_a_leaf) == paper.is_flip_tree_2(tree)
        if is_flip_tree_2(tree, a_later_child_is_a_leaf) != paper.is_flip_tree_2(tree):
            differ.append(tree)
    assert differ == [TELLS_THE_READINGS_APART] * (n == 10)


def test_fact_7_the_tree_that_tells_the_readings_apart():
    assert is_flip_tree_2(TELLS_THE_READINGS_APART, next_child_is_a_leaf)
    assert not is_flip_tree_2(TELLS_THE_READINGS_APART, a_later_child_is_a_leaf)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "cycles"), [(9, 1), (10, 2), (11, 7)])
def test_fact_7_only_our_reading_gives_one_cycle(n, cycles):
    assert count_cycles(n, next_child_is_a_leaf) == 1
    assert count_cycles(n, a_later_child_is_a_leaf) == cycles


# The lemmas


def test_lemma_1_rev_and_pi_keep_dyck_words():
    for n in SIZES:
        assert set(map(rev, dyck(n))) == set(map(pi, dyck(n))) == set(dyck(n))
    for a, b, _ in map(split, WORDS):
        assert pi(f"{a}01{b}") == f"{pi(a)}01{pi(b)}"


def test_lemma_2_a_dyck_suffix_is_carried_along():
    for x in WORDS:
        for cut in range(2, len(x), 2):
            if heights(x)[cut] == 0:
                start, v = x[:cut], x[cut:]
                assert path(x) == [y + v for y in path(start)]
                if start in partners() or cut == 4:
                    assert path(x, True) == [y + v for y in path(start, True)]


def test_lemma_3_the_recursion_on_flips():
    for x in WORDS:
        u, v, c = split(x)
        m, expected = len(u), [1, 0]
        if u:
            p = matching(u)[m - 1]
            a, b = u[:p], u[p + 1 : -1]
            mapped = [g(m - q) if q else m - 1 for q in flips(path(f"1{rev(b)}0"))]
            expected = [c, *flips(path(f"1{a}0"))[1:], m, *reversed(mapped), m]
        assert flips(path(x)) == expected
        assert path(x)[-1] == f"{pi(u)}01{v}"


def test_lemma_4_the_upper_rule_mirrors_the_lower():
    for z in WORDS:
        for p, m in matching(z).items():
            if p < m:
                mirror = rev(z[p : m + 1])
                assert lower_rule(mirror) == flips(path(mirror))
                assert upper_rule(z, m) == [m - q for q in reversed(lower_rule(mirror))]


def test_lemma_5_the_lower_rule():
    for x in WORDS:
        assert flips(path(x)) == lower_rule(x)


def test_lemma_5_the_example():
    upper = upper_rule(EXAMPLE, 8)
    mapped = [7 if t == 8 else g(t) for t in upper]
    assert upper == [4, 8, 5, 6, 7, 5, 6, 4, 8, 3]
    assert mapped == [4, 7, 3, 6, 5, 3, 6, 4, 7, 1]
    assert flips(path(EXAMPLE)) == [9, 0, 2, 1, 0, 2, 8, *mapped, 8]


def test_lemma_6_the_upper_rule():
    ending_at = {path(x)[-1]: path(x) for x in WORDS}
    for x in WORDS:
        u, v, c = split(x)
        upper = [rev(y) for y in reversed(ending_at[rev(f"{pi(u)}01{v}")])]
        z, last = next_word(x), len(x) - 1
        assert (flips(upper), upper[-1], matching(z)[last]) == (upper_rule(z, last), z, c - 1)


def test_lemma_7_h_in_one_pass():
    for tree in WORDS:
        assert h(tree)[0::2] == text(a for a, b in pairwise(tree) if b == "0")
        assert h(tree)[1::2] == text(b for a, b in pairwise(tree) if a == "1")


def test_lemma_8_the_inverse_of_h_in_one_pass():
    for x in WORDS:
        tree = "1"
        while len(tree) < len(x):
            tree += x[2 * tree.count("1") - 1] if tree[-1] == "1" else x[2 * tree.count("0")]
        assert tree == h_inverse(x)


def test_lemma_9_the_next_word_rotates_the_tree():
    for tree in WORDS:
        assert next_word(h(tree)) == h(rot(tree))
        assert matching(h(tree))[0] == matching(tree)[0]


def test_lemma_10_the_form_of_partners():
    assert len({kind for kind, _ in partners().values()}) == 4
    for x, (kind, partner) in partners().items():
        if kind == "tau1 preimage":
            assert (x, partner) == ("1100" + x[4:], "1010" + x[4:])
        elif kind == "tau2 preimage":
            u, v, _ = split(x)
            a = u[:-4]
            assert a
            assert min(heights(a)) == heights(a)[-1] == 0
            assert (x, partner) == (f"1{a}11000{v}", f"1{a}10100{v}")


def test_lemma_11_the_detours():
    for x, (_, partner) in partners().items():
        assert flips(path(x, True)) == detour(x)
        assert path(x, True)[-1] == path(partner)[-1]
        assert sorted(path(x, True) + path(partner, True)) == sorted(path(x) + path(partner))


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_theorem_1_the_round_rule(rule):
    for x in WORDS + long_words():
        size, other, vertices = len(x), goes_on_as(x, rule), paper_round(x, rule)
        z, lower = next_word(other), lower_rule(x) if other == x else detour(x)
        assert flips(vertices) == [*lower, size, *upper_rule(z, size - 1), size]
        assert (len(vertices) - 1, vertices[-1]) == (2 * size + 2, z + "0")
        assert h_inverse(z) == rot(h_inverse(other))


def test_lemma_12_every_fourth_vertex():
    for x in WORDS:
        for p in range(1, matching(x)[0] + 1, 2):
            assert path(x)[2 * p] == lay(p, invert_straddling(x, p))


def test_lemma_12_the_example():
    inverted = {t: invert_straddling(EXAMPLE, t) for t in range(3, 8)}
    assert " ".join(inverted.values()) == "0101110001 0100110011 0100010111 0100001111 0100010111"
    laid = [lay(p, inverted[t]) for p, t in [(3, 3), (3, 4), (5, 5), (5, 6), (7, 7)]]
    assert " ".join(laid) == "1001110001 1000110011 1000010111 1000001111 1001000111"
    assert [lay(5, inverted[4]), lay(7, inverted[6])] == laid[1::2]
    assert path(EXAMPLE)[6:15:4] == laid[::2]
    for (a, b), changed in zip(pairwise(laid), [{3, 8}, {4, 7}, {5, 6}, {3, 6}], strict=True):
        assert invert(a, changed) == b


def test_lemma_13_the_rewind_rule():
    for x in WORDS:
        for steps, y in enumerate(path(x)):
            assert readable_at(y) == (steps // 2 if steps % 4 == 2 else None)
            if readable_at(y):
                assert rewind(y) == x


def test_theorem_2_the_origin():
    for x in WORDS + long_words():
        for first, calls in map(origin, path(x)):
            assert first == x
            assert calls <= 3


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_theorem_2_the_seek_rule_and_the_back_rule(rule):
    for x in WORDS + long_words():
        *vertices, end = paper_round(x, rule)
        z, other = end[:-1], goes_on_as(x, rule)
        rot_inverse = rev(rot(rev(h_inverse(z))))
        assert rot(rot_inverse) == h_inverse(z)
        assert goes_on_as(h(rot_inverse), rule) == x
        for y in vertices:
            if y[-1] == "0":
                assert origin(y[:-1])[0] in (x, other)
            else:
                assert origin(rev(y[:-1]))[0] == rev(z)


def test_lemma_14_the_ring():
    for tree in WORDS:
        turned, size = tree, len(tree)
        for s in range(size):
            inverted = invert_straddling(tree, s)
            assert turned == inverted[s:] + inverted[:s]
            moved = {(i - s) % size: (j - s) % size for i, j in matching(tree).items()}
            assert matching(turned) == moved
            turned = rot(turned)


def test_lemma_15_the_next_word_by_shifts():
    for x in WORDS:
        c, padded = matching(x)[0], x + "00"
        z = [padded[t + 2] if t % 2 == (t < c) else x[t] for t in range(len(x))]
        z[c - 1 : c + 1] = 1, int(c < len(x) - 1)
        assert text(z) == next_word(x)


def mates(x):
    found, opened = list(range(len(x) - 1)), ([], [])
    for t in range(len(x) - 1):
        if x[t : t + 2] == "11":
            opened[t % 2].append(t)
        elif x[t : t + 2] == "00":
            found[t] = opened[t % 2].pop()
            found[found[t]] = t
    return found


def test_lemma_21_the_mates_give_the_matching_and_half_are_kept():
    for x in WORDS:
        match, old, new = matching(x), mates(x), mates(next_word(x))
        for t, bit in enumerate(x):
            assert match[t] == (old[t] + 1 if bit == "1" else old[t - 1])
        for t in (*range(1, match[0] - 2, 2), *range(match[0] + 1, len(x) - 2, 2)):
            assert new[t] == old[t + 1] - 1


def test_lemma_22_a_return_to_a_vertex_rotates_the_word():
    for x in WORDS:
        c, word = matching(x)[0], x
        for _ in range(c):
            word = next_word(word)
        assert matching(word)[0] == len(x) - c
        assert next_word(word) == x[c + 1 :] + x[: c + 1]


def test_lemma_23_partners_have_the_same_mates_but_two():
    for x in WORDS:
        if image := tau_1(h_inverse(x)) or tau_2(h_inverse(x)):
            partner, expected = h(image), mates(x)
            t = next(i for i, bit in enumerate(x) if bit != partner[i])
            assert (expected[t - 1], expected[t + 1]) == (t + 1, t - 1)
            expected[t - 1], expected[t + 1] = t - 1, t + 1
            assert mates(partner) == expected


def thin_leaves(tree):
    neighbours, above = {0: []}, [0]
    for child, bit in enumerate(tree, 1):
        if bit == "1":
            neighbours[above[-1]].append(child)
            neighbours[child] = [above[-1]]
            above.append(child)
        else:
            above.pop()
    return sum(len(near) == 1 and len(neighbours[near[0]]) == 2 for near in neighbours.values())


def test_lemma_16_the_filter():
    widest = paper.FlipRule(lambda tree: True, lambda tree: thin_leaves(text(tree)) == 1)
    counts = set()
    for x in WORDS + long_words():
        tree, n = h_inverse(x), len(x) // 2
        if not paper.is_flip_vertex(n, x, widest):
            assert not paper.is_flip_vertex(n, x)
        elif tree[:4] not in ("1100", "1010"):
            c, thin = matching(tree)[0], thin_leaves(tree)
            assert c >= 7
            assert tree.count("1100") == 1
            assert thin == 1 or (thin == 2 and c == len(tree) - 1)
            counts.add(thin)
    assert counts == {1, 2}
    image = tau_2(GAINS_A_THIN_LEAF)
    assert paper.is_flip_vertex(9, h(image))
    assert thin_leaves(image) == 2


# The flip test

NEARLY_SYMMETRIC = [
    tree
    for unit, flaw in product(["10", "1100", "110100", "11010010"], ["", "10", "1100", "11011000"])
    for tree in dict.fromkeys(rootings(unit * 4 + flaw))
]


def spans(tree):
    match = matching(tree)
    return [(match[i] - i) % len(tree) for i in range(len(tree))]


def comparison_rule(turned, rivals, known):
    """Return the verdict, the list `common`, and the number of pairs of bits compared."""
    own, common, left, right, compared = turned[0], {}, 0, 0, 0
    for s in rivals:
        if s + known < right and common[s - left] < right - s:
            common[s] = common[s - left]
            continue
        start = max(known, right - s)
        i = start + shared(own[start:], turned[s][start:])
        compared += i - start + (i < len(own))
        if i == len(own) or own[i] == "1":
            return i == len(own), common, compared
        common[s], left, right = i, s, s + i
    return True, common, compared


def tau_2_rule(tree):
    size, n = len(tree), len(tree) // 2
    if tree == "1" * (n - 1) + "0" * (n - 2) + "100" or spans(tree).count(3) != 1:
        return False
    at, thick = tree.index("1100"), tree.replace("1100", "1010")
    d = next(gap for gap in range(1, size) if spans(thick)[at - gap] == 1)
    turned = rootings(rootings(thick)[at - d + 1])
    span = spans(turned[0])
    leaves = [i for i in range(size) if span[i] == 1]
    gaps = {i + 1: j - i for i, j in pairwise(leaves) if span[(j + 2) % size] == 1}
    if any(gap > d for gap in gaps.values()):
        return False
    rivals = [s for s, gap in gaps.items() if gap == d]
    assert rivals == [s for s in range(1, size) if shared(turned[0], turned[s]) >= d + 3]
    return comparison_rule(turned, rivals, d + 3)[0]


def flip_rule(tree):
    """Return the partner's tree if h(tree) is a flip vertex."""
    if len(tree) <= 4:
        return None
    if tree[:4] in ("1100", "1010"):
        preimage, image = "1100" + tree[4:], "1010" + tree[4:]
        rivals = [s for s, span in enumerate(spans(preimage)) if s and span == 3]
        flipped = comparison_rule(rootings(preimage), rivals, 4)[0]
    elif tree.count("1100") == 1:
        at, c = tree.index("1100"), matching(tree)[0]
        head, tail, rest = tree[:at], tree[at + 4 : c + 1], tree[c + 1 :]
        if re.fullmatch("0*100", tail):
            preimage, image = tree, f"{head}111000{tail[:-3]}0{rest}"
        elif head.endswith("1") and re.fullmatch("000*", tail):
            preimage, image = f"{head[:-1]}1100{tail[2:]}100{rest}", tree
        else:
            return None
        flipped = tau_2_rule(preimage)
    else:
        return None
    return (image if tree == preimage else preimage) if flipped else None


def test_lemma_17_what_spans_show():
    for tree in (tree for tree in WORDS if len(tree) >= 6):
        size, span, turned = len(tree), spans(tree) * 3, rootings(tree)
        assert span[:size].count(3) == thin_leaves(tree)
        for s, rooting in enumerate(turned):
            assert rooting == text(int(i + span[s + i] < size) for i in range(size))
            assert rooting.startswith("1100") == (span[s] == 3)
            assert (not split(rooting)[1]) == (span[s - 1] == 1)
            d = span.index(1, s) - s + 1
            assert rooting.index("0") == d
            assert next_child_is_a_leaf(rooting) == (span[s + d + 1] == 1)


def test_lemma_18_agreement_survives_rotation():
    for tree in WORDS:
        turned = rootings(tree) * 2
        for s in range(len(tree)):
            k = shared(tree, turned[s])
            assert all(shared(turned[j], turned[s + j]) >= k - j for j in range(k))


def test_lemma_19_the_comparison_rule():
    for turned in map(rootings, WORDS + NEARLY_SYMMETRIC):
        own, size = turned[0], len(turned)
        lengths = [shared(own, other) for other in turned]
        for known in range(min(size, 8) + 1):
            rivals = [s for s in range(1, size) if lengths[s] >= known]
            verdict, common, compared = comparison_rule(turned, rivals, known)
            assert verdict == all(own <= turned[s] for s in rivals)
            assert common == {s: lengths[s] for s in common}
            assert compared <= 3 * size


def test_lemma_19_the_example():
    turned = rootings("110011001100111000")
    assert [s for s, other in enumerate(turned) if other[:4] == "1100"] == [0, 4, 8, 13]
    assert comparison_rule(turned, [4, 8, 13], 4) == (True, {4: 10, 8: 6, 13: 6}, 7 + 1 + 3)
    assert paper.is_flip_tree_1(turned[0])


@pytest.mark.parametrize(
    "n", [*range(4, 10), *(pytest.param(n, marks=pytest.mark.slow) for n in (10, 11))]
)
def test_lemma_20_the_tau_2_rule(n):
    for tree in tau_2_preimages(n):
        assert tau_2_rule(tree) == paper.is_flip_tree_2(tree)


def test_theorem_3_the_flip_rule():
    inverses = on_text(paper.tau_1_inverse), on_text(paper.tau_2_inverse)
    long_trees = [*LONG_TREES, TELLS_THE_READINGS_APART]
    for tree in WORDS + NEARLY_SYMMETRIC + long_trees + [tau_1(t) or tau_2(t) for t in long_trees]:
        expected = None
        if paper.is_flip_vertex(len(tree) // 2, h(tree)):
            (expected,) = filter(None, (tau(tree) for tau in (tau_1, tau_2, *inverses)))
        assert flip_rule(tree) == expected
