"""The commands on the README's first screen."""

import re

from packages import ROOT

_TEXT = (ROOT / "README.md").read_text(encoding="utf-8")
INSTALL_AND_LIST, RUN_THE_TESTS = re.findall(r"^```sh\n(.*)\n```", _TEXT, re.M)
LISTING = re.search(r"^```text\n([^`]*)```", _TEXT, re.M)[1].split()
