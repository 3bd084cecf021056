"""How much memory there is: the machine's, or less in a container."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from combgen._support import cgroups


@functools.cache
def physical_memory() -> int:
    """Return the machine's memory in bytes, or its container's if that is less."""
    import psutil  # slow to import, and most programs never ask

    return min([psutil.virtual_memory().total, *cgroup_limits()])


def cgroup_limits(root: Path = Path("/")) -> Iterator[int]:
    """Yield the limits of this process's control group and of those above it, on Linux."""
    for setting in cgroups.settings("memory", "memory.max", ["memory.limit_in_bytes"], root):
        with suppress(ValueError):  # no file, or "max"
            yield int(setting)
