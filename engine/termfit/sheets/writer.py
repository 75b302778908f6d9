"""Workbook files."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from termfit.base.garbage import no_collection
from termfit.base.progress import announce
from termfit.base.version import VERSION
from termfit.sheets.drawing import draw_pages
from termfit.sheets.output import replacing
from termfit.sheets.page import Page
from termfit.sheets.quick import QuickBook


def write_workbook(
    pages: Sequence[Page], path: Path | str, provenance: str = "", inputs: Iterable[Path] = ()
) -> None:
    """A sheet for each page. The file is written whole or not at all, and never over an input."""
    with replacing(Path(path), inputs) as temporary, no_collection():
        content = io.BytesIO()
        book = QuickBook(content, {"strings_to_formulas": False, "strings_to_urls": False})
        book.set_properties({"title": pages[0].title, "comments": f"Written by termfit {VERSION}"})
        draw_pages(book, pages, provenance)
        announce("Saving the workbook")
        book.close()
        temporary.write_bytes(content.getbuffer())
