"""x, y and the convergence at the corners of the 1:25 000 sheets, band by band."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from tablegen.angles import DEGREE, MINUTE
from tablegen.arithmetic import Exact, Real, per_precision
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.gauss_kruger import GridPoint, exact_mapping
from tablegen.geodesy.series import series_at
from tablegen.tabulation.arguments import Argument, angle_steps, batches
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.cells import DMS, GROUPED, Notation
from tablegen.tabulation.tables import Panel, Table
from tablegen.tabulation.tabulate import across

__all__ = [
    "B_STEP_ARCSEC",
    "L_LIMIT_ARCSEC",
    "L_STEP_ARCSEC",
    "convergence_tables",
    "coordinate_tables",
    "mapped",
]

B_STEP_ARCSEC = 5 * MINUTE
L_STEP_ARCSEC = 450
L_LIMIT_ARCSEC = 7 * DEGREE // 2


@dataclass(frozen=True)
class _Quantity:
    name: str
    title: str
    decimals: int
    notation: Notation


_X = _Quantity("x", "纵坐标X", 1, Notation(grouped=True, kept_digits=6))
_Y = _Quantity("y", "横坐标Y", 1, GROUPED)
_GAMMA = _Quantity("convergence", "子午线收敛角γ", 0, DMS)


@per_precision(512)
def _exact_point(ellipsoid: Ellipsoid, B_arcsec: Exact, l_arcsec: Exact) -> GridPoint:
    return exact_mapping(ellipsoid).forward(B_arcsec, l_arcsec)


def mapped(edition: Edition, name: str) -> Callable[[Exact, Exact], Real]:
    """x, y, convergence or scale as a function of B and l, by the edition's method."""
    if edition.method == "exact":
        field = "convergence_arcsec" if name == "convergence" else name
        return lambda B, l: getattr(_exact_point(edition.ellipsoid, B, l), field)
    return lambda B, l: getattr(series_at(edition.ellipsoid, B), name)(l)


def _heads() -> list[Argument]:
    """The original writes no leading zeros: 0°7′30″."""
    return [
        Argument(l.value, l.label, f"{l.value // DEGREE}°{l.value // MINUTE % 60}′{l.value % 60}″")
        for l in angle_steps(0, L_LIMIT_ARCSEC, L_STEP_ARCSEC)
    ]


def _bands(
    edition: Edition, latitudes: tuple[int, int], quantities: Sequence[_Quantity]
) -> Iterator[Section]:
    south, north = latitudes
    runs = batches(_heads(), 5, overlap=True)
    facing = [
        (
            q.title,
            Table(q.name, "B_arcsec", "纬度 $B$", block=6, both_sides=True),
            across("l_arcsec", run, mapped(edition, q.name), q.decimals, q.notation, "经差 ± $l$"),
        )
        for run in runs
        for q in quantities
    ]
    for edge in range(south // 4 * 4, north, 4):
        low, high = max(edge, south), min(edge + 4, north)
        band = chr(ord("A") + edge // 4)
        rows = angle_steps(low * DEGREE, high * DEGREE, B_STEP_ARCSEC)
        pages = [
            Page([[Panel(table, rows, columns)]], title=title, corner=f"区{band}")
            for title, table, columns in facing
        ]
        yield Section(f"区 {band}", pages, f"{low}°–{high}°", level=2)


def coordinate_tables(edition: Edition, latitudes: tuple[int, int]) -> list[Section]:
    half_title = Page(half_title=["坐 标 表", "X 及 Y"])
    part = Section("$x$ 及 $y$ 坐标表", [half_title], gloss("Coordinates"))
    return [part, *_bands(edition, latitudes, [_X, _Y])]


def convergence_tables(edition: Edition, latitudes: tuple[int, int]) -> list[Section]:
    title = "子午线收敛角表"
    part = Section(title, [Page(half_title=[title])], gloss("Meridian convergence"))
    return [part, *_bands(edition, latitudes, [_GAMMA])]
