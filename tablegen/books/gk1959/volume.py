"""A volume in a reader's hands: every value here is read from the rounded entries of its pages."""

import functools
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tablegen.angles import DEGREE, MINUTE, format_angle, full_angle
from tablegen.arithmetic import Exact, rounded
from tablegen.books import Edition, open_book
from tablegen.books.forms import Reading, pages_of
from tablegen.books.gk1959.coefficients import COEFFICIENTS, LATITUDES
from tablegen.books.gk1959.reduction_tables import DELTA_Y_LIMIT_KM, Y_LIMIT_KM
from tablegen.books.gk1959.small_terms import L_LIMIT_ARCSEC
from tablegen.errors import TablegenError
from tablegen.tabulation.critical import read_critical
from tablegen.tabulation.tables import Column, Panel

__all__ = ["ColumnReading", "Interpolation", "Volume", "open_volume"]

_DECIMALS = {coefficient.name: coefficient.decimals for coefficient in COEFFICIENTS}
_WITH_SECOND_DIFFERENCES = ("X", "b1")


class ColumnReading(NamedTuple):
    """A use of a table of double entry, with its working."""

    value: Fraction
    pages: tuple[int, ...]
    head: Exact
    entries: dict[Exact, Exact]
    """The two that were interpolated between, by row."""


class Interpolation(NamedTuple):
    """A use of Table I, by (25) or (27), with its working."""

    value: Fraction
    pages: tuple[int, ...]
    row_arcsec: int
    entry: Fraction
    per_second: Fraction
    """Δ1″."""
    d: Fraction
    """d(Δ1″)."""


