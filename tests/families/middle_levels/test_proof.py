"""Each lemma of docs/proof.md, in every case for small n, against the paper's recursion.

Words are text. The rules are written as that page states them, and share no code with an engine.
"""

import random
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


def test_facts_3_to_6_build_the_paths_that_paths_follows():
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
            inverted = invert_straddling(x, p)
            assert path(x)[2 * p] == swap(inverted[1:p] + "0") + inverted[p:]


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
