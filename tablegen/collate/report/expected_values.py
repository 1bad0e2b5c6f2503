"""What the figures were compared against: the formulas, their rounding, and where they are kept."""

import ast
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tablegen.collate.matches import GRID
from tablegen.collate.provenance import Attachment
from tablegen.collate.results import Collation
from tablegen.files import harmless
from tablegen.language import N_, _, ngettext, pgettext
from tablegen.tabulation.book import Book
from tablegen.tabulation.difference_columns import Differences
from tablegen.tabulation.markup import plain
from tablegen.tabulation.settling import origin
from tablegen.tabulation.tables import Column

__all__ = ["ColumnRule", "column_rules", "definitions", "sources_of_values"]

_ROUNDINGS = {
    "half-even": N_("rounded to the nearest, a tie to even"),
    "half-up": N_("rounded to the nearest, a tie away from zero"),
    "down": N_("truncated"),
    "floor": N_("rounded down"),
    "ceiling": N_("rounded up"),
}
_MOST_NAMES = 3
"""Columns that share a rule are named one by one up to so many."""

_Function = ast.FunctionDef | ast.Lambda


class ColumnRule(NamedTuple):
    """How the expected values of some columns were made."""

    columns: str
    formula: str
    """As a book file writes it. Empty for a built-in book, whose edition prints its formulas."""
    rounding: str


def sources_of_values(result: Collation) -> list[str]:
    """Return sentences that say where the expected values came from."""
    file = result.provenance.values_file
    if result.by_differences:
        return [
            _(
                "No formula was used. Each entry was tested against the differences of its "
                "neighbours."
            )
        ]
    said = []
    for book in dict.fromkeys(page.match.book for page in result.pages):
        if book.name == GRID:
            text = _(
                "The expected values are those of the grid {name}, as they stand. Their formula "
                "and rounding are its maker’s."
            )
        elif file:
            text = _(
                "The expected values were computed in multiple precision from the book file {name}."
            )
        else:
            text = _(
                "The expected values are those of the built-in book {name}, whose edition prints "
                "the formulas."
            )
        said.append(
            text.format(
                name=file.name if file else plain(book.title) if book.name == GRID else book.name
            )
        )
        said += _basis(book)
    if tolerance := result.provenance.tolerance:
        text = _("Differences of up to {n} in the last place were counted as agreeing.")
        said.append(text.format(n=tolerance))
    return [harmless(text) for text in said]


def _basis(book: Book) -> list[str]:
    """Return those of a book's facts on which its values depend."""
    names = {"Method": _("Method"), "Ellipsoid": _("Ellipsoid")}
    facts = {names.get(name, name): fact for name, fact in book.facts.items()}
    return [f"{name} — {plain(facts[name])}" for name in names.values() if name in facts]


def column_rules(result: Collation) -> list[ColumnRule]:
    """Return the formula and rounding of the columns that were compared with a book's."""
    source = _BookSource(result.provenance.values_file)
    labels: dict[tuple[str, str, str], dict[str, None]] = {}
    for table, column in _computed_columns(result):
        key = table, source.formula(column), _rounding(column)
        labels.setdefault(key, {})[column.label] = None
    has_several_tables = len({table for table, _formula, _rounding in labels}) > 1
    return [
        ColumnRule(_named(list(names), table if has_several_tables else ""), formula, rounding)
        for (table, formula, rounding), names in labels.items()
    ]


def definitions(result: Collation) -> list[str]:
    """Return the constants and functions of the book file that the columns' formulas use."""
    source = _BookSource(result.provenance.values_file)
    return source.definitions([column for _table, column in _computed_columns(result)])


def _computed_columns(result: Collation) -> Iterator[tuple[str, Column]]:
    if not result.by_differences:
        pages = (page.match.page for page in result.pages if page.match.book.name != GRID)
        for panel in (panel for page in dict.fromkeys(pages) for panel in page.panels):
            yield from ((panel.table.name, column) for column in panel.columns)


