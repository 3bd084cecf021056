"""One row of a table."""

from __future__ import annotations

import re
from typing import NamedTuple

ATTRIBUTES = re.compile(r"""[\s,;](?:\{\}|(\{['"0-9][^:]*:.*\}))$""")  # of networkx
_BREAKING = r"[^\S\xa0\u2007\u202f]+"


def gap_in(line: str) -> str:
    """Return the pattern of what parts words. A no-break space does, if nothing else does."""
    return _BREAKING if re.search(_BREAKING, line.strip()) else r"\s+"


class Row(NamedTuple):
    line: int
    text: str
    cells: list[str]
    delimiter: str
    directed: bool = False

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_attributes(self) -> bool:
        return bool((match := ATTRIBUTES.search(self.text)) and match[1])
