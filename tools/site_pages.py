"""An MkDocs hook: put the files outside docs/ that the manual links to on the site, and mend the links to them."""

import os
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = {"index.md": "README.md", "configuration.md": "config/README.md", "contributing.md": "CONTRIBUTING.md"}
LINK = re.compile(r"(?<=\]\()(?!https?:)[^)#]+")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    pages = [*DOCS.rglob("*.md"), *(ROOT / source for source in PAGES.values())]
    targets = {(page.parent / link).resolve() for page in pages for link in LINK.findall(page.read_text("utf-8"))}
    for path in sorted({*pages, *targets}):
        if not path.is_relative_to(DOCS):
            files.append(File.generated(config, _place(path), content=path.read_bytes()))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    place = page.file.src_uri
    folder = (ROOT / PAGES[place] if place in PAGES else DOCS / place).parent
    return LINK.sub(lambda link: os.path.relpath(_place((folder / link[0]).resolve()), Path(place).parent), markdown)


def _place(path: Path) -> str:
    """Where a file of the project is on the site. One that is no page is shown as text."""
    if path.is_relative_to(DOCS):
        return path.relative_to(DOCS).as_posix()
    source = path.relative_to(ROOT).as_posix()
    return next((place for place, page in PAGES.items() if page == source), f"files/{source}.txt")
