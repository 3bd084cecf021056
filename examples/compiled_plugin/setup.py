from pathlib import Path

from Cython.Build import cythonize
from setuptools import setup

try:
    from combgen import stepper
except ModuleNotFoundError as error:
    raise SystemExit(f"{error}: install combgen, and give pip --no-build-isolation") from None

base = Path(stepper.__file__)
if base.suffix == ".py":  # combgen is not compiled, so the rule stays plain too
    setup()
else:
    setup(
        ext_modules=cythonize(
            "combgen_quick/rule.py",
            include_path=[str(base.parents[1])],  # the folder that holds combgen/stepper.pxd
            compiler_directives={"infer_types": True, "annotation_typing": False},
            build_dir="build",
        )
    )
