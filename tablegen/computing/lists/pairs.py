"""From a row's cells to its two coordinates, in the units and hemispheres of their columns."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from tablegen.computing.inputs import latitude, longitude, metres, place_in_doubles
from tablegen.computing.lists.axes import GEODETIC, Cells, Columns, Coordinates
from tablegen.computing.lists.units import Unit
from tablegen.errors import TablegenError

__all__ = ["PairReader", "packed_warning"]

# Four decimal figures in ten have a third decimal that no seconds could begin with.
_PACKED_LOOK = re.compile(r"([-+]?\d{1,3}[.,][0-5]\d[0-5])\d*")
_PACKED_NOTED, _PACKED_REFUSED = 4, 12
"""So many different figures that all look packed: a chance of 1 in 8, and of 1 in 460."""


@dataclass(frozen=True)
class PairReader:
    kind: Coordinates
    columns: Columns
    units: tuple[Unit, Unit]
    hemispheres: tuple[str, str]
    """S and W, where the headings say so."""

    def exactly(self, cells: Cells) -> tuple[Fraction, Fraction]:
        """In arcseconds or metres."""
        north, east = self.units
        assert north.rewrite and east.rewrite
        first, second = self._texts(cells)
        one, other = north.rewrite(first), east.rewrite(second)
        if self.kind is GEODETIC:
            return latitude(one, north.packed), longitude(other, east.packed)
        return metres(one, "x"), metres(other, "y")

    def quickly(self, cells: Cells) -> tuple[float, float] | tuple[Fraction, Fraction]:
        """Angles as doubles, where that is quicker."""
        unit, other = self.units
        if unit is other and (unit.rewrite is str or unit.packed):
            return place_in_doubles(*self._texts(cells), unit.packed) or self.exactly(cells)
        return self.exactly(cells)

    def readable(self, rows: Sequence[Cells]) -> list[tuple[Fraction, Fraction]]:
        found = []
        for cells in rows:
            # A bad row is reported when it is converted.
            with contextlib.suppress(TablegenError):
                found.append(self.exactly(cells))
        return found

    def _texts(self, cells: Cells) -> tuple[str, str]:
        first, second = self.columns.pair(cells)
        # Both letters must be there, since a lone W may be a point's code.
        if ("E" in cells or "W" in cells) and self.kind is GEODETIC:
            for step in (self.columns.span, -1):
                north, east = self.columns.moved(step).pair(cells)
                if north in ("N", "S") and east in ("E", "W"):
                    return f"{first} {north}", f"{second} {east}"
        south, west = self.hemispheres
        return (
            first if south in first else first + south,
            second if west in second else second + west,
        )


def packed_warning(rows: Sequence[Cells], columns: Columns) -> list[str]:
    """Angles that name no unit are decimal degrees, unless too many of them look like dd.mmss."""
    angles = [text for cells in rows for text in columns.pair(cells)]
    fine = [text for text in angles if re.search(r"[.,]\d\d+[1-9]", text)]
    looks = [_PACKED_LOOK.fullmatch(text) for text in fine]
    count = len({look[1] for look in looks if look}) if all(looks) else 0
    remedy = "give --packed if they are, and --no-packed if they are decimal degrees"
    if count >= _PACKED_REFUSED:
        raise TablegenError(f"all its angles look like dd.mmss; {remedy}")
    if count >= _PACKED_NOTED:
        return [f"its angles were read as degrees, but may be dd.mmss; {remedy}"]
    return []
