"""Writes one book's files, and the manifest that lists them."""

import io
import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from tablegen.memory import rare_collections
from tablegen.publish.job import Job
from tablegen.publish.shelf import MANIFEST, read_manifest
from tablegen.tabulation.book import Page
from tablegen.typeset.csv_tables import csv_files
from tablegen.typeset.pdf import book_pdf
from tablegen.typeset.web import WebEdition, with_downloads

__all__ = ["write_volume"]

_PREVIEW_SCALE = 0.9


@rare_collections()
def write_volume(job: Job, folder: Path, earlier: Path, step: Callable[[], None]) -> None:
    """Into `folder`. Formats that the job leaves out stay listed as the `earlier` folder has them.

    `step` is called twice for each page: once computed, and once printed.
    """
    book, pages = job.book, job.selected
    for page in pages:
        for panel in page.panels:
            _ = panel.cells
        step()
    formats: dict[str, Any] = (read_manifest(earlier) or {"formats": {}})["formats"]
    folder.mkdir(exist_ok=True)

    def write(name: str, files: Mapping[str, str | bytes], **more: Any) -> None:
        for path, content in files.items():
            (folder / path).parent.mkdir(parents=True, exist_ok=True)
            (folder / path).write_bytes(content.encode() if isinstance(content, str) else content)
        formats[name] = {"edition": job.edition, "files": list(files), **more}

    tables = csv_files(pages) if {"csv", "pdf"} & set(job.formats) else {}
    if "csv" in job.formats:
        write("csv", {f"csv/{name}": text for name, text in tables.items()})
    if "pdf" in job.formats:
        pdf = book_pdf(book, pages if job.pages else None, job.paper, tables, step)
        write("pdf", {f"{book.name}.pdf": pdf, "preview.png": _preview(pdf, pages)})
    if "html" in job.formats:
        web = WebEdition(book, pages)
        files = web.files(_downloads(formats, job.edition))
        errata = (web.place(s) for s in book.contents if s.errata)
        write("html", files, jumps=web.jumps(), errata=next(errata, None))
    elif "html" in formats:
        downloads = _downloads(formats, formats["html"]["edition"])
        index = with_downloads((earlier / "index.html").read_bytes(), downloads)
        (folder / "index.html").write_bytes(index)

    manifest = {
        "format": 1,
        "name": book.name,
        "title": book.title,
        "english": book.english,
        "subtitles": list(book.subtitles),
        "edition": job.edition,
        "formats": formats,
    }
    (folder / MANIFEST).write_bytes(
        json.dumps(manifest, ensure_ascii=False, sort_keys=True).encode()
    )


def _downloads(formats: Mapping[str, Any], edition: str) -> list[str]:
    """The PDF and CSV files that hold the same figures as HTML of this edition."""
    same = [formats[n] for n in ("pdf", "csv") if formats.get(n, {}).get("edition") == edition]
    return [path for entry in same for path in entry["files"] if path != "preview.png"]


def _preview(pdf: bytes, pages: list[Page]) -> bytes:
    """A picture of the first page of tables."""
    import pypdfium2

    document = pypdfium2.PdfDocument(pdf)
    first = next((index for index, page in enumerate(pages) if page.stacks), 0)
    page = document[len(document) - len(pages) + first]
    picture = io.BytesIO()
    page.render(_PREVIEW_SCALE, grayscale=True).to_pil().save(picture, "PNG")
    document.close()
    return picture.getvalue()
