"""Writes one book's files, and the manifest that lists them."""

import io
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from tablegen.language import in_language
from tablegen.memory import rare_collections
from tablegen.publish.job import Job
from tablegen.publish.shelf import PREVIEW, write_manifest
from tablegen.tabulation.book import Page
from tablegen.typeset.csv_tables import csv_files
from tablegen.typeset.pango import load_weasyprint, missing_pango
from tablegen.typeset.pdf import book_pdf
from tablegen.typeset.press import printing
from tablegen.typeset.web import WebEdition

__all__ = ["write_volume"]

_PREVIEW_SCALE = 0.9


def write_volume(job: Job, folder: Path, step: Callable[[], None]) -> None:
    """Into `folder`. Without Pango the PDF is left out, unless nothing else is wanted.

    `step` is called twice for each page: once computed, and once printed.
    """
    with rare_collections(), in_language(job.language):
        if job.formats == ["pdf"]:
            load_weasyprint()
        for page in job.selected:
            for panel in page.panels:
                _ = panel.cells
            step()
        folder.mkdir()
        book = job.book
        titles = {"title": book.title, "english": book.english, "subtitles": list(book.subtitles)}
        titles["summary"] = book.summary
        formats = _write_formats(job, folder, step)
        write_manifest(folder, {"name": book.name, **titles, **job.edition, "formats": formats})


def _write_formats(job: Job, folder: Path, step: Callable[[], None]) -> dict[str, Any]:
    book, pages = job.book, job.selected
    formats = {}

    def write(name: str, files: Mapping[str, str | bytes], **more: Any) -> None:
        for path, content in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content.encode() if isinstance(content, str) else content)
        formats[name] = {**job.edition, "files": list(files), **more}

    tables = csv_files(pages) if {"csv", "pdf"} & set(job.formats) else {}
    if "csv" in job.formats:
        write("csv", {f"csv/{name}": text for name, text in tables.items()})
    if "pdf" in job.formats and not missing_pango():
        pdf = book_pdf(book, pages if job.pages else None, job.paper, tables, step)
        write("pdf", {f"{book.name}.pdf": pdf, PREVIEW: _preview(pdf, pages)})
    if "html" in job.formats:
        web = WebEdition(book, pages)
        errata = (web.place(s) for s in book.contents if s.errata)
        write("html", web.files(), jumps=web.jumps(), errata=next(errata, None))
    return formats


def _preview(pdf: bytes, pages: list[Page]) -> bytes:
    """A picture of the first page of tables."""
    import pypdfium2

    first = next((index for index, page in enumerate(pages) if page.stacks), 0)
    picture = io.BytesIO()
    with printing(), pypdfium2.PdfDocument(pdf) as document:
        page = document[len(document) - len(pages) + first]
        page.render(_PREVIEW_SCALE, grayscale=True).to_pil().save(picture, "PNG")
    return picture.getvalue()
