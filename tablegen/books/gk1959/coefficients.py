"""Table I: the coefficients for every minute of latitude, and the tables for interpolating them."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from tablegen.angles import DEGREE, MINUTE
from tablegen.arithmetic import Exact, Real, rounded
from tablegen.books.edition import Edition
from tablegen.books.manuscript import gloss
from tablegen.geodesy.ellipsoid import Ellipsoid
from tablegen.geodesy.series import series_at
from tablegen.language import N_, _
from tablegen.tabulation.arguments import Argument, angle_steps
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.cells import PLAIN, WHOLE_UNITS, Notation
from tablegen.tabulation.critical import CriticalTable
from tablegen.tabulation.interpolation import bessel, differences
from tablegen.tabulation.lazy import Lazy
from tablegen.tabulation.tables import Column, Panel, Table

__all__ = ["COEFFICIENTS", "LATITUDES", "Coefficient", "table_I"]

LATITUDES = (0, 30)
"""Of the original."""

_GUARD_DIGITS = 2
_TITLE = N_("(表 I) 高斯、克呂格坐标換算系数表")


@dataclass(frozen=True)
class Coefficient:
    name: str
    unit: str
    """With l and γ counted in seconds."""
    decimals: int
    printed_as: Notation = PLAIN
    pivot_minutes: int | None = 30
    """How far apart the compilers computed it (§2); None if they took every entry directly."""
    order: int = 2
    """The last difference that they used between those pivots."""

    @property
    def symbol(self) -> str:
        return f"${self.name[0]}_{self.name[1]}$" if self.name[1:] else f"${self.name}$"


COEFFICIENTS = (
    Coefficient("X", "m", 3, pivot_minutes=5),
    Coefficient("a1", "m", 3, order=3),
    Coefficient("a2", "m", 3, WHOLE_UNITS),
    Coefficient("b1", "m", 7, pivot_minutes=5),
    Coefficient("b2", "m", 7, WHOLE_UNITS, order=3),
    Coefficient("c1", "″", 7, pivot_minutes=None),
    Coefficient("c2", "″", 7, WHOLE_UNITS),
    Coefficient("A1", "″", 5, order=3),
    Coefficient("A2", "″", 6, WHOLE_UNITS),
    Coefficient("B2", "m", 8, WHOLE_UNITS),
)

Source = Callable[[Ellipsoid, Coefficient, Exact], Real | Exact]
"""A coefficient's unrounded value at a latitude."""


def _by_formula(ellipsoid: Ellipsoid, coefficient: Coefficient, B_arcsec: Exact) -> Real:
    return getattr(series_at(ellipsoid, B_arcsec), coefficient.name)


@functools.lru_cache(maxsize=256)
def _pivot(ellipsoid: Ellipsoid, coefficient: Coefficient, B_arcsec: Exact) -> Fraction:
    value = _by_formula(ellipsoid, coefficient, B_arcsec)
    return rounded(value, coefficient.decimals + _GUARD_DIGITS)


@functools.lru_cache(maxsize=1024)
def _subtabulated(ellipsoid: Ellipsoid, coefficient: Coefficient, B_arcsec: Exact) -> Fraction:
    """By Bessel's formula between pivots, with the guard digits kept throughout (§2)."""
    assert coefficient.pivot_minutes
    step = coefficient.pivot_minutes * MINUTE
    row, past = divmod(B_arcsec, step)
    if not past:
        return _pivot(ellipsoid, coefficient, B_arcsec)
    pivots = [_pivot(ellipsoid, coefficient, (row + k) * step) for k in (-1, 0, 1, 2)]
    value = bessel(pivots, 1 + Fraction(past, step), coefficient.order)
    return rounded(value, coefficient.decimals + _GUARD_DIGITS)


def _as_compiled(ellipsoid: Ellipsoid, coefficient: Coefficient, B_arcsec: Exact) -> Real | Exact:
    source = _subtabulated if coefficient.pivot_minutes else _by_formula
    return source(ellipsoid, coefficient, B_arcsec)


def table_I(edition: Edition, latitudes: tuple[int, int]) -> Section:
    def spreads(source: Source) -> list[Page]:
        columns = _columns(edition.ellipsoid, source)
        return [page for degree in range(*latitudes) for page in _spread(degree, columns)]

    pages = spreads(_as_compiled)
    if edition.method != "historical":
        pairs = zip(spreads(_by_formula), pages, strict=True)
        pages = [replace(page, alternative=compiled) for page, compiled in pairs]
    half_title = Page(half_title=["投 影 表", _(_TITLE)])
    english = gloss("Coefficients for converting coordinates")
    return Section(_(_TITLE), [half_title, *pages], english)


