"""What an edition of the book covers, and where its examples lie."""

from tablegen.angles import DEGREE, MINUTE
from tablegen.books.edition import Edition

__all__ = ["CHART_LATITUDE", "LATITUDES", "example_latitude", "latitudes"]

LATITUDES = (0, 56)
CHART_LATITUDE = 32 * DEGREE + 55 * MINUTE
"""B_m of the auxiliary-point paper's figure 12."""


def latitudes(edition: Edition) -> tuple[int, int]:
    return edition.latitudes or LATITUDES


def example_latitude(edition: Edition, papers_arcsec: int = CHART_LATITUDE) -> int:
    """The paper's latitude if the edition has it; else the same minutes in a middle degree."""
    south, north = latitudes(edition)
    if south * DEGREE <= papers_arcsec <= north * DEGREE:
        return papers_arcsec
    return (south + north) // 2 * DEGREE + papers_arcsec % DEGREE
