"""diff, check and sample."""

from collections.abc import Sequence
from importlib.resources import files as package_files
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from tablegen import proofreading
from tablegen.cli.findings import print_collation
from tablegen.cli.options import (
    EllipsoidOption,
    JsonOption,
    LanguageOption,
    LatitudesOption,
    MethodOption,
)
from tablegen.cli.output import complain, print_json, progress_bar
from tablegen.collate.results import Collation
from tablegen.errors import TablegenError
from tablegen.files import harmless, write_file

__all__ = ["check", "diff", "sample"]

Files = Annotated[
    str,
    Parameter(
        allow_leading_hyphen=True,
        help="Transcriptions or scans, folders of them, wildcards, or - for standard input.",
    ),
]
ReportOption = Annotated[
    Path | None,
    Parameter(help="A folder for the HTML report, the findings as CSV and the errata slip."),
]
EncodingOption = Annotated[
    str | None, Parameter(help="The encoding of text files, such as gbk or cp1251.")
]


def diff(
    *files: Files,
    book: str | None = None,
    page: str | None = None,
    against: Path | None = None,
    tolerance: int = 0,
    report: ReportOption = None,
    decisions: Path | None = None,
    facsimile: Path | None = None,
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
    decisions
        The file that was saved from the report, after reviewing the scans in it.
    facsimile
        A PDF file for the scans themselves, made searchable and with their findings marked.
    """
    _refuse_options(files)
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
        )
    return _print(result, json)


def check(
    *files: Files,
    report: ReportOption = None,
    json: JsonOption = False,
    encoding: EncodingOption = None,
    language: LanguageOption = "en",
) -> int:
    """Find suspect cells in any smooth table, by finite differences alone."""
    _refuse_options(files)
    with progress_bar("Checking") as progress:
        result = proofreading.check(
            *files, report=report, encoding=encoding, language=language, progress=progress
        )
    return _print(result, json)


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


def _refuse_options(files: Sequence[str]) -> None:
    """Since - names standard input, a mistyped option arrives among the files."""
    for name in files:
        if name.startswith("-") and name != "-" and not Path(name).exists():
            raise TablegenError(f"unknown option {name}; --help lists the options")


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
