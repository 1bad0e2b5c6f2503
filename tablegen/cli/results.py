"""How one computed result is shown: in columns or as JSON, and with its form."""

from collections.abc import Mapping, Sequence
from typing import Any

from tablegen.angles import DEGREE, format_angle
from tablegen.arithmetic import fixed
from tablegen.cli.output import complain, harmless, print_json
from tablegen.cli.point_options import Output
from tablegen.tabulation.markup import plain
from tablegen.tabulation.worksheet import Worksheet
from tablegen.typeset.text import aligned, blocks_text

__all__ = ["angle_line", "fields_of", "length_lines", "present"]


def fields_of(result: object) -> dict[str, Any]:
    return {key: value for key, value in vars(result).items() if key != "worksheet"}


def length_lines(result: object, decimals: int = 3) -> list[list[str]]:
    lengths = {name: getattr(result, name) for name in ("x", "y", "y_zoned")}
    return [[name, fixed(size, decimals)] for name, size in lengths.items() if size is not None]


def angle_line(name: str, degrees: float) -> list[str]:
    return [name, format_angle(degrees * DEGREE, 5), f"{fixed(degrees, 10)}°"]


def present(
    data: Mapping[str, Any],
    lines: Sequence[Sequence[str]],
    output: Output,
    worksheet: Worksheet | None = None,
    notes: Sequence[str] = (),
) -> None:
    """One result: `data` as JSON, or `lines` in columns. Notes go to standard error."""
    if worksheet and output.out:
        output.check_form()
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
