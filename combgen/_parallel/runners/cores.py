"""How many cores there are to use: the machine's, or fewer by affinity or in a container."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from combgen._support import cgroups


def usable() -> int:
    import psutil

    process = psutil.Process()
    affinity = process.cpu_affinity() if hasattr(process, "cpu_affinity") else []  # not on macOS
    return min([len(affinity) or os.cpu_count() or 1, *quotas()])


def quotas(root: Path = Path("/")) -> Iterator[int]:
    """Yield the quotas of this process's control groups, rounded up to whole cores."""
    old_names = ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
    for setting in cgroups.settings("cpu", "cpu.max", old_names, root):
        with suppress(ValueError):  # no file, or "max"
            quota, period = map(int, setting.split())
            if quota > 0:
                yield math.ceil(quota / period)
