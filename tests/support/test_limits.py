"""Input past a limit is refused before it costs memory, and a full disk loses nothing."""

from pathlib import Path

import pytest

from support import COMBGEN, python, run

resource = pytest.importorskip("resource")

PAST_A_LIMIT = [
    *(
        f"get({name!r}, n=10**12)"
        for name in ("middle_levels", "brgc", "permutations", "binary_trees")
    ),
    "get('combinations', n=10**12, k=10**6)",
    "get('mixed_radix', radices=itertools.repeat(2))",
    "get('multiset_permutations', counts=itertools.repeat(0))",
    "get('multiset_permutations', counts=[10**12])",
    "get('spanning_trees', edges=itertools.pairwise(itertools.count()))",
    "get('spanning_trees', edges=[(0, v) for v in range(1, 2002)] * 2)",
    "big.cursor().take(10**12)",
    "big.cursor().take(10**8)",  # less than most machines have, but more than the cap
    "big.cursor().take_changes(10**13)",
    "big.cursor().take_packed(10**12)",
    "next(big.batches(10**12))",
    "next(big.change_batches(10**13))",
    "big.cursor(range(10**12))",
    "big.cursor('1' * 10**8)",
    "split(big, 10**9)",
    "split(get('middle_levels', n=100_000), 10**6)",
    "verify(get('brgc', n=100))",
    "verify(big, exact=True)",
    "verify(get('middle_levels', n=17), exact=True)",
    "RankIndex.build(get('brgc', n=100))",
    "RankIndex.build(big, landmarks=10**9)",
    "RankIndex.load('/dev/zero')",
    "next(read_lines('/dev/zero'))",
    "plot(big, limit=10**9)",
]


@pytest.mark.slow
def test_each_limit_under_a_memory_cap(monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    printed = python(f"""
        import itertools, resource
        from combgen import *
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        big = get("middle_levels", n=25)
        for call in {PAST_A_LIMIT!r}:
            try:
                eval(call)
            except CombgenError:
                print(call)
    """)
    assert printed.splitlines() == PAST_A_LIMIT


@pytest.mark.parametrize(
    "words", ["list brgc -n 16 --format npy -o out.png", "plot brgc -n 5 -o out.png"]
)
def test_output_that_fails_midway_leaves_the_old_file(words):
    if words.startswith("plot"):
        pytest.importorskip("matplotlib")

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    Path("out.png").write_text("old")
    result = run(*COMBGEN, *words.split(), preexec_fn=small_disk)
    assert result.returncode == 2
    assert result.stderr.endswith("Error: out.png: File too large\n")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.png", "old")]