def _columns(ellipsoid: Ellipsoid, source: Source) -> dict[str, Column]:
    def pair(coefficient: Coefficient) -> tuple[Column, Column]:
        def value(B_arcsec: Exact) -> Real | Exact:
            return source(ellipsoid, coefficient, B_arcsec)

        def per_second(B_arcsec: Exact) -> Real | Exact:
            return (value(B_arcsec + MINUTE) - value(B_arcsec - MINUTE)) / 120

        name, decimals, notation = coefficient.name, coefficient.decimals, coefficient.printed_as
        # The examples write X's Δ1″ with its point, and the others as counts of the last place.
        step_notation = PLAIN if name == "X" else WHOLE_UNITS
        head = _head(coefficient.symbol, coefficient.unit, decimals, notation)
        return (
            Column(name, value, decimals, notation, head=head),
            Column(
                f"{name}_delta",
                per_second,
                decimals + 2,
                step_notation,
                head=_head("Δ1″", coefficient.unit, decimals + 2, step_notation),
                label=f"Δ1″ of {name}",
            ),
        )

    return {column.key: column for coefficient in COEFFICIENTS for column in pair(coefficient)}


def _head(symbol: str, unit: str, decimals: int, notation: Notation) -> str:
    power = f"$10^{{−{decimals}}}$\n" if notation.whole_units else ""
    return f"{symbol}\n{power}({unit})"


@functools.cache
def _minutes(degree: int) -> list[Argument]:
    return angle_steps(degree * DEGREE, (degree + 1) * DEGREE, MINUTE)


def _spread(degree: int, columns: dict[str, Column]) -> list[Page]:
    table, rows = Table("coefficients", "B_arcsec", _("緯度\n$B$")), _minutes(degree)
    ordered = list(columns.values())
    # Every page carries a critical table (§3). X's is the wider, and goes where there is room.
    sides = (_second_differences(name, rows, columns[f"{name}_delta"]) for name in ("b1", "X"))
    return [
        Page([[Panel(table, rows, some)], [side]], title=_(_TITLE), corner=f"{degree}°")
        for some, side in zip((ordered[:10], ordered[10:]), sides, strict=True)
    ]


def _second_differences(name: str, rows: list[Argument], per_second: Column) -> Panel:
    """The critical table of d(Δ1″), by (26), for each step of Δ1″ that occurs in the degree."""

    def entry(row: Argument) -> Fraction:
        cell = per_second.cell(row.value)
        assert cell
        return cell.value

    def tables() -> Iterator[tuple[int, CriticalTable]]:
        found = {int(step * 10**per_second.decimals) for step in differences([*map(entry, rows)])}
        for step in sorted(found, key=abs):
            yield step, _critical(step)

    critical = Lazy(tables)
    over_seconds = _("Limit of\n$ΔB$ (″)\nif step is")
    over_metres = _("Limit of\n$ΔX$ (m)\nif step is")

    def longest_rows() -> list[Argument]:
        return max((table.rows() for _, table in critical), key=len)

    def columns() -> Iterator[Column]:
        for step, table in critical:
            head = str(step).replace("-", "−")
            label = f"ΔB ({name}, {head})"
            where = {"step": step}
            yield Column(
                "delta_B",
                table.limit,
                1,
                head=head,
                group=over_seconds,
                label=label,
                arguments=where,
            )

    def lengths() -> Iterator[Column]:
        # §3 lets the Δ1″ at 30′ serve for the whole degree.
        metres_per_second = entry(rows[30])

        def length(column: Column, table: CriticalTable) -> Column:
            def limit(value: Exact) -> Real | Exact | None:
                seconds = table.limit(value)
                return None if seconds is None else seconds * metres_per_second

            label = column.label.replace("ΔB", "ΔX")
            return replace(
                column, key="delta_X", function=limit, decimals=0, group=over_metres, label=label
            )

        return map(length, columns(), (table for _, table in critical))

    return Panel(
        Table(f"critical_{name}", "d_delta", "$d$", smooth=False),
        Lazy(longest_rows),
        Lazy(lambda: [*columns(), *(lengths() if name == "X" else ())]),
        f"{'$X$' if name == 'X' else '$b_1$'} 之 $d$(Δ1″)",
        {"B_arcsec": rows[0].value},
    )


def _critical(step: int) -> CriticalTable:
    return CriticalTable(
        lambda delta_B: Fraction(delta_B * step, 120), 0, MINUTE, inverse=lambda d: 120 * d / step
    )
