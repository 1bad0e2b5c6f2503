"""Options that several commands share."""

from typing import Annotated

from cyclopts import Parameter

from tablegen.books.edition import METHODS
from tablegen.geodesy.ellipsoid import ELLIPSOID_NAMES

__all__ = ["EllipsoidOption", "JsonOption", "LanguageOption", "LatitudesOption", "MethodOption"]

MethodOption = Annotated[str, Parameter(help=f"How entries are computed: {', '.join(METHODS)}.")]
EllipsoidOption = Annotated[str, Parameter(help=f"{', '.join(ELLIPSOID_NAMES)}, or A,INVERSE_F.")]
LatitudesOption = Annotated[
    str | None, Parameter(help="Whole degrees, as in 0-16, for a companion volume.")
]
LanguageOption = Annotated[
    str, Parameter(help="The language of the pages written: en, or zh for Chinese.")
]
JsonOption = Annotated[bool, Parameter(name="--json", help="Write the result as JSON.")]
