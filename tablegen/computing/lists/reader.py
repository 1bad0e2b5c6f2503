"""Opening a list: one pass to learn all that it says of itself, and another for its points."""

import contextlib
import functools
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from pathlib import Path

from tablegen.computing.inputs import latitude, longitude, metres
from tablegen.computing.lists.agreement import Agreement
from tablegen.computing.lists.axes import GEODETIC, GRID, Cells, Columns, Coordinates
from tablegen.computing.lists.foreign import refuse_foreign
from tablegen.computing.lists.guessing import Hints, check_not_geocentric, ordered
from tablegen.computing.lists.headings import check_choice, read_heading
from tablegen.computing.lists.land_boundaries import boundary_rows, is_boundary_file
from tablegen.computing.lists.layout import Layout, find_layout
from tablegen.computing.lists.statements import is_subject, statements_in
from tablegen.computing.lists.survey import survey
from tablegen.computing.lists.table import ListedPoint, sorted_rows
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.reading import Row, RowStream, naming, source_name, stream_rows

__all__ = ["PointList", "open_points"]

_SAMPLE_ROWS = 200
# Four decimal figures in ten have a third decimal that no seconds could begin with.
_PACKED_LOOK = re.compile(r"([-+]?\d{1,3}[.,][0-5]\d[0-5])\d*")
_PACKED_NOTED, _PACKED_REFUSED = 4, 12
"""So many different figures that all look packed: a chance of 1 in 8, and of 1 in 460."""


@contextlib.contextmanager
def open_points(
    path: Path | str,
    kind: Coordinates,
    options: Settings,
    columns: str | None = None,
    encoding: str | None = None,
) -> Iterator["PointList"]:
    """`columns` is two headings or numbers. A fault of the whole list is raised here."""
    with stream_rows(path, encoding, refuse_foreign) as stream:
        with naming(name := source_name(path)):
            points = PointList(name, stream, kind, options, columns)
        yield points


