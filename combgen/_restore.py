"""A cursor from its checkpoint."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, cast

from combgen._contract.family import Family
from combgen._cursor.tape_cursor import TapeCursor
from combgen._items.item_cursor import ItemCursor
from combgen._items.translation import Translation
from combgen._registry import checkpoints


def restore(checkpoint: Mapping[str, Any], **tuning: Any) -> Any:
    """Return a cursor with the place and the step count of a checkpoint, over its items if any.

    >>> import json, combgen
    >>> cursor = combgen.get("middle_levels", n=2).cursor()
    >>> cursor.advance(2)
    2
    >>> again = restore(json.loads(json.dumps(cursor.checkpoint())), engine="paper")
    >>> again.current, again.steps
    ((0, 1, 0, 1, 0), 2)

    Cost: a `get` and a seek, however many steps were made.

    Args:
        checkpoint: What `cursor.checkpoint()` returned, in this release or an earlier one.
        **tuning: Parameters that do not affect the listing, such as `engine`. A checkpoint
            leaves them out.

    Raises:
        FormatError: The checkpoint is damaged, or from a later release.
    """
    code, obj, steps = checkpoints.read(checkpoint, tuning)
    family, items = cast(Family, code), checkpoints.items_of(checkpoint)
    cursor = TapeCursor(family, obj, steps)
    return cursor if items is None else ItemCursor(Translation(family, items), cursor)
