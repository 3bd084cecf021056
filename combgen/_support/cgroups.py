"""A container's limits, which Linux keeps in control groups. psutil does not know them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath


def settings(controller: str, name: str, old_names: list[str], root: Path) -> Iterator[str]:
    """Yield a setting of this process's group and of each above it, or "" where there is none.

    Version 2 has it in the file `name`, and version 1 in the files `old_names`. A container may
    see its own group at the top of the tree while /proc names it by the host's path.
    """
    for line in _read(root / "proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        if controllers and controller not in controllers.split(","):
            continue
        tree, names = root / "sys/fs/cgroup" / controllers, old_names if controllers else [name]
        group = PurePosixPath(path.lstrip("/"))
        for folder in (group, *group.parents):
            yield " ".join(_read(tree / folder / file) for file in names).strip()


def _read(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""
