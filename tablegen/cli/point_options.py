"""The options that the computing commands share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from tablegen.books import Edition
from tablegen.cli.options import EllipsoidOption, JsonOption, LatitudesOption
from tablegen.errors import TablegenError

__all__ = [
    "FORM_SUFFIXES",
    "FalseEastingOption",
    "ListOptions",
    "MeridianOption",
    "Output",
    "PackedOption",
    "VolumeOptions",
    "ZoneWidthOption",
]

PackedOption = Annotated[bool, Parameter(help="Read 21.5942 as 21°59′42″.")]
MeridianOption = Annotated[str | None, Parameter(help="The longitude of the central meridian.")]
ZoneWidthOption = Annotated[int | None, Parameter(help="3 or 6 degrees.")]
FalseEastingOption = Annotated[
    str | None, Parameter(help="y has no prefix, and includes so many metres: 500000 or 0.")
]

FORM_SUFFIXES = (".html", ".pdf", ".txt")


@Parameter(name="*")
@dataclass(frozen=True)
class VolumeOptions:
    ellipsoid: EllipsoidOption = "Krasovsky"
    latitudes: LatitudesOption = None

    def parsed(self) -> dict[str, Any]:
        """As keywords, read once for all the rows of a list."""
        edition = Edition.parse("formula", self.ellipsoid, self.latitudes)
        return {"ellipsoid": edition.ellipsoid, "latitudes": edition.latitudes}


@Parameter(name="*")
@dataclass(frozen=True)
class ListOptions:
    file: Annotated[
        Path | None,
        Parameter(
            help="A list of points (text, CSV or workbook; - for standard input). Writes CSV.",
            allow_leading_hyphen=True,
        ),
    ] = None
    columns: Annotated[
        str | None, Parameter(help="The file's two columns, by heading or number, as in 3,2.")
    ] = None


@Parameter(name="*")
@dataclass(frozen=True)
class Output:
    json: JsonOption = False
    worksheet: Annotated[bool, Parameter(help="Show the book's computing form.")] = False
    out: Annotated[
        Path | None,
        Parameter(help="Write the form to this .html, .pdf or .txt file; with --file, the CSV."),
    ] = None

    @property
    def wants_worksheet(self) -> bool:
        return self.worksheet or self.out is not None

    def check_form(self) -> None:
        if self.out and self.out.suffix.lower() not in FORM_SUFFIXES:
            raise TablegenError(
                f"cannot write a form as '{self.out}'; end its name with {', '.join(FORM_SUFFIXES)}"
            )
