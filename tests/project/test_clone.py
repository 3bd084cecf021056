"""Python in a clone, with combgen installed elsewhere."""

import shutil
from pathlib import Path

from support import ROOT, python


def test_other_threads_wait_for_the_installed_package():
    for name in ("clone/combgen", "clone/plugins", "site/combgen"):
        Path(name).mkdir(parents=True)
    Path("clone/pyproject.toml").touch()
    for name in ("__init__.py", "_checkout.py"):
        shutil.copy(ROOT / "combgen" / name, "clone/combgen")
    Path("site/combgen/__init__.py").write_text(
        "import time\nfor _ in range(20): time.sleep(0.005)\nWHERE = 'site'\n__all__ = ['WHERE']"
    )
    program = """
        import sys, time
        from concurrent.futures import ThreadPoolExecutor
        sys.path[:0] = "clone", "site"
        def use(i):
            time.sleep(i / 500)
            import combgen
            return combgen.WHERE, *combgen.__all__
        with ThreadPoolExecutor(20) as pool:
            print(set(pool.map(use, range(20))))
    """
    assert python(program) == "{('site', 'WHERE')}\n"
