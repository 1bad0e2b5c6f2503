"""Options that several commands share."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from tablegen.books.edition import METHODS
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import ELLIPSOID_NAMES

__all__ = [
    "AboutOption",
    "DecisionsOption",
    "EllipsoidOption",
    "EncodingOption",
    "FacsimileOption",
    "Files",
    "JsonOption",
    "LanguageOption",
    "LatitudesOption",
    "MethodOption",
    "ReportOption",
    "TraceOption",
    "refuse_options",
]

MethodOption = Annotated[str, Parameter(help=f"How entries are computed: {', '.join(METHODS)}.")]
EllipsoidOption = Annotated[str, Parameter(help=f"{', '.join(ELLIPSOID_NAMES)}, or A,INVERSE_F.")]
LatitudesOption = Annotated[
    str | None, Parameter(help="Whole degrees, as in 0-16, for a companion volume.")
]
LanguageOption = Annotated[
    str, Parameter(help="The language of the pages written: en, or zh for Chinese.")
]
JsonOption = Annotated[bool, Parameter(name="--json", help="Write the result as JSON.")]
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
DecisionsOption = Annotated[
    Path | None,
    Parameter(help="The file that was saved from the report, after reviewing the scans in it."),
]
FacsimileOption = Annotated[
    Path | None,
    Parameter(help="A PDF file for the scans themselves, searchable and with findings marked."),
]
TraceOption = Annotated[
    Path | None, Parameter(help="A folder for what each stage saw, as pictures and text.")
]
AboutOption = Annotated[
    Path | None, Parameter(help="A TOML file that names the work, the copy and the collator.")
]


def refuse_options(files: Sequence[str]) -> None:
    """Refuse a mistyped option, which arrives among the files since - names standard input."""
    for name in files:
        if name.startswith("-") and name != "-" and not Path(name).exists():
            raise TablegenError(f"unknown option {name}; --help lists the options")
