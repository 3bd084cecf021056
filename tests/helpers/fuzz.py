"""Fuzz one parser, outside CI: python tests/helpers/fuzz.py listing -max_total_time=60

It needs atheris. Make a test of whatever it finds.
"""

import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(
    include=["combgen", "combgen_spanning_trees", "combgen_mixed_radix"]
):
    import combgen
    import parsers

parser = getattr(parsers, sys.argv[1])


def run(data):
    with suppress(combgen.CombgenError):
        parser(data)


os.chdir(tempfile.mkdtemp(prefix="combgen-fuzz-"))
print("Findings go to", Path.cwd())
Path("corpus").mkdir()
for i, seed in enumerate(parsers.SEEDS[parser]):
    Path("corpus", str(i)).write_bytes(seed)
atheris.Setup([sys.argv[0], "corpus", *sys.argv[2:]], run)
atheris.Fuzz()
