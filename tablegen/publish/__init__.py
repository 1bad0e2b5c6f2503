"""Building books into a folder that is also a web site."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from tablegen.books import BOOK_NAMES
from tablegen.errors import TablegenError
from tablegen.files import making
from tablegen.language import in_language, parse_language
from tablegen.publish.job import Job, parse_formats, parse_paper
from tablegen.publish.selection import select_pages
from tablegen.publish.shelf import shelve
from tablegen.publish.staging import Staging
from tablegen.publish.workers import run_jobs
from tablegen.typeset.pango import missing_pango

__all__ = ["build"]

_MOST_PAGES = 5000


def build(
    *books: str | os.PathLike[str],
    out: str | os.PathLike[str] = "output",
    formats: str = "pdf,html,csv",
    pages: str | None = None,
    paper: str = "book",
    method: str = "formula",
    ellipsoid: str = "Krasovsky",
    latitudes: str | None = None,
    language: str = "en",
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Path]:
    """Typeset books into `out`, as the command does, and return the main files written.

    A book is a name or the path of a Python file; with none, all the built-in books are made.
    `progress` is called with the pages done and their total. Without Pango, the other formats are
    written before the error is raised.
    """
    choices = parse_formats(formats), pages, parse_paper(paper), method, ellipsoid, latitudes
    sources = dict.fromkeys(os.fspath(book) for book in books) or BOOK_NAMES
    jobs = [Job(source, *choices, parse_language(language)) for source in sources]
    if pages is not None:
        folios = select_pages(pages, [job.book for job in jobs])
        jobs = [replace(job, folios=some) for job, some in zip(jobs, folios, strict=True) if some]
    names = [job.book.name for job in jobs]
    folded = [name.casefold() for name in names]  # As Windows and macOS compare folders' names.
    if twice := [name for name in names if folded.count(name.casefold()) > 1]:
        raise TablegenError(f"two of the books are named {twice[0]}; rename one")
    if (count := sum(len(job.selected) for job in jobs)) > _MOST_PAGES:
        raise TablegenError(
            f"the build has {count} pages, past the limit of {_MOST_PAGES}; use --pages"
        )
    with in_language(language), making(Path(out)), Staging(Path(out)) as staging:
        run_jobs(jobs, staging.new, progress)
        written = shelve(staging, names)
    index = Path(out, "index.html")
    if "pdf" in jobs[0].formats and not all("pdf" in book["formats"] for book in written):
        raise TablegenError(f"wrote all but the PDFs; see {index}. {missing_pango()}")
    return [index, *(Path(out, job.book.name, path) for job in jobs for path in job.main_files)]
