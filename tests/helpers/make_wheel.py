"""Leave one wheel in the given folder: on Linux, a manylinux one."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from building import build_wheel, run_module

if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for stale in folder.glob("combgen-*.whl"):
        stale.unlink()
    with TemporaryDirectory() as scratch:
        wheel = build_wheel(scratch)
        if sys.platform == "linux":
            run_module("auditwheel", "repair", "--wheel-dir", folder, wheel)
        else:
            shutil.copy(wheel, folder)
