"""diff, check and sample."""

import functools
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib.resources import files as package_files
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.cli.editions import OtherEditions
from tablegen.cli.findings import print_collation
from tablegen.cli.options import EllipsoidOption, JsonOption, LatitudesOption, MethodOption
from tablegen.cli.output import complain, harmless, print_json, progress_bar
from tablegen.cli.sources import find_sources
from tablegen.collate.match.library import Library
from tablegen.collate.match.lines import document_lines
from tablegen.collate.read.grid import grid_book
from tablegen.collate.report.folder import check_report_folder
from tablegen.collate.results import Collation
from tablegen.collate.scan import diff_scans
from tablegen.collate.transcriptions import diff_document
from tablegen.errors import TablegenError
from tablegen.files import write_file
from tablegen.memory import rare_collections
from tablegen.reading import Document, Limits, read_document

__all__ = ["check", "diff", "sample"]

Files = Annotated[
    str,
    Parameter(
        allow_leading_hyphen=True,
        help="Transcriptions or scans, folders of them, or - for standard input.",
    ),
]
ReportOption = Annotated[
    Path | None,
    Parameter(help="A folder for the HTML report, the findings as CSV and the errata slip."),
]

_LIMITS = Limits(lines=400_000, words=3_000_000)
"""Over ten times the largest book."""


def diff(
    *files: Files,
    book: str | None = None,
    page: str | None = None,
    against: Path | None = None,
    report: ReportOption = None,
    json: JsonOption = False,
    method: MethodOption = "formula",
    ellipsoid: EllipsoidOption = "Krasovsky",
    latitudes: LatitudesOption = None,
) -> int:
    """Find the misprints in transcribed or scanned pages.

    Parameters
    ----------
    book
        Search only this book: a name, or a Python file that defines one.
    page
        Search only the page with this number.
    against
        A CSV file or workbook of expected values, for a table of any other book.
    """
    edition = Edition.parse(method, ellipsoid, latitudes)
    if against and (book or edition != Edition()):
        raise TablegenError(
            "--against gives the expected values itself; "
            "leave out --book, --method, --ellipsoid and --latitudes"
        )
    folios = [page] if page else []
    if against:
        library = Library([grid_book(read_document(against, _LIMITS))], folios)
        rivals = companions = None
    else:
        names = [book] if book else list(BOOK_NAMES)
        identities = {name: repr(edition) for name in names if name in BOOK_NAMES}
        library = Library([open_book(name, edition) for name in names], folios, identities)
        others = OtherEditions(book, edition)
        rivals, companions = others.by_ellipsoid, others.by_latitude
    read = functools.partial(diff_document, library=library, rivals=rivals, companions=companions)
    with tempfile.TemporaryDirectory(prefix="tablegen-") as folder:

        def read_scans(names: Sequence[str]) -> Collation:
            pictures = Path(folder) if report else None
            with progress_bar("Reading scans") as progress:
                return diff_scans(names, library, rivals, pictures=pictures, progress=progress)

        return _finish(_collate(files, read, read_scans, report, against), report, json)


def check(*files: Files, report: ReportOption = None, json: JsonOption = False) -> int:
    """Find suspect cells in any smooth table, by finite differences alone."""
    from tablegen.collate.differences.check import check_lines

    def read(document: Document) -> Collation:
        return check_lines(document_lines(document), document.name)

    def refuse(names: Sequence[str]) -> Collation:
        advice = "check needs a transcription; 'tablegen diff --report DIR' writes one from a scan"
        return Collation(errors=[f"{name}: {advice}" for name in names])

    result = _collate(files, read, refuse, report)
    return _finish(replace(result, by_differences=True), report, json)


def sample(file: Path = Path("page2.tsv"), /) -> None:
    """Write a transcription to try diff on: page 2 of the 1975 book, with its misprints.

    Parameters
    ----------
    file
        Where to write it.
    """
    data = package_files("tablegen.books.gk1975").joinpath("page2.tsv").read_bytes()
    if file.exists() and (not file.is_file() or file.read_bytes() != data):
        raise TablegenError(f"{file} is already there; give another name, or delete it")
    write_file(file, data)
    print(harmless(str(file)))


def _collate(
    files: Sequence[str],
    read: Callable[[Document], Collation],
    read_scans: Callable[[Sequence[str]], Collation],
    report: Path | None,
    grid: Path | None = None,
) -> Collation:
    texts, scans, errors = find_sources(files, grid)
    if report:
        inputs = [*texts, *scans, *[str(grid)] * bool(grid)]
        check_report_folder(report, inputs, has_scans=bool(scans))
    result = Collation(errors=errors)
    with progress_bar("Comparing") as progress, rare_collections():
        for done, name in enumerate(texts):
            progress(done, len(texts))
            try:
                result.extend(read(read_document(name, _LIMITS)))
            except TablegenError as error:
                result.errors.append(str(error))
    if scans:
        result.extend(read_scans(scans))
    return result


def _finish(result: Collation, report: Path | None, json: bool) -> int:
    if json:
        print_json(result.data())
    else:
        print_collation(result)
    for error in result.errors:
        complain(error)
    if report and result.pages:
        from tablegen.collate.report.html import write_report

        written = write_report(result, report)
        if not json:
            print(harmless("\n".join(map(str, written))))
    return result.status
