"""--file: a list of points in, and CSV or JSON out."""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from tablegen.arithmetic import fixed
from tablegen.cli.output import complain, harmless, print_json, progress_bar
from tablegen.cli.point_options import ListOptions, Output
from tablegen.computing.point_columns import Coordinates
from tablegen.computing.point_lists import ListedPoint, PointList, read_points
from tablegen.errors import TablegenError
from tablegen.files import spreadsheet_text, write_file

__all__ = ["convert_file", "listed_points"]

Fields = Mapping[str, Any]
Convert = Callable[[str, str], tuple[Fields, Sequence[str]]]
"""From a row's pair to its results and notes."""

_FINE_FIELDS = ("B", "L", "convergence", "scale")
_MOST_NOTES = 20


def listed_points(
    words: Sequence[str], options: ListOptions, kind: Coordinates, output: Output
) -> PointList | None:
    """The --file, if there is one."""
    if not (file := options.file):
        if options.columns:
            raise TablegenError("--columns chooses the columns of a --file; give one")
        return None
    if words:
        raise TablegenError("give either one point or --file, not both")
    if output.out and output.out.exists() and file.exists() and output.out.samefile(file):
        raise TablegenError(f"{output.out} is the list itself; give --out another name")
    return read_points(str(file), kind, options.columns)


def convert_file(points: PointList, convert: Convert, output: Output) -> int:
    """Write every good row with its results, report the others, and return the exit status."""
    if output.worksheet:
        raise TablegenError("a worksheet is for one point; leave out --worksheet or --file")
    if output.out and (output.json or output.out.suffix.lower() not in (".csv", ".txt")):
        raise TablegenError("with --file, --out names a .csv file; JSON goes to standard output")
    done, faults = [], []
    noted: dict[str, list[str]] = {note: [] for note in points.notes}
    with progress_bar("Converting") as progress:
        for count, point in enumerate(points.rows):
            progress(count, len(points.rows))
            try:
                if point.fault:
                    raise TablegenError(point.fault)
                fields, notes = convert(*point.pair)
            except TablegenError as error:
                faults.append((point, str(error)))
                continue
            done.append((point, fields))
            for note in notes:
                noted.setdefault(note, []).append(point.place)

    keys = list(done[0][1]) if done else []
    headings = _distinct(points.headings, keys)
    said = _summary(noted, len(done))
    if output.json:
        rows = [
            {"line": point.line, **dict(zip(headings, point.cells, strict=False)), **fields}
            for point, fields in done
        ]
        errors = [{"line": point.line, "error": fault} for point, fault in faults]
        print_json({"points": rows, "errors": errors, "notes": said})
    elif done:
        text = _csv(headings, keys, done)
        if output.out:
            # Without the mark, Excel reads Chinese names in the system's code page.
            write_file(output.out, "\ufeff" * (not text.isascii()) + text)
        else:
            print(harmless(text), end="")
    for note in said:
        complain(f"{points.name}: {note}")
    if not done:
        _explain_failure(points, faults, convert)
    else:
        for point, fault in faults:
            complain(f"{points.name}, {point.place}: {fault}")
    return 2 if faults else 0


def _csv(
    headings: Sequence[str], keys: Sequence[str], done: Sequence[tuple[ListedPoint, Fields]]
) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*map(spreadsheet_text, headings), *keys])
    for point, fields in done:
        cells = [*point.cells, *[""] * len(headings)][: len(headings)]
        results = (_field_text(key, value) for key, value in fields.items())
        writer.writerow([*map(spreadsheet_text, cells), *results])
    return text.getvalue()


def _explain_failure(
    points: PointList, faults: Sequence[tuple[ListedPoint, str]], convert: Convert
) -> None:
    """When every row fails, the cause is most likely one: an option, or the columns' order."""
    first, fault = faults[0]
    if len(faults) > 1 and all(other == fault for _, other in faults):
        complain(f"{points.name}, {first.place} and all the others: {fault}")
    else:
        for point, fault in faults:
            complain(f"{points.name}, {point.place}: {fault}")
    try:
        convert(*reversed(first.pair))
    except TablegenError:
        return
    exchanged = f"{points.columns.second + 1},{points.columns.first + 1}"
    complain(f"{points.name}: if the coordinates are exchanged, give --columns {exchanged}")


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


def _summary(noted: Mapping[str, Sequence[str]], total: int) -> list[str]:
    said = []
    for note, places in list(noted.items())[:_MOST_NOTES]:
        more = f" and {len(places) - 1} more" * (len(places) > 1)
        said.append(f"{note} ({places[0]}{more})" if 0 < len(places) < total else note)
    return said + [f"and {len(noted) - _MOST_NOTES} more notes"] * (len(noted) > _MOST_NOTES)


def _field_text(key: str, value: object) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if key == "meridian":
        return f"{value:.13g}"
    return fixed(value, 10 if key in _FINE_FIELDS else 4)
