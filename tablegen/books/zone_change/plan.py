"""What an edition of the book covers, and where its examples lie."""

from fractions import Fraction

from tablegen.angles import DEGREE, MINUTE
from tablegen.books.edition import Edition

__all__ = [
    "CHART_LATITUDE",
    "LATITUDES",
    "PAPERS_POINT",
    "SIGMA_LATITUDE",
    "example_latitude",
    "latitudes",
]

LATITUDES = (0, 56)
CHART_LATITUDE = 32 * DEGREE + 55 * MINUTE
"""B_m of the auxiliary-point paper's figure 12."""
SIGMA_LATITUDE = 35 * DEGREE + 20 * MINUTE
PAPERS_POINT = Fraction("3914512.670"), Fraction("227318.949")
"""x₁ and y₁ of the 1956 example, which lies on that parallel at l = 2°30′."""


def latitudes(edition: Edition) -> tuple[int, int]:
    return edition.latitudes or LATITUDES


def example_latitude(edition: Edition, papers_arcsec: int = CHART_LATITUDE) -> int:
    """The paper's latitude if the edition has it; else the same minutes in a middle degree."""
    south, north = latitudes(edition)
    if south * DEGREE <= papers_arcsec <= north * DEGREE:
        return papers_arcsec
    return (south + north) // 2 * DEGREE + papers_arcsec % DEGREE
