"""identify."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tablegen import identification
from tablegen.cli.options import (
    DecisionsOption,
    EncodingOption,
    Files,
    JsonOption,
    TraceOption,
    refuse_options,
)
from tablegen.cli.output import complain, harmless, print_json, progress_bar

__all__ = ["identify"]

_ROUNDINGS = {
    "half-up": "ties rounded up",
    "down": "truncated",
    "floor": "rounded down",
    "ceiling": "rounded up",
}


def identify(
    *files: Files,
    write: Path | None = None,
    json: JsonOption = False,
    decisions: DecisionsOption = None,
    trace: TraceOption = None,
    encoding: EncodingOption = None,
) -> int:
    """Name the formula of each column of a printed table.

    Parameters
    ----------
    write
        A Python file for the book of these pages, which diff --book then takes.
    """
    refuse_options(files)
    with progress_bar("Reading") as progress:
        result = identification.identify(
            *files,
            write=write,
            decisions=decisions,
            encoding=encoding,
            trace=trace,
            progress=progress,
        )
    if json:
        print_json(result.data())
    else:
        lines = [line for page in result.data()["pages"] for line in _page_lines(page)]
        lines += [f"{each.source}: skipped: {each.reason}" for each in result.skipped]
        for line in (*lines, *result.written):
            print(harmless(str(line)))
    for message in (*result.notes, *result.errors):
        complain(message)
    return result.status


def _page_lines(page: dict[str, Any]) -> Iterator[str]:
    columns = page["columns"]
    known = sum(column["formula"] is not None for column in columns)
    yield f"{page['source']}: {known} of {len(columns)} columns identified"
    has_several_tables = len({column["table"] for column in columns}) > 1
    for column in columns:
        name = " ".join(column["column"].split())
        name = f"table {column['table']}, {name}" if has_several_tables else name
        yield f"  {name}: {_verdict(column) if column['formula'] else 'none'}"
        for other in column.get("alternatives", ()):
            yield f"    or {other['formula']}, which fits equally"


def _verdict(column: dict[str, Any]) -> str:
    remarks = [f"{column['agree']} of {column['cells']} agree"]
    if column["rounding"] in _ROUNDINGS:
        remarks.append(_ROUNDINGS[column["rounding"]])
    if column["spread"] >= 1:
        remarks.append(f"scatter of about {column['spread']:g} in the last place")
    return f"{column['formula']}  [{', '.join(remarks)}]"
