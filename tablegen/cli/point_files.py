"""--file: a list of points in, and CSV or JSON out, a row at a time."""

import csv
import json
import operator
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import IO, Any

from tablegen.cli.output import complain, csv_output, progress_bar
from tablegen.cli.point_options import ListOptions, Output
from tablegen.computing.lists import Coordinates, ListedPoint, PointList, open_points
from tablegen.computing.settings import Settings
from tablegen.errors import TablegenError
from tablegen.files import CONTROL_CHARACTERS, making, spreadsheet_text, writing_text

__all__ = ["convert_file", "listed_points"]

Convert = Callable[[Any, Any, Settings], Any]
"""From a row's coordinates to a result, which has `notes`."""
Converted = tuple[ListedPoint, Sequence[Any]]

_FORMATS = {"meridian": ".13g"} | dict.fromkeys(("B", "L", "convergence", "scale"), "z.10f")
_MOST_NOTES = 20
_POINTS_IN_A_STEP = 1000


@contextmanager
def listed_points(
    words: Sequence[str], source: ListOptions, kind: Coordinates, settings: Settings, output: Output
) -> Iterator[PointList | None]:
    """The --file, if there is one."""
    if not (file := source.file):
        if source.columns or source.encoding:
            raise TablegenError("--columns and --encoding describe a --file; give one")
        yield None
        return
    if words:
        raise TablegenError("give either one point or --file, not both")
    if output.out and output.out.exists() and file.exists() and output.out.samefile(file):
        raise TablegenError(f"{output.out} is the list itself; give --out another name")
    with (
        making(output.out or "standard output"),
        open_points(file, kind, settings, source.columns, source.encoding) as points,
    ):
        yield points


def convert_file(
    points: PointList,
    convert: Convert,
    keys: Sequence[str],
    output: Output,
    in_doubles: bool = False,
) -> int:
    """Write every good row with its result's `keys`, report the others, and return the status.

    `in_doubles` says that `convert` needs no exact fractions.
    """
    if output.worksheet:
        raise TablegenError("a worksheet is for one point; leave out --worksheet or --file")
    if output.out and (output.json or output.out.suffix.lower() not in (".csv", ".txt")):
        raise TablegenError("with --file, --out names a .csv file; JSON goes to standard output")
    headings = _distinct(points.headings, keys)
    with tempfile.SpooledTemporaryFile(1 << 20, "w+", encoding="ascii") as spool:
        run = _Run(points, convert, spool)
        rows = run.converted(keys, in_doubles)
        if output.json:
            _write_json(rows, headings, keys, run)
        elif first := next(rows, None):
            # Without the mark, Excel reads Chinese names in the system's code page.
            encoding = "utf-8" if points.is_ascii else "utf-8-sig"
            with writing_text(output.out, encoding) if output.out else csv_output() as file:
                _write_csv(file, chain([first], rows), headings, keys)
        run.report()
        return 2 if run.first_failed else 0


