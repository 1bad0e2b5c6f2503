"""diff, check and sample."""

from importlib.resources import files as package_files
from pathlib import Path

from tablegen import proofreading
from tablegen.cli.findings import print_collation
from tablegen.cli.options import (
    AboutOption,
    DecisionsOption,
    EllipsoidOption,
    EncodingOption,
    FacsimileOption,
    Files,
    JsonOption,
    LanguageOption,
    LatitudesOption,
    MethodOption,
    ReportOption,
    TraceOption,
    refuse_options,
)
from tablegen.cli.output import complain, print_json, progress_bar
from tablegen.collate.results import Collation
from tablegen.errors import TablegenError
from tablegen.files import harmless, write_file

__all__ = ["check", "diff", "sample"]


def diff(
    *files: Files,
    book: str | None = None,
    page: str | None = None,
    against: Path | None = None,
    tolerance: int = 0,
    fit: str = "",
    report: ReportOption = None,
    decisions: DecisionsOption = None,
    facsimile: FacsimileOption = None,
    about: AboutOption = None,
    trace: TraceOption = None,
    json: JsonOption = False,
    encoding: EncodingOption = None,
    language: LanguageOption = "en",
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
    tolerance
        Differences of up to so many units in the last place count as agreeing.
    fit
        The book's constants to fit to each page, as NAME or NAME,NAME.
    """
    refuse_options(files)
    with progress_bar("Comparing") as progress:
        result = proofreading.diff(
            *files,
            book=book,
            page=page,
            against=against,
            tolerance=tolerance,
            report=report,
            decisions=decisions,
            facsimile=facsimile,
            encoding=encoding,
            language=language,
            method=method,
            ellipsoid=ellipsoid,
            latitudes=latitudes,
            progress=progress,
            fit=fit,
            trace=trace,
            about=about,
        )
    return _print(result, json)


def check(
    *files: Files,
    report: ReportOption = None,
    decisions: DecisionsOption = None,
    facsimile: FacsimileOption = None,
    about: AboutOption = None,
    trace: TraceOption = None,
    json: JsonOption = False,
    encoding: EncodingOption = None,
    language: LanguageOption = "en",
) -> int:
    """Find suspect cells in any smooth table, by finite differences alone."""
    refuse_options(files)
    with progress_bar("Checking") as progress:
        result = proofreading.check(
            *files,
            report=report,
            encoding=encoding,
            language=language,
            progress=progress,
            decisions=decisions,
            facsimile=facsimile,
            trace=trace,
            about=about,
        )
    return _print(result, json)


def sample(file: Path | None = None, /, *, scan: bool = False) -> None:
    """Write a transcription to try diff on: page 2 of the 1975 book, with its misprints.

    Parameters
    ----------
    file
        Where to write it: by default page2.tsv, or simulated-scan.png.
    scan
        Write a simulated scan to try read on, with one misprint.
    """
    if scan:
        source = package_files("tablegen.proofreading") / "simulated-scan.png"
    else:
        source = package_files("tablegen.books.gk1975") / "page2.tsv"
    file, data = file or Path(source.name), source.read_bytes()
    if file.exists() and (not file.is_file() or file.read_bytes() != data):
        raise TablegenError(f"{file} is already there; give another name, or delete it")
    write_file(file, data)
    print(harmless(str(file)))


def _print(result: Collation, json: bool) -> int:
    if json:
        print_json(result.data())
    else:
        print_collation(result)
        for path in result.written:
            print(harmless(str(path)))
    for message in (*result.notes, *result.errors):
        complain(message)
    return result.status
