"""build, list and show."""

from pathlib import Path

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.cli.options import EllipsoidOption, LanguageOption, LatitudesOption, MethodOption
from tablegen.cli.output import harmless, progress_bar
from tablegen.tabulation.book import Book
from tablegen.tabulation.markup import plain
from tablegen.typeset.text import aligned, page_text

__all__ = ["build", "list_books", "show"]


def build(
    *books: str,
    out: Path = Path("output"),
    format: str = "pdf,html,csv",
    pages: str | None = None,
    paper: str = "book",
    method: MethodOption = "formula",
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
    language: LanguageOption = "en",
) -> None:
    """Typeset books as PDF, HTML and CSV.

    Parameters
    ----------
    books
        Names from 'tablegen list', or Python files that define a book. All the built-in books
        if none is given.
    out
        The folder to write to.
    format
        Any of pdf, html and csv, with commas between.
    pages
        Only these pages, as in 2-15,144.
    paper
        book (185 × 260 mm), or a4 or letter with crop marks.
    """
    from tablegen import publish

    with progress_bar("Building") as progress:
        written = publish.build(
            *books,
            out=out,
            formats=format,
            pages=pages,
            paper=paper,
            method=method,
            ellipsoid=ellipsoid,
            latitudes=latitudes,
            language=language,
            progress=progress,
        )
    for path in written:
        print(harmless(str(path)))


def list_books(
    book: str | None = None,
    /,
    *,
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
) -> None:
    """List the books, or one book's tables with their pages.

    Parameters
    ----------
    book
        A book's name, or a Python file that defines one.
    """
    edition = Edition.parse("formula", ellipsoid, latitudes)
    if book is None:
        rows = [_summary(open_book(name, edition)) for name in BOOK_NAMES]
    else:
        rows = _contents(open_book(book, edition))
    print(harmless("\n".join(aligned(rows))))


def _summary(book: Book) -> list[str]:
    return [book.name, f"{book.pages[-1].folio} pages", plain(book.title), plain(book.english)]


def _contents(book: Book) -> list[list[str]]:
    rows = []
    for section in book.contents:
        printed = [page for page in section.pages if not page.is_blank]
        folios = dict.fromkeys([section.folio, *(page.folio for page in printed[-1:])])
        tables = dict.fromkeys(panel.table.name for page in printed for panel in page.panels)
        title = "  " * (section.level - 1) + plain(f"{section.title}  {section.english}")
        rows.append(["–".join(folios), title.rstrip(), ", ".join(tables)])
    return rows


def show(
    book: str,
    page: str,
    /,
    *,
    tsv: bool = False,
    method: MethodOption = "formula",
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
) -> None:
    """Print one page as the book has it.

    Parameters
    ----------
    book
        A book's name, or a Python file that defines one.
    page
        The original's page number.
    tsv
        Write a transcription with tabs, which diff reads back.
    """
    found = open_book(book, Edition.parse(method, ellipsoid, latitudes)).page(page)
    print(harmless(page_text(found, tabs=tsv)), end="")
