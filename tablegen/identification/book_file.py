"""The book file of identified pages: their functions, and then their rows, columns and panels."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from fractions import Fraction
from itertools import groupby, pairwise, zip_longest
from pathlib import Path

from tablegen.angles import DEGREE, MINUTE, format_angle
from tablegen.collate.differences.panels import PrintedPanel, panels_of
from tablegen.collate.printed.model import PrintedColumn, PrintedPage, PrintedTable
from tablegen.identification.confirming import IdentifiedColumn
from tablegen.identification.definitions import (
    Definitions,
    exact_literal,
    imports_for,
    new_name,
    quoted,
)
from tablegen.identification.expressions import number_text
from tablegen.identification.formulas import ORIGIN, Formula
from tablegen.identification.panels import BELOW_ZERO
from tablegen.identification.quantities import Value
from tablegen.identification.series import Axis
from tablegen.tabulation.markup import literal
from tablegen.tabulation.notation import Notation

__all__ = ["FIRST_LINE", "book_text"]

Identified = Mapping[PrintedColumn, IdentifiedColumn]

_LINE_LENGTH = 100
_FEWEST_IN_STEP = 4
FIRST_LINE = (
    '"""Written by tablegen identify, which may replace this file while this line stands."""'
)


def book_text(pages: Sequence[PrintedPage], identified: Identified, name: str) -> str:
    """Write the Python file that defines these pages, less the columns that have no formula."""
    return _Writer(identified).text(pages, re.sub(r"\W+", "_", name) or "book")


class _Writer:
    def __init__(self, identified: Identified) -> None:
        self._identified = identified
        self._definitions = Definitions(
            [column.formula for column in identified.values()],
            {column.formula: column.gaps for column in identified.values()},
            any(min(column.series.axis.labels.values()) < 0 for column in identified.values()),
        )
        self._names: dict[str, str] = {}
        """By the code that each stands for."""

    def text(self, pages: Sequence[PrintedPage], name: str) -> str:
        own = [page for page in pages if any(map(self._panels, page.tables))]
        title = quoted(_title(own[0]))
        listed = _call("pages = [", list(map(self._page, own)), "]")
        layout = [_assignment(named, code) for code, named in self._names.items()]
        book = _call("book = Book(", [quoted(name), title, f"[Section({title}, pages)]"])
        code = "\n\n\n".join([self._definitions.text(), "\n".join([*layout, listed, book])])
        gap = "\n\n\n" if code.startswith("def") else "\n\n"
        return f"{FIRST_LINE}\n\n{imports_for(code)}{gap}{code}\n"

    def _named(self, wanted: str, code: str) -> str:
        """Give the code a name of its own, or the one that the same code has."""
        if code not in self._names:
            self._names[code] = new_name(wanted, self._definitions.taken)
        return self._names[code]

    def _panels(self, table: PrintedTable) -> list[PrintedPanel]:
        return [p for p in panels_of(table) if not self._identified.keys().isdisjoint(p.columns)]

    def _page(self, page: PrintedPage) -> str:
        tiers = [list(map(self._panel, self._panels(table))) for table in page.tables]
        stacks = (f"[{', '.join(filter(None, stack))}]" for stack in zip_longest(*tiers))
        return _call(
            "Page(", [f"[{', '.join(stacks)}]", f"title={quoted(literal(_title(page)))}"], indent=4
        )

    def _panel(self, panel: PrintedPanel) -> str:
        known = [column for column in panel.columns if column in self._identified]
        first = self._identified[known[0]]
        lines = [f"# No formula fits {quoted(c.name)}." for c in panel.columns if c not in known]
        lines += self._columns(panel.table, known)
        columns = self._named(
            "columns",
            "[\n" + "".join(f"    {line},\n" for line in lines).replace(".,\n", ".\n") + "]",
        )
        key = first.formula.unit.name if isinstance(first.formula, Formula) else "x"
        head = _head(panel.labels) or key if panel.labels else key
        table = (
            f"Table({quoted(self._definitions.name(first.formula))}, {quoted(key)}, {quoted(head)})"
        )
        rows = self._named("rows", _rows(first.series.axis, panel.labels))
        return self._named("panel", f"Panel({self._named('table', table)}, {rows}, {columns})")

    def _columns(self, table: PrintedTable, columns: Sequence[PrintedColumn]) -> Iterator[str]:
        keys: set[str] = set()
        for _, group in groupby(columns, self._run_key):
            run = list(group)
            if len(run) > 1 and self._is_double_entry(run):
                yield self._across(run, keys)
            else:
                yield from (self._column(table, column, keys) for column in run)

    def _run_key(self, column: PrintedColumn) -> object:
        found = self._identified[column]
        return found.formula.family, *self._style(column)

    def _is_double_entry(self, run: Sequence[PrintedColumn]) -> bool:
        """Whether the columns differ in just one number, and have figures for their heads."""
        arguments = [self._definitions.arguments(self._identified[c].formula) for c in run]
        is_distinct = len({tuple(each.values()) for each in arguments}) == len(run)
        has_figures = 2 * sum(bool(c.head and c.head.cell) for c in run) > len(run)
        return (
            len(arguments[0]) == 1
            and "ellipsoid" not in arguments[0]
            and is_distinct
            and has_figures
        )

    def _across(self, run: Sequence[PrintedColumn], keys: set[str]) -> str:
        formulas = [self._identified[column].formula for column in run]
        (key,) = self._definitions.arguments(formulas[0])
        heads = [_listed(f.values[key], _head(c)) for f, c in zip(formulas, run, strict=True)]
        key = new_name("column" if key == ORIGIN else key, keys)
        arguments = [
            self._named("heads", _call("[", heads, "]")),
            self._definitions.name(formulas[0]),
        ]
        return _call("*across(", [quoted(key), *arguments, *self._style(run[0])], indent=4)

    def _column(self, table: PrintedTable, column: PrintedColumn, keys: set[str]) -> str:
        formula = self._identified[column].formula
        function = self._definitions.name(formula)
        key = new_name(function, keys)
        if self._definitions.arguments(formula):
            function = f"lambda x: {self._definitions.call(formula, 'x')}"
        head = _head(column) or literal(formula.text if isinstance(formula, Formula) else "Δ")
        arguments = [quoted(key), function, *self._style(column), f"head={quoted(head)}"]
        if head in keys:  # A finding must tell the columns apart.
            arguments.append(f"label={quoted(new_name(head, keys))}")
        keys.add(head)
        return _call("Column(", arguments, indent=4)

    def _style(self, column: PrintedColumn) -> list[str]:
        found = self._identified[column]
        notation = column.notation or Notation()
        decimals = Counter(cell.decimals for cell in found.series.cells.values()).most_common(1)[0][
            0
        ]
        style = ["0" if notation.figures else str(max(decimals, 0))]
        if notation != Notation():
            style.append(self._named("notation", _notation(notation)))
        if found.rounding != "half-even":
            style.append(f"rounding={quoted(found.rounding)}")
        return style


def _assignment(name: str, code: str) -> str:
    return f"{name} = {code}"


def _call(opening: str, arguments: Sequence[str], closing: str = ")", indent: int = 0) -> str:
    """Write a call or a list on one line if it fits, and else on as few as will hold it."""
    line = f"{opening}{', '.join(arguments)}{closing}"
    if len(line) + indent <= _LINE_LENGTH - 12 and "\n" not in line:
        return line
    margin = " " * (indent + 4)
    lines = [margin]
    for argument in arguments:
        if lines[-1] != margin and len(lines[-1]) + len(argument) >= _LINE_LENGTH:
            lines.append(margin)
        lines[-1] += f"{argument}, "
    return "\n".join([opening, *map(str.rstrip, lines), " " * indent + closing])


def _notation(notation: Notation) -> str:
    plain, options = Notation(), []
    for name in (field.name for field in fields(Notation)):
        if (value := getattr(notation, name)) != getattr(plain, name):
            value = value[0] if isinstance(value, tuple) and len(value) == 1 else value
            options.append(f"{name}={quoted(value) if isinstance(value, str) else value}")
    return f"Notation({', '.join(options)})"


def _title(page: PrintedPage) -> str:
    """Choose the longest of the first few phrases that are words, or else the file's name."""
    texts = (reading.text for reading in page.other_text[:3])
    words = [text for text in texts if re.fullmatch(r"[^\W\dʔ]{3}[^ʔ]{0,70}", text)]
    return max(words, key=len, default=Path(page.source).stem)