class Volume:
    def __init__(self, edition: Edition) -> None:
        self.ellipsoid = edition.ellipsoid
        self.book = open_book("gk1959", edition)
        self.south, self.north = edition.latitudes or LATITUDES
        self._entry = functools.lru_cache(maxsize=8192)(self._read_entry)
        self._spreads: dict[int, dict[str, tuple[int, Column]]] = {}
        for page, panel in self.book.panels("coefficients"):
            spread = self._spreads.setdefault(int(panel.rows[0].value // DEGREE), {})
            spread.update({column.key: (page, column) for column in panel.columns})

    def coefficient(self, name: str, B_arcsec: Exact) -> Interpolation:
        """Table I at any latitude, by (25)."""
        if not self.south * DEGREE <= B_arcsec <= self.north * DEGREE:
            raise self._outside(f"latitude {full_angle(B_arcsec)}")
        row = int(B_arcsec // MINUTE) * MINUTE
        entry, per_second = self._entry(name, row), self._entry(f"{name}_delta", row)
        d = Reading(Fraction(0), ())
        if name in _WITH_SECOND_DIFFERENCES and B_arcsec > row:
            d = self._second_difference(name, row, "delta_B", B_arcsec - row)
        increment = rounded((B_arcsec - row) * (per_second.value + d.value), _DECIMALS[name])
        pages = pages_of(entry, d)
        return Interpolation(
            entry.value + increment, pages, row, entry.value, per_second.value, d.value
        )

    def footpoint(self, x: Exact) -> Interpolation:
        """B_f from the column of X, by (27)."""
        rows = range(self.south * DEGREE, self.north * DEGREE + 1, MINUTE)
        if not self._entry("X", rows[0]).value <= x <= self._entry("X", rows[-1]).value:
            raise self._outside(f"the footpoint of x = {float(x):.3f}")
        row = rows[bisect_right(rows, x, key=lambda B: self._entry("X", B).value) - 1]
        entry, per_second = self._entry("X", row), self._entry("X_delta", row)
        d = Reading(Fraction(0), ())
        if x > entry.value:
            d = self._second_difference("X", row, "delta_X", x - entry.value)
        B_f = row + rounded((x - entry.value) / (per_second.value + d.value), 4)
        pages = pages_of(entry, d)
        return Interpolation(B_f, pages, row, entry.value, per_second.value, d.value)

    def small_term(self, table: str, B_arcsec: Exact, l_arcsec: Exact) -> ColumnReading:
        """Tables II to IV, in units of the last place: the column nearest in l, along B."""
        distance = abs(Fraction(l_arcsec))
        if distance > L_LIMIT_ARCSEC:
            raise TablegenError(
                f"the point is {full_angle(distance)} from the central meridian, past the "
                f"tables' limit of {format_angle(L_LIMIT_ARCSEC, 0, 'minutes')}; "
                "choose a nearer meridian, or use --by exact"
            )
        found = _double_entry(list(self.book.panels(table)), B_arcsec, distance)
        odd = table not in ("delta_x", "delta_B")
        return found._replace(value=-found.value) if odd and l_arcsec < 0 else found

    def factor(self, key: str, x_km: Exact) -> Reading:
        """f or f_prime from Table V, by proportion."""
        panels = [panel for _, panel in self.book.panels("reduction_factors")]
        last = panels[-1].rows[-1].value
        if not panels[0].rows[0].value <= x_km <= last:
            raise self._outside(f"x = {float(x_km):.0f} km")
        row = min(x_km // 100 * 100, last - 100)
        below, above = (
            self.book.look_up("reduction_factors", key, x_km=x) for x in (row, row + 100)
        )
        value = below.cell.value + (above.cell.value - below.cell.value) * (x_km - row) / 100
        return Reading(rounded(value, below.cell.decimals), tuple(sorted({below.page, above.page})))

    def reduction_term(self, table: str, km: Exact) -> Reading:
        """Table VI: II_s from Δy, or III_s or III_delta from y_m."""
        _check_km(*(("Δy", km, DELTA_Y_LIMIT_KM) if table == "II_s" else ("y_m", km, Y_LIMIT_KM)))
        odd = table == "III_delta"
        page, cell = read_critical(self.book.panels(table), abs(km), decimals=2 * odd)
        return Reading(-cell.value if odd and km < 0 else cell.value, (page,))

    def direction_delta(self, x_km: Exact, delta_y_km: Exact, y_km: Exact) -> Reading:
        """Δ of Table VII, in seconds: the column nearest in y_m, along Δy."""
        _check_km("Δy", delta_y_km, DELTA_Y_LIMIT_KM)
        _check_km("y_m", y_km, Y_LIMIT_KM)
        band = self.south // 10 * 10
        while (
            band + 10 < self.north and self._entry("X", (band + 10) * DEGREE).value <= 1000 * x_km
        ):
            band += 10
        panels = list(self.book.panels("direction_delta", B_arcsec=band * DEGREE))
        found = _double_entry(panels, abs(Fraction(delta_y_km)), abs(Fraction(y_km)))
        return Reading(found.value / (-1000 if delta_y_km < 0 else 1000), found.pages)

    def _read_entry(self, key: str, row_arcsec: int) -> Reading:
        page, column = self._spreads[min(row_arcsec // DEGREE, self.north - 1)][key]
        return Reading(_value(column, row_arcsec), (page,))

    def _second_difference(self, name: str, row: int, key: str, past_row: Exact) -> Reading:
        unit = Fraction(1, 10 ** (_DECIMALS[name] + 2))
        here, following = (self._entry(f"{name}_delta", B).value for B in (row, row + MINUTE))
        wanted = (key, {"step": (following - here) / unit})
        page, panel = next(self.book.panels(f"critical_{name}", B_arcsec=row // DEGREE * DEGREE))
        place = [(column.key, column.arguments) for column in panel.columns].index(wanted)
        limits = [
            (limit.value, d.value)
            for d, cells in zip(panel.rows, panel.cells, strict=True)
            if (limit := cells[place])
        ]
        # The last ΔX is that of the middle of the degree, which a minute further north exceeds.
        d = next((d for limit, d in limits if past_row <= limit), limits[-1][1])
        return Reading(d * unit, (page,))

    def _outside(self, what: str) -> TablegenError:
        return TablegenError(
            f"{what} is outside the tables, which run from {self.south}° to {self.north}° north; "
            "use the exact answer, or a companion volume with --latitudes"
        )


@functools.lru_cache(maxsize=8)
def open_volume(edition: Edition) -> Volume:
    return Volume(edition)


def _check_km(name: str, km: Exact, limit: int) -> None:
    if not -limit <= km <= limit:
        raise TablegenError(
            f"{name} = {float(km):.3f} km is past the tables' limit of {limit} km; use --by exact"
        )


def _value(column: Column, row: Exact) -> Fraction:
    cell = column.cell(row)
    assert cell
    return cell.value


def _head(column: Column) -> Exact:
    (head,) = column.arguments.values()
    return head


def _double_entry(panels: Sequence[tuple[int, Panel]], row: Exact, head: Fraction) -> ColumnReading:
    """From the column whose head is nearest, by proportion between two rows."""
    last_row = next(panel.rows[-1].value for _, panel in panels if row <= panel.rows[-1].value)
    choices = [
        (page, panel, column)
        for page, panel in panels
        if panel.rows[-1].value == last_row
        for column in panel.columns
    ]
    after = bisect_right(choices, head, key=lambda choice: Fraction(_head(choice[2])))
    neighbours = choices[max(after - 1, 0) : after + 1]
    page, panel, column = min(neighbours, key=lambda choice: abs(head - _head(choice[2])))
    step = panel.rows[1].value - panel.rows[0].value
    below = min(row // step * step, panel.rows[-1].value - step)
    # Table VII leaves out its row for Δy = 0, which is all zeros.
    first = _value(column, below) if below in panel.row_index else 0
    second = _value(column, below + step)
    value = rounded(first + (second - first) * (row - below) / step, 0)
    return ColumnReading(value, (page,), _head(column), {below: first, below + step: second})
