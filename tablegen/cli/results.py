"""What the computing commands share: their options, and how a result or a list is written."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from tablegen.arithmetic import fixed
from tablegen.cli.options import JsonOption
from tablegen.cli.output import complain, harmless, print_json, progress_bar
from tablegen.computing.point_columns import Coordinates
from tablegen.computing.point_lists import PointList, read_points
from tablegen.errors import TablegenError
from tablegen.files import spreadsheet_text, write_file
from tablegen.tabulation.worksheet import Worksheet
from tablegen.typeset.text import aligned, blocks_text

__all__ = [
    "ColumnsOption",
    "FalseEastingOption",
    "FileOption",
    "MeridianOption",
    "Output",
    "PackedOption",
    "ZoneWidthOption",
    "angle_pair",
    "convert_file",
    "length_pair",
    "listed_points",
    "present",
]

FileOption = Annotated[
    Path | None,
    Parameter(
        help="A list of points (text, CSV or workbook; - for standard input). Writes CSV.",
        allow_leading_hyphen=True,
    ),
]
ColumnsOption = Annotated[
    str | None, Parameter(help="The file's two columns, by heading or number, as in 3,2.")
]
PackedOption = Annotated[bool, Parameter(help="Read 21.5942 as 21°59′42″.")]
MeridianOption = Annotated[str | None, Parameter(help="The longitude of the central meridian.")]
ZoneWidthOption = Annotated[int | None, Parameter(help="3 or 6 degrees.")]
FalseEastingOption = Annotated[
    str | None, Parameter(help="y has no prefix, and includes so many metres: 500000 or 0.")
]

_FORM_SUFFIXES = (".html", ".pdf", ".txt")
_FINE_FIELDS = ("B", "L", "convergence", "scale")
_MOST_NOTES = 20


@Parameter(name="*")
@dataclass(frozen=True)
class Output:
    json: JsonOption = False
    worksheet: Annotated[bool, Parameter(help="Show the book's computing form.")] = False
    out: Annotated[
        Path | None,
        Parameter(help="Write the form to this .html, .pdf or .txt file; with --file, the CSV."),
    ] = None

    @property
    def wants_worksheet(self) -> bool:
        return self.worksheet or self.out is not None


def _pair(words: Sequence[str], most: int, usage: str) -> tuple[str, str]:
    joined = " ".join(words)
    if len(words) == 1 and len(halves := re.split("[,，;]", joined)) == 2:
        return halves[0], halves[1]
    if words and words[-1].lower().endswith(_FORM_SUFFIXES):
        raise TablegenError(f"'{words[-1]}' is no coordinate; name the file with --out or --file")
    if len(words) % 2 or not 2 <= len(words) <= most:
        raise TablegenError(f"give {usage}, or a list with --file; got '{joined[:60]}'")
    return " ".join(words[: len(words) // 2]), " ".join(words[len(words) // 2 :])


def angle_pair(words: Sequence[str]) -> tuple[str, str]:
    """Two angles from their words: 21 59 42.0172 N 113 25 31.488 E needs no quotes."""
    letters = [i for i, word in enumerate(words) if word.upper() in ("N", "S", "E", "W")]
    if len(letters) == 2:
        cut = letters[0] + 1 if letters[0] else letters[1]
        return " ".join(words[:cut]), " ".join(words[cut:])
    return _pair(words, 6, "a latitude and a longitude, in quotes if their parts differ in number")


def length_pair(words: Sequence[str]) -> tuple[str, str]:
    return _pair(words, 2, "x and y, each in quotes if it has spaces")


def listed_points(
    words: Sequence[str], file: Path | None, kind: Coordinates, columns: str | None
) -> PointList | None:
    if file and words:
        raise TablegenError("give either one point or --file, not both")
    if columns and not file:
        raise TablegenError("--columns chooses the columns of a --file; give one")
    return read_points(str(file), kind, columns) if file else None


def present(
    data: Mapping[str, Any],
    lines: Sequence[Sequence[str]],
    output: Output,
    worksheet: Worksheet | None = None,
    notes: Sequence[str] = (),
) -> None:
    """One result: `data` as JSON, or `lines` in columns. Notes go to standard error."""
    if output.wants_worksheet and not worksheet:
        raise TablegenError("this method has no computing form; choose another with --by")
    if worksheet and output.out:
        if output.out.suffix.lower() not in _FORM_SUFFIXES:
            raise TablegenError(
                f"cannot write a form as {output.out.name}; end it with {', '.join(_FORM_SUFFIXES)}"
            )
        from tablegen.typeset.leaflet import write_leaflet

        write_leaflet(output.out, worksheet.title, worksheet.blocks())
    for note in notes:
        complain(note)
    shown = worksheet if output.worksheet and not output.out else None
    if output.json:
        form = {"worksheet": _worksheet_data(shown)} if shown else {}
        print_json({**data, "notes": list(notes), **form})
        return
    if shown:
        print(harmless(blocks_text(shown.blocks())), end="\n\n")
    width = max(map(len, lines))
    print(harmless("\n".join(aligned([[*line, *[""] * (width - len(line))] for line in lines]))))


def _worksheet_data(worksheet: Worksheet) -> dict[str, Any]:
    from tablegen.tabulation.markup import plain

    forms = [
        {
            "title": plain(form.title),
            "columns": [*map(plain, form.columns)],
            "lines": [
                {
                    "key": line.key,
                    "label": plain(line.label),
                    "figures": [*map(plain, line.figures)],
                    "step": line.step,
                    "pages": list(line.pages),
                }
                for line in form.lines
            ],
        }
        for form in worksheet.forms
    ]
    return {
        "title": plain(worksheet.title),
        "forms": forms,
        "notes": [*map(plain, worksheet.notes)],
    }


def convert_file(
    points: PointList,
    convert: Callable[[str, str], tuple[Mapping[str, Any], Sequence[str]]],
    output: Output,
) -> int:
    """Write every good row with its results, report the others, and return the exit status."""
    if output.worksheet:
        raise TablegenError("a worksheet is for one point; leave out --worksheet or --file")
    if output.out and (output.json or output.out.suffix.lower() not in (".csv", ".txt")):
        raise TablegenError("with --file, --out names a .csv file; JSON goes to standard output")
    if output.out and output.out.resolve() == Path(points.name).resolve():
        raise TablegenError(f"{output.out} is the list itself; give --out another name")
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
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*map(spreadsheet_text, headings), *keys])
        for point, fields in done:
            cells = [*point.cells, *[""] * len(headings)][: len(headings)]
            results = (_field_text(key, value) for key, value in fields.items())
            writer.writerow([*map(spreadsheet_text, cells), *results])
        if output.out:
            # Without the mark, Excel reads Chinese names in the system's code page.
            write_file(output.out, "\ufeff" * (not text.getvalue().isascii()) + text.getvalue())
        else:
            print(harmless(text.getvalue()), end="")
    for note in said:
        complain(f"{points.name}: {note}")
    for point, fault in faults:
        complain(f"{points.name}, {point.place}: {fault}")
    return 2 if faults else 0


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
