"""Opening a list.

1. Its first rows give the layout: the headings, the two columns and their order.
2. One pass through all the rows sets the points aside, and gathers what the text says of them.
3. Those statements and the options are brought into agreement.
"""

import contextlib
import functools
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from tablegen.computing.lists.agreement import Agreement
from tablegen.computing.lists.axes import GEODETIC, GRID, Coordinates
from tablegen.computing.lists.choosing import choose_layout
from tablegen.computing.lists.foreign import refuse_foreign
from tablegen.computing.lists.headings import marginal_statements, read_heading, subject_columns
from tablegen.computing.lists.land_boundaries import boundary_rows, is_boundary_file
from tablegen.computing.lists.layout import Layout
from tablegen.computing.lists.pairs import PairReader, packed_warning
from tablegen.computing.lists.spool import Spool
from tablegen.computing.lists.statements import statements_in
from tablegen.computing.lists.survey import Survey, survey
from tablegen.computing.lists.table import ListedPoint, sorted_rows
from tablegen.computing.lists.units import PACKED
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.reading import Row, naming, source_name, stream_rows

__all__ = ["PointList", "open_points"]

_SAMPLE_ROWS = 200
_SPOOL_IN_MEMORY_BYTES = 1 << 20
_LEAST_X_M = 10_000
_CUT_SHORT = "the file ends within this figure, and may be cut short; if it is not, end the line"


@contextlib.contextmanager
def open_points(
    path: Path | str,
    kind: Coordinates,
    options: Settings,
    columns: str | None = None,
    encoding: str | None = None,
) -> Iterator["PointList"]:
    """`columns` is two headings or numbers. A fault of the whole list is raised here."""
    name = source_name(path)
    with tempfile.SpooledTemporaryFile(_SPOOL_IN_MEMORY_BYTES) as file:
        with stream_rows(path, encoding, refuse_foreign) as stream, naming(name):
            is_boundaries = is_boundary_file(islice(stream.rows(), _SAMPLE_ROWS))

            def rows() -> Iterator[Row]:
                return boundary_rows(stream.rows()) if is_boundaries else stream.rows()

            sample, is_dat = list(islice(rows(), _SAMPLE_ROWS)), name.lower().endswith(".dat")
            layout = choose_layout(sample, kind, columns, options.meridian_arcsec, is_dat)
            spool = Spool(file)
            items = sorted_rows(rows(), layout, kind, stream.has_sheets)
            found = survey(items, layout, kind, spool.append)
            if not found.count:
                raise TablegenError("it has no points under its headings")
            if stream.ends_in_line and found.short_line == stream.last_line:
                spool.fault_last(_CUT_SHORT)
            points = PointList(name, spool, kind, layout, found, options, stream.notes)
        yield points


class PointList:
    """Every row that is, or was meant to be, a point. It may be gone through many times."""

    def __init__(
        self,
        name: str,
        spool: Spool,
        kind: Coordinates,
        layout: Layout,
        found: Survey,
        options: Settings,
        notes: Sequence[str],
    ) -> None:
        self.name, self.count, self.columns = name, found.count, layout.columns
        self.is_ascii = found.is_ascii and "".join(layout.headings).isascii()
        names = [*layout.headings, *[""] * found.width][: found.width]
        self.headings = tuple(text or f"column_{number}" for number, text in enumerate(names, 1))
        self._spool, self._kind = spool, kind

        north, east = (
            read_heading(layout, axis, kind, found.above, found.below) for axis in (0, 1)
        )
        said = north.statements + east.statements
        # The chosen columns' own headings outrank a title, which may speak of the others too.
        topics = {statement.topic for statement in said}
        others = found.statements + marginal_statements(layout)
        said += [statement for statement in others if statement.topic not in topics]
        agreement = Agreement(said, kind)
        # "x, y (km)" names the unit once for both.
        first = agreement.unit(north.unit or east.unit, options.packed)
        second = agreement.unit(east.unit or north.unit, options.packed)
        usual = PACKED if options.packed and kind is GEODETIC else kind.plain_unit
        units, hemispheres = (first or usual, second or usual), (north.hemisphere, east.hemisphere)
        self._pairs = PairReader(kind, layout.columns, units, hemispheres)

        pairs = self._pairs.readable(layout.points) if kind is GRID else []
        if pairs and not first and all(abs(x) < _LEAST_X_M for x, _ in pairs):
            raise TablegenError(
                "every x is under 10 km, as in kilometres or on a local grid; "
                "name the unit in the headings, as in x (km) or x (m)"
            )
        self._eastings = [y for _, y in pairs]
        # After --meridian alone, y is natural; but a file that names its own zone may mean either.
        self._must_know_origin = options.meridian_arcsec is None or layout.is_cass
        self.settings = self._settled(agreement, options)
        self._subjects = subject_columns(layout.headings, kind)
        self._row_settings = functools.lru_cache(1024)(self._read_subjects)

        self.notes = [*notes, *_guess_note(layout, kind), *dict.fromkeys(agreement.notes)]
        if kind is GEODETIC and options.packed is None and not first:
            self.notes += packed_warning(layout.points, layout.columns)
        self.notes += [f"each row's {self.headings[i]!r} was obeyed" for i in self._subjects]
        if found.passed_over:
            self.notes.append(f"passed over as text: line {', '.join(map(str, found.passed_over))}")

    def __iter__(self) -> Iterator[ListedPoint]:
        return iter(self._spool)

    def read(self, point: ListedPoint, in_doubles: bool = False) -> tuple[Any, Any, Settings]:
        """Its coordinates, in arcseconds or metres, and the settings that hold for it.

        They are fractions, unless angles will do `in_doubles`.
        """
        if point.fault:
            raise TablegenError(point.fault)
        cells, settings = point.cells, self.settings
        if self._subjects:
            settings = self._row_settings(*("".join(cells[i : i + 1]) for i in self._subjects))
        first, second = self._pairs.quickly(cells) if in_doubles else self._pairs.exactly(cells)
        return first, second, settings

    def read_exchanged(self, point: ListedPoint) -> tuple[Fraction, Fraction, Settings]:
        pairs = replace(self._pairs, columns=self.columns.exchanged())
        return *pairs.exactly(point.cells), self.settings

    def _settled(self, agreement: Agreement, given: Settings) -> Settings:
        settings = agreement.settings(given)
        return agreement.with_false_easting(settings, self._eastings, self._must_know_origin)

    def _read_subjects(self, *cells: str) -> Settings:
        said = [
            statement._replace(place=f"column {index + 1}")
            for index, cell in zip(self._subjects, cells, strict=True)
            for statement in statements_in(f"{self.headings[index]}: {cell}")
        ]
        agreement = Agreement(said, self._kind)
        if (unit := agreement.unit(None, None)) and unit not in self._pairs.units:
            raise TablegenError(f"it is in {unit.name}; name the unit in the headings")
        return self._settled(agreement, self.settings)


def _guess_note(layout: Layout, kind: Coordinates) -> list[str]:
    note = (
        f"{'it was read as a CASS file, with the easting first: ' * layout.is_cass}"
        f"{' and '.join(kind.symbols)} were taken from columns {layout.columns.first + 1} "
        f"and {layout.columns.second + 1}; give --columns to choose others"
    )
    return [note] * layout.is_guess
