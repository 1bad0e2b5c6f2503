"""A panel's columns as a book file gives them: their functions, heads and notations."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from itertools import groupby, pairwise

from tablegen.collate.printed.model import PrintedColumn
from tablegen.identification.confirming import IdentifiedColumn
from tablegen.identification.definitions import Definitions
from tablegen.identification.formulas import ORIGIN
from tablegen.identification.python_text import Names, bracketed, exact_literal, new_name, quoted
from tablegen.identification.quantities import Value
from tablegen.identification.row_text import argument_text
from tablegen.identification.series import Series
from tablegen.tabulation.markup import literal
from tablegen.tabulation.notation import Notation

__all__ = ["ColumnList", "Identified", "head_of"]

Identified = Mapping[PrintedColumn, IdentifiedColumn]

_FEWEST_ACROSS = 3
_LONGEST_HEAD = 20
_WORDS = re.compile(r"[^\W\dʔ]+\.?( [^\W\dʔ]+\.?)*")


class ColumnList:
    """Writes the list of one panel's columns."""

    def __init__(self, identified: Identified, definitions: Definitions, names: Names) -> None:
        self._identified, self._definitions, self._names = identified, definitions, names
        self._keys: set[str] = set()
        self._labels: set[str] = set()

    def text(self, columns: Sequence[PrintedColumn]) -> str:
        unknown = [c for c in columns if c.notation and c not in self._identified]
        lines = [f"# No formula fits {quoted(column.name)}." for column in unknown]
        lines += [f"{item}," for item in self._items([c for c in columns if self._belongs(c)])]
        return "\n    ".join(["[", *lines]) + "\n]"

    def _belongs(self, column: PrintedColumn) -> bool:
        """Leave out the second line of the few rows that are broken in two."""
        if not (found := self._identified.get(column)):
            return False
        is_mean_difference = found.formula.name == "mean_difference"
        return not (is_mean_difference and column.line_in_row)

    def _items(self, columns: Sequence[PrintedColumn]) -> Iterator[str]:
        for _, group in groupby(
            columns, lambda c: (self._identified[c].formula.family, self._style(c))
        ):
            run = list(group)
            if heads := self._heads_across(run):
                yield self._across(run[0], heads)
            else:
                yield from map(self._column, run)

    def _heads_across(self, run: Sequence[PrintedColumn]) -> list[str]:
        """Return the heads of columns that differ in just one number, unless they have words."""
        arguments = [self._definitions.arguments(self._identified[c].formula) for c in run]
        if len(run) < _FEWEST_ACROSS or len(arguments[0]) != 1 or "ellipsoid" in arguments[0]:
            return []
        values = [value for each in arguments for value in each.values()]
        heads = [head_of(column) for column in run]
        if any(
            head and not (c.head and c.head.cell) and head != "∞"
            for head, c in zip(heads, run, strict=True)
        ):
            return []
        if len(set(values)) < len(run):
            return []
        return list(map(argument_text, values, heads))

    def _across(self, first: PrintedColumn, heads: Sequence[str]) -> str:
        formula = self._identified[first].formula
        (key,) = self._definitions.arguments(formula)
        key = new_name("column" if key == ORIGIN else key, self._keys)
        listed = self._names.assign("heads", bracketed("[", heads))
        items = [quoted(key), listed, self._definitions.name(formula), *self._style(first)]
        if formula.name == "mean_difference":
            items.append('group="Mean differences"')
        return bracketed("*across(", items, indent=4)

    def _column(self, column: PrintedColumn) -> str:
        formula = self._identified[column].formula
        function = name = self._definitions.name(formula)
        if self._definitions.arguments(formula):
            function = f"lambda x: {self._definitions.call(formula, 'x')}"
        words = formula.name.replace("_", " ")
        head = head_of(column) or (formula.text if len(formula.text) <= _LONGEST_HEAD else words)
        key = new_name(name, self._keys)
        items = [quoted(key), function, *self._style(column), f"head={quoted(head)}"]
        # A finding must tell the columns apart.
        wanted = f"{head}, {words}" if head in self._labels and head != words else head
        if (label := new_name(wanted, self._labels, " ")) != head:
            items.append(f"label={quoted(label)}")
        return bracketed("Column(", items, indent=4)

    def _style(self, column: PrintedColumn) -> list[str]:
        found, notation = self._identified[column], column.notation or Notation()
        decimals, changes = (0, {}) if notation.figures else _decimals(found.series)
        style = [str(decimals)]
        if notation != Notation():
            style.append(self._names.assign("notation", _notation_text(notation)))
        if found.rounding != "half-even":
            style.append(f"rounding={quoted(found.rounding)}")
        if changes:
            pairs = (f"{exact_literal(label)}: {count}" for label, count in changes.items())
            style.append(f"decimals_from={{{', '.join(pairs)}}}")
        return style


def _decimals(series: Series) -> tuple[int, dict[Value, int]]:
    """Return a column's decimals, and the labels from which they change, if they do so one way."""
    by_label = {series.axis.labels[row]: max(c.decimals, 0) for row, c in series.cells.items()}
    labels = sorted(by_label)
    counts = [by_label[label] for label in labels]
    ((usual, times),) = Counter(counts).most_common(1)
    # One entry that is too short or too long is more likely a misprint.
    if times >= len(counts) - 1 or counts not in (sorted(counts), sorted(counts, reverse=True)):
        return usual, {}
    return counts[0], {b: by_label[b] for a, b in pairwise(labels) if by_label[a] != by_label[b]}


def _notation_text(notation: Notation) -> str:
    plain, options = Notation(), []
    for name in (field.name for field in fields(Notation)):
        if (value := getattr(notation, name)) != getattr(plain, name):
            value = value[0] if isinstance(value, tuple) and len(value) == 1 else value
            options.append(f"{name}={quoted(value) if isinstance(value, str) else value}")
    return bracketed("Notation(", options)


def head_of(column: PrintedColumn) -> str:
    """Return the head as markup. On a scan only plain words and figures are read well enough."""
    if not column.head:
        return ""
    reading = column.head.reading
    is_plain = column.head.cell or reading.text == "∞" or _WORDS.fullmatch(reading.text)
    is_sure = not reading.box or (is_plain and not reading.doubt)
    return literal(reading.text) if is_sure and reading.text.isprintable() else ""
