"""The reductions of a line by (9) and (10): the lower half of example 3's first form."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.arithmetic import Exact, rounded
from tablegen.books.edition import Edition
from tablegen.books.forms import Reading, against_exact, heads_of_1959, number, units
from tablegen.books.gk1959.volume import Volume, open_volume
from tablegen.geodesy import reductions
from tablegen.geodesy.reductions import Point
from tablegen.language import N_, _
from tablegen.tabulation.worksheet import Form, Line, Worksheet

__all__ = [
    "Row",
    "Written",
    "fill",
    "reduce_by_tables",
    "reduce_line",
    "reduction_rows",
    "side_name",
]

_TITLES = {
    1: N_("Reductions of the first order"),
    2: N_("Reductions of the second order"),
    3: N_("Reductions of the third order"),
}


class Row(NamedTuple):
    """A line of a blank form."""

    step: int | None
    key: str
    label: str
    ruled: bool = False


class Written(NamedTuple):
    """A figure put on a form, with the pages that it was read from."""

    figure: str
    pages: Sequence[int] = ()


def side_name(start: str, end: str) -> str:
    return _("{start} to {end}").format(start=start, end=end)


def fill(title: str, rows: Iterable[Row], columns: Mapping[str, Mapping[str, Written]]) -> Form:
    """The form with its columns filled in, less the lines that none of them uses."""
    lines = []
    for step, key, label, ruled in rows:
        written = [column.get(key, Written("")) for column in columns.values()]
        if any(figure for figure, _pages in written):
            pages = sorted({page for _figure, some in written for page in some})
            lines.append(
                Line(key, label, [figure for figure, _pages in written], step, pages, ruled)
            )
    return Form(title, list(columns), lines, heads_of_1959())


_ROWS = (
    Row(18, "x_m", "$x_m$ (km)"),
    Row(20, "f", "$f$"),
    Row(21, "f_prime", "$f$ ′"),
    Row(19, "y_m", "$y_m$ (km)", ruled=True),
    Row(27, "sixth", "$Δy$/6 (km)"),
    Row(24, "III_delta", "−III$_δ$"),
    Row(28, "f_delta_x", "$f Δx$ (km)"),
    Row(29, "sigma_1", "$σ_1 = y_m − Δy$/6 − III$_δ$"),
    Row(30, "sigma_2", "$σ_2 = y_m + Δy$/6 − III$_δ$"),
    Row(31, "main_12", "$δ′_{12} = −f Δx σ_1$", ruled=True),
    Row(26, "minus_Delta", "−Δ"),
    Row(33, "delta_12", "$δ_{12}$"),
    Row(32, "main_21", "$δ′_{21} = f Δx σ_2$", ruled=True),
    Row(25, "plus_Delta", "+Δ"),
    Row(34, "delta_21", "$δ_{21}$"),
    Row(35, "y_m2", "$y_m^2$", ruled=True),
    Row(22, "II_s", "II$_s$"),
    Row(23, "III_s", "−III$_s$"),
    Row(36, "sigma_3", "$σ_3$"),
    Row(37, "log_ratio", "$10^8$(log $d$ − log $S$)"),
)
_DISTANCE_KEYS = ("f_prime", "y_m2", "II_s", "III_s", "sigma_3", "log_ratio")
_DROPPED = {
    1: (),
    2: ("III_delta", "III_s", "minus_Delta", "plus_Delta", "main_12", "main_21"),
    3: ("III_delta", "III_s", "minus_Delta", "plus_Delta", "main_12", "main_21", "sixth", "II_s"),
}
_NOTHING = Reading(Fraction(0), ())


def reduction_rows(order: int) -> list[Row]:
    """The blank form, whose labels name only the terms that this order keeps."""

    def row_for(row: Row) -> Row:
        if order == 1:
            return row
        label = row.label.removesuffix(" − III$_δ$") if "σ" in row.label else row.label
        if order == 3 and row.key in ("sigma_1", "sigma_2"):
            label = f"$σ_{row.key[-1]} = y_m$"
        return row._replace(label=label, ruled=row.ruled or row.key == "delta_12")

    return [row_for(row) for row in _ROWS]


def reduce_line(
    volume: Volume, start: Point, delta_x: Exact, delta_y: Exact, order: int, *, distance: bool
) -> tuple[reductions.Line, dict[str, Written]]:
    """One column of the form, from coordinates in whole metres."""
    x_m = rounded(Fraction(2 * start[0] + delta_x, 2000), 0)
    y_m = rounded(Fraction(2 * start[1] + delta_y, 2000), 3)
    delta_x_km, delta_y_km = Fraction(delta_x, 1000), Fraction(delta_y, 1000)
    f, f_prime = volume.factor("f", x_m), volume.factor("f_prime", x_m)
    sixth, II_s, III_s, III_delta, Delta = Fraction(0), _NOTHING, _NOTHING, _NOTHING, _NOTHING
    if order <= 2:
        sixth, II_s = rounded(delta_y_km / 6, 2), volume.reduction_term("II_s", delta_y_km)
    if order == 1:
        III_s, III_delta = (volume.reduction_term(name, y_m) for name in ("III_s", "III_delta"))
        Delta = volume.direction_delta(x_m, delta_y_km, y_m)

    f_delta_x = rounded(f.value * delta_x_km, 6)
    sigma_1, sigma_2 = (rounded(y_m + sign * sixth - III_delta.value, 2) for sign in (-1, 1))
    main_12, main_21 = rounded(-f_delta_x * sigma_1, 3), rounded(f_delta_x * sigma_2, 3)
    y_m2 = rounded(y_m**2, 0)
    sigma_3 = y_m2 + II_s.value - III_s.value
    line = reductions.Line(
        main_12 - Delta.value, main_21 + Delta.value, rounded(f_prime.value * sigma_3, 0)
    )
    written = {
        "x_m": Written(number(x_m)),
        "f": Written(number(f.value, 8), f.pages),
        "f_prime": Written(number(f_prime.value, 6), f_prime.pages),
        "y_m": Written(number(y_m, 3)),
        "sixth": Written(number(sixth, 2, sign=True)),
        "III_delta": Written(number(-III_delta.value, 2, sign=True), III_delta.pages),
        "f_delta_x": Written(number(f_delta_x, 6, sign=True)),
        "sigma_1": Written(number(sigma_1, 2)),
        "sigma_2": Written(number(sigma_2, 2)),
        "main_12": Written(number(main_12, 3, sign=True)),
        "minus_Delta": Written(units(-Delta.value, 3, sign=True), Delta.pages),
        "delta_12": Written(number(line.delta_12_arcsec, 3, sign=True)),
        "main_21": Written(number(main_21, 3, sign=True)),
        "plus_Delta": Written(units(Delta.value, 3, sign=True), Delta.pages),
        "delta_21": Written(number(line.delta_21_arcsec, 3, sign=True)),
        "y_m2": Written(number(y_m2)),
        "II_s": Written(number(II_s.value), II_s.pages),
        "III_s": Written(number(-III_s.value), III_s.pages),
        "sigma_3": Written(number(sigma_3)),
        "log_ratio": Written(number(line.log_ratio)),
    }
    unused = (*_DROPPED[order], *(() if distance else _DISTANCE_KEYS))
    return line, {key: figure for key, figure in written.items() if key not in unused}


def reduce_by_tables(
    first: Point, second: Point, order: int, edition: Edition
) -> tuple[reductions.Line, Worksheet]:
    """The reductions of one line between known points, for that order of triangulation."""
    (x1, y1), (x2, y2) = ((rounded(x, 0), rounded(y, 0)) for x, y in (first, second))
    line, written = reduce_line(
        open_volume(edition), (x1, y1), x2 - x1, y2 - y1, order, distance=True
    )
    given = {"x_1": x1, "Δx": x2 - x1, "x_2": x2, "y_1": y1, "Δy": y2 - y1, "y_2": y2}
    rows = [Row(None, key, f"${key}$") for key in given]
    rows += [row._replace(ruled=row.ruled or row.key == "x_m") for row in reduction_rows(order)]
    written |= {key: Written(number(value, sign="Δ" in key)) for key, value in given.items()}
    true = reductions.reduce_exactly(edition.ellipsoid, first, second)
    errors = [by_tables - exactly for by_tables, exactly in zip(line, true, strict=True)]
    note = against_exact(
        f"$δ_{{12}}$ {number(errors[0], 4, sign=True)}″",
        f"$δ_{{21}}$ {number(errors[1], 4, sign=True)}″",
        f"log $d$ − log $S$ {number(errors[2], 1, sign=True)} × $10^{{−8}}$",
    )
    form = fill(_(_TITLES[order]), rows, {side_name("1", "2"): written})
    return line, Worksheet("方向与距离改正数之计算", [form], [note])
