"""The rotations of a word: which is the least, and how many words have each period."""

from __future__ import annotations

from combgen import Object


def least_rotation(word: Object) -> tuple[int, int]:
    """Return where the least rotation first starts, and the word's period. Cost: O(n).

    Two starts are compared. If one loses after some equal entries, so do the starts among those.
    """
    n, twice = len(word), (*word, *word)
    start, rival, equal = 0, 1, 0
    while rival < n and equal < n:
        ours, theirs = twice[start + equal], twice[rival + equal]
        if ours == theirs:
            equal += 1
        elif ours < theirs:
            rival, equal = rival + equal + 1, 0
        else:
            start = max(start + equal + 1, rival)
            rival, equal = start + 1, 0
    return start, rival - start if rival < n else n


def lyndon_counts(n: int) -> dict[int, int]:
    """Return the number of Lyndon words of each length that divides n, shortest first.

    Each of the 2^d strings is one of the e rotations of a Lyndon word, repeated d / e times.
    """
    if not n:
        return {0: 1}
    counts: dict[int, int] = {}
    for d in range(1, n + 1):
        if n % d == 0:
            periodic = sum(e * count for e, count in counts.items() if d % e == 0)
            counts[d] = ((1 << d) - periodic) // d
    return counts