class PointList:
    """Every row that is, or was meant to be, a point. It may be gone through many times."""

    def __init__(
        self, name: str, stream: RowStream, kind: Coordinates, options: Settings, chosen: str | None
    ) -> None:
        self.name, self.last_line = name, stream.last_line
        self._stream, self._kind = stream, kind
        self._is_boundaries = is_boundary_file(islice(stream.rows(), _SAMPLE_ROWS))
        self._layout = layout = self._find_layout(options, chosen)
        self.columns = layout.columns
        found = survey(sorted_rows(self._rows(), layout, kind, stream.has_sheets), layout, kind)
        self._cut_line = found.short_line * (
            stream.ends_in_line and found.short_line == self.last_line
        )
        self.is_ascii = found.is_ascii and "".join(layout.headings).isascii()
        names = [*layout.headings, *[""] * found.width][: found.width]
        self.headings = tuple(text or f"column_{number}" for number, text in enumerate(names, 1))

        own = [read_heading(layout, axis, kind, found.above, found.below) for axis in (0, 1)]
        said = [statement for heading in own for statement in heading.statements]
        # The chosen columns' own headings outrank a title, which may speak of the others too.
        topics = {statement.topic for statement in said}
        said += [statement for statement in found.statements if statement.topic not in topics]
        agreement = Agreement(said, kind)
        self._hemispheres = [heading.hemisphere for heading in own]
        self._units = [agreement.unit(heading.unit, options.packed) for heading in own]
        if not all(self._units):
            # "x, y (km)" names the unit once for both.
            self._units = [self._units[0] or self._units[1]] * 2
        self._subjects = self._subject_columns()
        self.settings = agreement.settings(options)
        self._must_know_origin = options.meridian_arcsec is None or self._is_cass
        self._packed = bool(options.packed)
        if kind is GRID:
            self.settings = agreement.with_false_easting(
                self.settings, self._eastings(), self._must_know_origin
            )
        self.notes = [*stream.notes, *self._layout_notes(), *dict.fromkeys(agreement.notes)]
        if kind is GEODETIC and options.packed is None and not any(self._units):
            self.notes += _packed_warning(layout)
        if found.passed_over:
            self.notes.append(f"passed over as text: line {', '.join(map(str, found.passed_over))}")
        self._row_settings = functools.lru_cache(1024)(self._read_subjects)

    def __iter__(self) -> Iterator[ListedPoint]:
        for item in sorted_rows(self._rows(), self._layout, self._kind, self._stream.has_sheets):
            if isinstance(item, ListedPoint):
                yield item

    def read(
        self, point: ListedPoint, exchanged: bool = False
    ) -> tuple[Fraction, Fraction, Settings]:
        """Its coordinates, in arcseconds or metres, and the settings that hold for it."""
        if point.fault:
            raise TablegenError(point.fault)
        if point.line == self._cut_line:
            raise TablegenError(
                "the file ends within this figure, and may be cut short; if it is not, end the line"
            )
        settings = self.settings
        if self._subjects:
            settings = self._row_settings(
                *("".join(point.cells[i : i + 1]) for i in self._subjects)
            )
        return *self._coordinates(point.cells, exchanged), settings

    def _coordinates(self, cells: Cells, exchanged: bool = False) -> tuple[Fraction, Fraction]:
        first, second = self.columns.pair(cells)
        if exchanged:
            first, second = second, first
        north, east = self._units
        if self._kind is GEODETIC:
            first, second = self._with_hemispheres(first, second, cells)
        if not (north and east):
            if self._kind is GEODETIC:
                return latitude(first, self._packed), longitude(second, self._packed)
            return metres(first, "x"), metres(second, "y")
        assert north.rewrite and east.rewrite
        one, other = north.rewrite(first), east.rewrite(second)
        if self._kind is GEODETIC:
            return latitude(one, north.packed), longitude(other, east.packed)
        return metres(one, "x"), metres(other, "y")

    def _with_hemispheres(self, B: str, L: str, cells: Cells) -> tuple[str, str]:
        """Those that cells of their own, or the headings, give."""
        # Both letters must be there, since a lone W may be a point's code.
        if "E" in cells or "W" in cells:
            first, second, span = self.columns
            for step in (span, -1):
                north, east = Columns(first + step, second + step).pair(cells)
                if north in ("N", "S") and east in ("E", "W"):
                    return f"{B} {north}", f"{L} {east}"
        south, west = self._hemispheres
        return B + south * (south not in B), L + west * (west not in L)

    def _rows(self) -> Iterator[Row]:
        rows = self._stream.rows()
        return boundary_rows(rows) if self._is_boundaries else rows

    def _find_layout(self, options: Settings, chosen: str | None) -> Layout:
        kind, sample = self._kind, list(islice(self._rows(), _SAMPLE_ROWS))
        if not (layout := find_layout(sample, kind, chosen)):
            raise _no_columns(sample, kind, chosen)
        check_not_geocentric(layout.points, layout.columns, kind)
        check_choice(layout, kind, chosen is not None)
        opening = survey(sorted_rows(sample, layout, kind, False), layout, kind).statements

        def stated(topic: str) -> set[object]:
            return {said.value for said in opening if said.topic == topic}

        columns = written = layout.columns
        if layout.is_guess:
            orders, meridians = stated("east first"), stated("meridian")
            meridian = options.meridian_arcsec
            if meridian is None and len(meridians) == 1:
                meridian = next(said.value for said in opening if said.topic == "meridian")
            east_first = True in orders if len(orders) == 1 and not stated("x is east") else None
            hints = Hints(meridian, east_first, self.name.lower().endswith(".dat"))
            columns = ordered(layout.points, written, kind, hints)
        elif not chosen and kind is not GEODETIC and stated("x is east"):
            namings = map(kind.naming, written.pair(layout.headings))
            if all(found and found.is_letter for found in namings):
                columns = Columns(written.second, written.first)
        self._is_cass = layout.is_guess and columns[:2] == (3, 2) and layout.width == 5
        return layout._replace(columns=columns)

    def _layout_notes(self) -> list[str]:
        if not self._layout.is_guess:
            return []
        note = (
            f"{'it was read as a CASS file, with the easting first: ' * self._is_cass}"
            f"{' and '.join(self._kind.symbols)} were taken from columns {self.columns.first + 1} "
            f"and {self.columns.second + 1}; give --columns to choose others"
        )
        return [note]

    def _subject_columns(self) -> list[int]:
        """Those such as 带号. Beside both kinds of coordinates, a zone belongs to the grid's."""
        headings = self._layout.headings
        found = [index for index, heading in enumerate(headings) if is_subject(heading)]
        if self._kind is GEODETIC and GRID.headed(headings):
            return [i for i in found if statements_in(f"{headings[i]}: 3")[:1] == []]
        return found

    def _read_subjects(self, *cells: str) -> Settings:
        said = [
            statement._replace(place=f"column {index + 1}")
            for index, cell in zip(self._subjects, cells, strict=True)
            for statement in statements_in(f"{self.headings[index]}: {cell}")
        ]
        agreement = Agreement(said, self._kind)
        unit = agreement.unit(None, None)
        if unit and unit.rewrite is not str and unit not in self._units:
            raise TablegenError(f"it is in {unit.name}; name the unit in the headings")
        settings = agreement.settings(self.settings)
        if self._kind is GRID:
            settings = agreement.with_false_easting(
                settings, self._eastings(), self._must_know_origin
            )
        return settings

    def _eastings(self) -> list[Fraction]:
        found = []
        for cells in self._layout.points:
            # A bad row is reported when it is converted.
            with contextlib.suppress(TablegenError):
                found.append(self._coordinates(cells)[1])
        return found


def _no_columns(sample: list[Row], kind: Coordinates, chosen: str | None) -> TablegenError:
    wanted = " and ".join(kind.symbols)
    if not chosen and any(kind.headed(row.cells) for row in sample[:1]):
        unit = "degrees" if kind is GEODETIC else "metres"
        return TablegenError(
            f"it has no {wanted} that can be read under its headings; "
            f"write them in {unit}, a point to a row"
        )
    begins = "".join(" ".join(row.cells)[:60] for row in sample[:1])
    return TablegenError(
        f"it has no columns {chosen or 'of ' + wanted} that can be told; it begins {begins!r}. "
        f"Head them {wanted}, or give their headings or numbers, as in --columns 2,3"
    )


def _packed_warning(layout: Layout) -> list[str]:
    """Angles that name no unit are decimal degrees, unless too many of them look like dd.mmss."""
    angles = [text for cells in layout.points for text in layout.columns.pair(cells)]
    fine = [text for text in angles if re.search(r"[.,]\d\d\d*[1-9]", text)]
    looks = [_PACKED_LOOK.fullmatch(text) for text in fine]
    count = len({look[1] for look in looks if look}) if all(looks) else 0
    remedy = "give --packed if they are, and --no-packed if they are decimal degrees"
    if count >= _PACKED_REFUSED:
        raise TablegenError(f"all its angles look like dd.mmss; {remedy}")
    return [f"its angles were read as degrees, but may be dd.mmss; {remedy}"] * (
        count >= _PACKED_NOTED
    )