def _head(column: PrintedColumn) -> str:
    """Return the head as markup. On a scan only words and figures are read well enough."""
    if not column.head:
        return ""
    reading = column.head.reading
    is_plain = column.head.cell or re.fullmatch(r"[^\W\dʔ]+\.?( [^\W\dʔ]+\.?)*", reading.text)
    return literal(reading.text) if not reading.box or (is_plain and not reading.doubt) else ""


def _rows(axis: Axis, labels: PrintedColumn | None) -> str:
    """Write the rows as runs of even steps, and the rest one by one."""
    values = list(dict.fromkeys(axis.labels.values()))
    entries = labels.entries if labels else {}
    printed = {value: entries.get(row) for row, value in axis.labels.items()}
    texts = {value: e.printed for value, e in printed.items() if e and e.value == value}
    parts = []
    for run in _even_runs(values):
        if len(run) >= _FEWEST_IN_STEP and axis.marked_unit != "time_seconds":
            parts.append("*" + _steps(run, axis.marked_unit == "arcsec"))
        else:
            parts += [_listed(value, texts.get(value, "")) for value in run]
    return parts[0][1:] if len(parts) == 1 and parts[0][0] == "*" else _call("[", parts, "]")


def _even_runs(values: Iterable[Value]) -> Iterator[list[Value]]:
    run: list[Value] = []
    for value in values:
        steps = {b - a for a, b in pairwise([*run[-2:], value])}
        if len(steps) > 1 or {value, *run[-1:]} & {math.inf, BELOW_ZERO}:
            carried = run[1:] if len(run) == 2 and value not in (math.inf, BELOW_ZERO) else []
            yield run[: len(run) - len(carried)]
            run = carried
        run.append(value)
    yield run


def _steps(run: Sequence[Fraction], is_angle: bool) -> str:
    bounds = (run[0], run[-1], run[1] - run[0])
    if is_angle and all(bound % 1 == 0 for bound in bounds):
        return f"angle_steps({', '.join(quoted(_angle(bound)) for bound in bounds)})"
    texts = (quoted(number_text(bound)) if bound % 1 else str(bound) for bound in bounds)
    return f"number_steps({', '.join(texts)})"


def _angle(arcsec: Fraction) -> str:
    if arcsec % DEGREE == 0:
        return format_angle(arcsec, 0, "degrees")
    return format_angle(arcsec, 0, "seconds" if arcsec % MINUTE else "minutes")


def _listed(value: Value, text: str) -> str:
    """Write one argument of a list, with its label where that is not simply its value."""
    if value == math.inf:
        return '"∞"'
    if value == BELOW_ZERO:
        return '(Fraction(-1, 10**40), "−0.0")'
    if not text or text == number_text(value):
        return quoted(number_text(value)) if value % 1 else str(value)
    if re.fullmatch(r"[0-9]*\.?[0-9]+", text) and Fraction(text) == value:
        return quoted(text)
    return f"({exact_literal(value)}, {quoted(text)})"
