"""Calling the readers of the `graphs` extra."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from combgen._pairs.files.source import Source
from combgen._support.errors import CombgenError, PluginError


@contextmanager
def library(module: str, source: Source, form: str) -> Iterator[Any]:
    """Give a module, and blame on the file whatever it raises."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # they are about attributes, or the library's insides
        try:
            imported = import_module(module)
        except ImportError as error:
            raise PluginError(
                f"reading {form} needs the graphs extra ({error}). Install it with: pip install "
                '"combgen[graphs]", or in a checkout: pip install ".[graphs]"'
            ) from error
        try:
            yield imported
        except (CombgenError, MemoryError):
            raise
        except Exception as error:  # on bad input these parsers raise errors of every kind
            raise source.error(f"it cannot be read as {form}: {str(error)[:200]}") from error