def _named(labels: Sequence[str], table: str) -> str:
    if len(labels) > _MOST_NAMES:
        labels = [labels[0], "…", labels[-1]]
    names = pgettext("names", ", ").join(labels)
    return f"{table}: {names}" if table else names


def _rounding(column: Column) -> str:
    if isinstance(column.function, Differences):
        text = _("differences of order {n} of the rounded entries")
        return text.format(n=column.function.order)
    count = column.printed_as.figures or column.decimals
    if column.printed_as.figures:
        places = ngettext("{n} significant figure", "{n} significant figures", count)
    elif column.printed_as.sexagesimal == ";":
        places = ngettext("{n} sexagesimal place", "{n} sexagesimal places", count)
    else:
        places = ngettext("{n} decimal", "{n} decimals", count) if count else _("whole numbers")
    rounding = _(_ROUNDINGS.get(column.rounding, column.rounding))
    return pgettext("citation", ", ").join([places.format(n=count), rounding])


class _BookSource:
    """The text of a book file, from which its formulas are quoted."""

    def __init__(self, file: Attachment | None) -> None:
        try:
            self._tree = ast.parse(file.content if file and file.name.endswith(".py") else "")
        except (SyntaxError, ValueError):  # It was changed as the run began.
            self._tree = ast.parse("")
        self._name = file.name if file else ""
        self._functions = [node for node in ast.walk(self._tree) if isinstance(node, _Function)]

    def formula(self, column: Column) -> str:
        """Return a lambda whole, and a named function by its name and parameters."""
        node = self._node_of(column)
        if isinstance(node, ast.Lambda):
            return f"{ast.unparse(node.args)} ↦ {ast.unparse(node.body)}"
        if node:
            return f"{node.name}({ast.unparse(node.args)})"
        is_named = self._name and not isinstance(column.function, Differences)
        return getattr(origin(column.function), "__name__", "") if is_named else ""

    def _node_of(self, column: Column) -> _Function | None:
        code = getattr(origin(column.function), "__code__", None)
        if not (code and self._name and code.co_filename.endswith(self._name)):
            return None
        # The innermost function that holds all of the code's own positions.
        spots = [(line, start) for line, _, start, end in code.co_positions() if line and end]
        holding = [node for node in self._functions if all(_holds(node, *at) for at in spots)]
        return max(holding, key=lambda node: (node.lineno, node.col_offset), default=None)

    def definitions(self, columns: Sequence[Column]) -> list[str]:
        """Return, in the file's order, the statements that define what these columns use."""
        statements = {
            name: statement for statement in self._tree.body for name in _names_set_by(statement)
        }
        waiting: list[ast.AST] = [*filter(None, map(self._node_of, columns))]
        used = {node for node in waiting if node in self._tree.body}
        while waiting:
            names = {node.id for node in ast.walk(waiting.pop()) if isinstance(node, ast.Name)}
            fresh = {statements[name] for name in names & statements.keys()} - used
            used |= fresh
            waiting += fresh
        return [_quoted(statement) for statement in self._tree.body if statement in used]


def _holds(node: _Function, line: int, column: int | None) -> bool:
    start, end = (node.lineno, node.col_offset), (node.end_lineno or 0, node.end_col_offset or 0)
    return start <= (line, column or 0) <= end


def _names_set_by(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef):
        return [statement.name]
    targets = statement.targets if isinstance(statement, ast.Assign) else []
    return [node.id for each in targets for node in ast.walk(each) if isinstance(node, ast.Name)]


def _quoted(statement: ast.stmt) -> str:
    """Return a function on one line, as an equation, and with no docstring."""
    if not isinstance(statement, ast.FunctionDef):
        return ast.unparse(statement)
    body = statement.body[1:] if ast.get_docstring(statement) else statement.body
    head = f"{statement.name}({ast.unparse(statement.args)})"
    if len(body) == 1 and isinstance(body[0], ast.Return) and body[0].value:
        return f"{head} = {ast.unparse(body[0].value)}"
    return f"{head}: " + "; ".join(" ".join(ast.unparse(part).split()) for part in body)
