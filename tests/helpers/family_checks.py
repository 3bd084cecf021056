"""What every bundled family must pass. Each family's test file calls these on its own shapes."""

import json
from pathlib import Path

import numpy as np

import combgen.testing
from support import invoke


def assert_conforms(code):
    combgen.testing.check(code)
    assert combgen.RankIndex.build(code, landmarks=3).rank(list(code)[-1]) == code.count - 1
    if code.key_count == code.count:
        assert combgen.verify(code, exact=False).ok
    if code.count > 5:
        _assert_the_screen_equals_the_rules(code)


def _assert_the_screen_equals_the_rules(code):
    rng, rows = np.random.default_rng(0), next(code.batches(40))
    for _ in range(200):
        pair = rows[rng.integers(len(rows), size=2)]
        if rng.random() < 0.3:
            pair[1, rng.integers(code.width)] = rng.integers(code.alphabet)
        assert code.screen(pair).tolist() == combgen.Code.screen(code, pair).tolist()


def assert_command_line(words):
    """`words` name a code of at least six objects, as in "brgc -n 3"."""

    def run(command, *options):
        result = invoke(command, *words.split(), *options)
        assert result.exit_code == 0, result.output
        return result.stdout.splitlines()

    listing = run("list")
    assert [str(len(listing))] == run("count")
    assert run("list", "--start", listing[-1], "--reverse") == listing[::-1]
    assert len(run("list", "--format", "changes")) == len(listing) - 1
    run("list", "--format", "npy", "-o", "all.npy")
    assert np.load("all.npy").tolist() == [json.loads(x) for x in run("list", "--format", "jsonl")]
    for form in ("text", "jsonl"):
        run("list", "--reverse", "--format", form, "-o", "listing")
        assert run("verify", "--input", "listing")[0].startswith("OK")
    Path("listing").write_text("\n".join([listing[0], listing[-3], *listing[1:]]))
    assert invoke("verify", *words.split(), "--input", "listing").exit_code == 1
    assert run("verify")[0].startswith("OK")
