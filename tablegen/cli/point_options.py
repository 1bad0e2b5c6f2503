"""The options that the computing commands share."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ParamSpec, TypeVar

from cyclopts import Parameter

from tablegen.cli.options import JsonOption, LanguageOption, LatitudesOption
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.geodesy.ellipsoid import ELLIPSOID_NAMES
from tablegen.language import in_language

__all__ = [
    "FORM_SUFFIXES",
    "ConeOptions",
    "GridOptions",
    "LineOptions",
    "ListOptions",
    "Output",
    "ZoneOptions",
    "in_output_language",
]

P = ParamSpec("P")
T = TypeVar("T")

FORM_SUFFIXES = (".html", ".pdf", ".txt")

_Ellipsoid = Annotated[
    str | None,
    Parameter(
        help=f"{', '.join(ELLIPSOID_NAMES)}, or A,INVERSE_F. "
        "Otherwise the one that the --file names, or Krasovsky."
    ),
]
_Packed = Annotated[
    bool | None,
    Parameter(help="Read 21.5942 as 21°59′42″, or else as degrees.", negative="--no-packed"),
]
_Meridian = Annotated[str | None, Parameter(help="The longitude of the zone's central meridian.")]
_ZoneWidth = Annotated[int | None, Parameter(help="3 or 6 degrees.")]
_FalseEasting = Annotated[
    str | None, Parameter(help="y has no prefix, and includes so many metres: 500000 or 0.")
]


@dataclass(frozen=True)
class _Options:
    """Each command takes the subclass that has just the options that apply to it."""

    ellipsoid: _Ellipsoid = None
    zone_width: _ZoneWidth = None

    def settings(self) -> Settings:
        """Read once, so that a bad option is one error, and not one for every row of a list."""
        return Settings.parse(**vars(self))

    def keywords(self) -> dict[str, Any]:
        """Those that were given, for a function of the library."""
        return {name: value for name, value in vars(self).items() if value is not None}


@Parameter(name="*")
@dataclass(frozen=True)
class ZoneOptions(_Options):
    meridian: _Meridian = None
    packed: _Packed = None
    latitudes: LatitudesOption = None


@Parameter(name="*")
@dataclass(frozen=True)
class GridOptions(ZoneOptions):
    false_easting: _FalseEasting = None


@Parameter(name="*")
@dataclass(frozen=True)
class LineOptions(_Options):
    false_easting: _FalseEasting = None
    latitudes: LatitudesOption = None


@Parameter(name="*")
@dataclass(frozen=True)
class ConeOptions(_Options):
    meridian: _Meridian = None
    false_easting: _FalseEasting = None
    packed: _Packed = None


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
    encoding: Annotated[
        str | None, Parameter(help="The file's encoding, as in gbk or cp1251; otherwise found.")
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
    language: LanguageOption = "en"

    @property
    def wants_worksheet(self) -> bool:
        return self.worksheet or self.out is not None

    def check_form(self) -> None:
        if self.out and self.out.suffix.lower() not in FORM_SUFFIXES:
            raise TablegenError(
                f"cannot write a form as '{self.out}'; end its name with {', '.join(FORM_SUFFIXES)}"
            )


def in_output_language(command: Callable[P, T]) -> Callable[P, T]:
    """A form is worded as it is computed, so the whole command runs in its --language."""

    @functools.wraps(command)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        output = kwargs.get("output")
        with in_language(output.language if isinstance(output, Output) else "en"):
            return command(*args, **kwargs)

    return run
