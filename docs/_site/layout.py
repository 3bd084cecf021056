"""A MkDocs hook that lays the site out as the repository is, so that one link serves both.

The README is the home page, and the other pages stay in docs/. A source file or a folder that a
page links to becomes a page that shows it.
"""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import event_priority, get_plugin_logger
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[2]
LANGUAGES = {
    ".c": "c",
    ".h": "c",
    ".pxd": "cython",
    ".py": "python",
    ".toml": "toml",
    ".yml": "yaml",
}

_LINK = re.compile(r"\]\(([\w./-]+)[#)]")
_LOADED_FROM_A_HOST = re.compile(r'(?:\bsrc|<link\b[^>]*\bhref)="((?:https?:)?//[^"]*)')

log = get_plugin_logger("layout")


class SourcePage(File):
    """A page under the path of the source that it shows."""

    def is_documentation_page(self) -> bool:
        return True


@event_priority(100)
def on_files(files: Files, config: MkDocsConfig) -> Files:
    def from_root(path: str) -> File:
        return File(path, str(ROOT), config.site_dir, config.use_directory_urls)

    for file in list(files):
        if file.src_dir == config.docs_dir:
            files.remove(file)
            if file.inclusion.is_included():
                files.append(from_root(f"docs/{file.src_uri}"))
    files.append(from_root("README.md"))
    for path in sorted({path for page in files.documentation_pages() for path in _targets(page)}):
        if path not in files.src_uris and (ROOT / path).exists():
            files.append(_source_page(path, config))
    return files


def on_post_page(output: str, page: Page, config: MkDocsConfig) -> None:
    for address in _LOADED_FROM_A_HOST.findall(output):
        log.warning(f"{page.file.src_uri} loads {address}, but the site must stand alone")


def _targets(page: File) -> Iterator[str]:
    for link in _LINK.findall(page.content_string):
        yield posixpath.normpath(posixpath.join(posixpath.dirname(page.src_uri), link))


def _source_page(path: str, config: MkDocsConfig) -> File:
    source = ROOT / path
    if source.is_dir():
        files = sorted([*source.iterdir(), *source.glob("combgen_*/*")])
        inside = [file for file in files if file.suffix in LANGUAGES]
        body = "\n".join(f"## `{file.relative_to(source)}`\n\n{_fenced(file)}" for file in inside)
    else:
        body = _fenced(source)
    page = SourcePage(
        path,
        None,
        config.site_dir,
        config.use_directory_urls,
        dest_uri=f"{path}.html",
        inclusion=InclusionLevel.NOT_IN_NAV,
    )
    page.content_string = f"# `{path}`\n\n{body}"
    return page


def _fenced(file: Path) -> str:
    return f"````{LANGUAGES.get(file.suffix, 'text')}\n{file.read_text('utf-8')}````\n"
