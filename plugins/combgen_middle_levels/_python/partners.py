"""IsFlipVertex in O(n), on the tree T = h^-1(x).

The paper compares the rootings of a tree by writing each out. Here the 2n brackets lie on a ring,
where moving the root changes which bracket of a pair opens, but not which brackets pair up
(Lemma 14). `span[i]` is the distance forwards round the ring from place i to its match. So a leaf
is a span of 1, a thin leaf is a span of 3, and any bit of any rooting is one look-up.
"""

from __future__ import annotations

from collections.abc import Generator, Iterable, MutableSequence, Sequence
from itertools import pairwise

from combgen_middle_levels._python.brackets import matching

THIN_LEAF, TWIN_LEAVES = "1100", "1010"


def partner_tree(tree: str, c: int) -> str | None:
    """Return the partner's tree if h(tree) is a flip vertex. Position c matches position 0."""
    if len(tree) <= 4:
        return None
    if tree.startswith(THIN_LEAF):
        return TWIN_LEAVES + tree[4:] if _is_flip_tree_1(tree) else None
    if tree.startswith(TWIN_LEAVES):
        preimage = THIN_LEAF + tree[4:]
        return preimage if _is_flip_tree_1(preimage) else None

    # In a flipped pair of tau_2, each tree has 1100 just once (Lemma 16). Up to position c,
    # the preimage ends with 1100 0^k 100, and the image with 111000 0^k 0.
    if tree.count(THIN_LEAF) != 1:
        return None
    at = tree.index(THIN_LEAF)
    head, tail, rest = tree[:at], tree[at + 4 : c + 1], tree[c + 1 :]
    if tail.lstrip("0") == "100":
        image = f"{head}111000{tail[:-3]}0{rest}"
        return image if _is_flip_tree_2(tree) else None
    if head.endswith("1") and tail.startswith("00") and "1" not in tail:
        preimage = f"{head[:-1]}1100{tail[2:]}100{rest}"
        return preimage if _is_flip_tree_2(preimage) else None
    return None


def _is_flip_tree_1(tree: str) -> bool:
    """Tell whether a tau_1 preimage is the least of its rootings that start with 1100."""
    span = _spans(tree)
    return _is_least(span, _places(span, 3)[1:], known=4)


def _is_flip_tree_2(tree: str) -> bool:
    """Tell whether a tau_2 preimage is the one to be flipped.

    It must have just one thin leaf. Put twin leaves in its place, and consider the rootings at a
    leaf whose next leaf has a twin. The one that leads to the new twins must have the longest way
    to go, and be the least of those that tie.
    """
    size, n = len(tree), len(tree) // 2
    if tree == "1" * (n - 1) + "0" * (n - 2) + "100" or _spans(tree).count(3) != 1:
        return False
    twins = tree.index(THIN_LEAF)
    span = _spans(tree.replace(THIN_LEAF, TWIN_LEAVES))
    # The distance from one leaf to the next is the gap between their places.
    distance = next(gap for gap in range(1, size) if span[twins - gap] == 1)
    root = twins - distance + 1
    span = span[root:] + span[:root]
    rivals = []
    for leaf, following in pairwise(_places(span, 1)):
        if span[(following + 2) % size] == 1:
            if following - leaf > distance:
                return False
            if following - leaf == distance:
                rivals.append(leaf + 1)
    return _is_least(span, rivals, known=distance + 3)


def _spans(tree: str) -> list[int]:
    size = len(tree)
    return [(j - i) % size for i, j in enumerate(matching(tree))]


def _places(span: list[int], wanted: int) -> list[int]:
    return [i for i, found in enumerate(span) if found == wanted]


def _is_least(span: list[int], rivals: list[int], known: int) -> bool:
    turns = is_least_in_turns(span, rivals, known, common=[0] * len(span))
    try:
        while True:
            next(turns)
    except StopIteration as done:
        return bool(done.value)


def is_least_in_turns(
    span: Sequence[int], rivals: Iterable[int], known: int, common: MutableSequence[int]
) -> Generator[None, None, bool]:
    """Tell whether no rooting at one of the `rivals` is less than that at place 0.

    The rivals are, in order, all the other places whose rootings share its first `known` bits.
    This is the Z-algorithm, on the rivals alone. Rootings that agree on a prefix pair up its
    brackets alike, so they also agree on the rootings inside it. O(n), however symmetric the tree.

    It pauses once for each rival and for each bit that agrees. The latter are fewer than 4n, since
    each moves `right` on, which stays below 4n. `common` is room for 2n numbers: for each rival so
    far, the length of the prefix that it shares.
    """
    size = len(span)

    def opens(root: int, i: int) -> bool:
        return i + span[(root + i) % size] < size

    left = right = 0  # the rival at `left` agrees up to the place `right`; none reaches further
    for rival in rivals:
        yield
        i = known
        if rival + known < right:
            if common[rival - left] < right - rival:
                common[rival] = common[rival - left]
                continue
            i = right - rival
        while i < size and opens(0, i) == opens(rival, i):
            yield
            i += 1
        if i == size:
            return True  # a symmetry: the other rivals repeat those seen
        if opens(0, i):
            return False
        common[rival], left, right = i, rival, rival + i
    return True