class _Run:
    """The conversion of one list, and what is to be said of it afterwards."""

    def __init__(self, points: PointList, convert: Convert, spool: IO[str]) -> None:
        self._points, self._convert, self._spool = points, convert, spool
        self._done = 0
        self._noted: dict[str, tuple[str, int]] = {}
        """For each note, its first place and its count."""
        self._has_more_notes = False
        self.first_failed: ListedPoint | None = None

    def converted(self, keys: Sequence[str], in_doubles: bool) -> Iterator[Converted]:
        points, results_of = self._points, operator.attrgetter(*keys)
        with progress_bar("Converting") as progress:
            for index, point in enumerate(points):
                if index % _POINTS_IN_A_STEP == 0:
                    progress(index, points.count)
                try:
                    result = self._convert(*points.read(point, in_doubles))
                except TablegenError as error:
                    self.first_failed = self.first_failed or point
                    print(json.dumps([point.line, point.place, str(error)]), file=self._spool)
                    continue
                self._done += 1
                for note in result.notes:
                    self._note(note, point)
                yield point, results_of(result)

    def _note(self, note: str, point: ListedPoint) -> None:
        if note in self._noted or len(self._noted) < _MOST_NOTES:
            place, count = self._noted.get(note) or (point.place, 0)
            self._noted[note] = place, count + 1
        else:
            self._has_more_notes = True

    def notes(self) -> list[str]:
        said = list(self._points.notes)
        for note, (place, count) in self._noted.items():
            more = f" and {count - 1} more" * (count > 1)
            said.append(f"{note} ({place}{more})" if count < self._done else note)
        return said + ["and more notes"] * self._has_more_notes

    def faults(self) -> Iterator[tuple[int, str, str]]:
        """The line, the place and the fault of each bad row."""
        self._spool.seek(0)
        return map(json.loads, self._spool)

    def report(self) -> None:
        """When every row fails, the cause is most likely one: an option, or the columns' order."""
        name, failed = self._points.name, self.first_failed
        for note in self.notes():
            complain(f"{name}: {note}")
        if not failed:
            return
        faults = self.faults()
        (_, place, fault), second = next(faults), next(faults, None)
        if second and not self._done and all(each[2] == fault for each in self.faults()):
            complain(f"{name}, {place} and all the others: {fault}")
        else:
            for _, place, fault in self.faults():
                complain(f"{name}, {place}: {fault}")
        if not (self._done or failed.fault) and self._converts_exchanged(failed):
            exchanged = f"{self._points.columns.second + 1},{self._points.columns.first + 1}"
            complain(f"{name}: if the coordinates are exchanged, give --columns {exchanged}")

    def _converts_exchanged(self, point: ListedPoint) -> bool:
        try:
            self._convert(*self._points.read_exchanged(point))
        except TablegenError:
            return False
        return True


def _write_csv(
    file: IO[str], rows: Iterable[Converted], headings: Sequence[str], keys: Sequence[str]
) -> None:
    writer, width = csv.writer(file, lineterminator="\n"), len(headings)
    blanks = ("",) * width
    formats = [_FORMATS.get(key, "z.4f") for key in keys]
    writer.writerow([*map(spreadsheet_text, headings), *keys])
    for point, results in rows:
        try:
            texts = [*map(float.__format__, results, formats)]
        except TypeError:  # Some result is text, or is missing.
            texts = [
                format(value, form) if isinstance(value, float) else value
                for value, form in zip(results, formats, strict=True)
            ]
        cells = (point.cells + blanks)[:width]
        writer.writerow([*map(spreadsheet_text, cells), *texts])


def _write_json(
    rows: Iterable[Converted], headings: Sequence[str], keys: Sequence[str], run: _Run
) -> None:
    points = (
        {
            "line": point.line,
            **dict(zip(headings, point.cells, strict=False)),
            **dict(zip(keys, results, strict=True)),
        }
        for point, results in rows
    )
    _print_array('{\n  "points": ', points)
    _print_array(',\n  "errors": ', ({"line": n, "error": fault} for n, _, fault in run.faults()))
    _print_array(',\n  "notes": ', run.notes())
    print("\n}")


def _print_array(opening: str, items: Iterable[object]) -> None:
    print(opening + "[", end="")
    comma = ""
    for item in items:
        text = json.dumps(item, ensure_ascii=False)
        text = CONTROL_CHARACTERS.sub(lambda found: json.dumps(found[0])[1:-1], text)
        print(f"{comma}\n    {text}", end="")
        comma = ","
    print("\n  ]" if comma else "]", end="")


def _distinct(headings: Sequence[str], results: Sequence[str]) -> list[str]:
    """The results keep their names, so a column of the file that has one of them gives way."""
    taken, names = {"line", *map(str.lower, results)}, []
    for heading in headings:
        name = heading
        while name.lower() in taken:
            name += "_in"
        taken.add(name.lower())
        names.append(name)
    return names
