"""A table's definition: its columns, and the panels in which its rows meet them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, get_args

from tablegen.arithmetic import Exact, Real, Rounding
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import Argument, as_arguments, exact_text, labels_upward
from tablegen.tabulation.cells import PLAIN, Cell, Notation
from tablegen.tabulation.elision import elide
from tablegen.tabulation.inference import parse_cell
from tablegen.tabulation.lazy import Lazy
from tablegen.tabulation.markup import plain
from tablegen.tabulation.settling import Style, origin, rounded_cell, settled_cell, trusted_cell
from tablegen.tabulation.style import Emphasis, RuleStyle

__all__ = ["Column", "Panel", "Table"]


@dataclass(frozen=True)
class Table:
    """What all the panels of one table have in common. It becomes one CSV file."""

    name: str
    row_key: str
    """The CSV column of the row's argument."""
    row_head: str = ""
    """Above the row labels. Like every head it is markup, and may have several lines."""
    _: KW_ONLY
    block: int = 5
    """Rows between gaps."""
    both_sides: bool = False
    """The row labels are printed at the right too."""
    smooth: bool = True
    """False where neighbouring entries say nothing about each other."""
    right_head: str = ""
    """Above the labels at the right; the row head if none is given."""

    def __post_init__(self) -> None:
        if not all(isinstance(text, str) for text in (self.name, self.row_key, self.row_head)):
            raise TablegenError("a table's name, row key and row head are text")
        if not (isinstance(self.block, int) and self.block > 0):
            raise TablegenError(f"table {self.name} needs a block of 1 row or more")


@dataclass(frozen=True)
class Column:
    key: str
    """The CSV column that takes its values."""
    function: Callable[[Any], Real | Exact | str | None]
    """From the row's argument to the value, or to a word such as ∞. None leaves the cell empty."""
    decimals: int = 0
    printed_as: Notation = PLAIN
    _: KW_ONLY
    head: str = ""
    """Above the column; the key if none is given."""
    group: str = ""
    """Above the heads of neighbouring columns that share it."""
    label: str = ""
    """Its name in a finding, unique on the page; the head's first line if none is given."""
    arguments: Mapping[str, Exact] = field(default_factory=dict)
    """In a table of double entry, what this column stands for: {"l_arcsec": 450}."""
    rounding: Rounding = "half-even"
    between: bool = False
    """Each entry is printed between its own row and the next, as differences are."""
    foot: str = ""
    """Under the column: what it gives for the complementary argument."""
    rule: RuleStyle | None = None
    """At its left, if that is not the style's rule between columns."""
    emphasis: Emphasis = "roman"
    ruled_places: bool = False
    """Its sexagesimal places stand in columns of their own, with rules in place of marks."""
    is_argument: bool = False
    """Its function gives labels, not entries. `argument_column` makes such a column."""
    decimals_from: Mapping[Exact, int] = field(default_factory=dict)
    """From each of these arguments upward, so many decimals in place of `decimals`."""

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise TablegenError(f"column {self.key} needs a function, such as lambda n: n * n")
        for count in (self.decimals, *self.decimals_from.values()):
            if not (isinstance(count, int) and 0 <= count <= 50):
                raise TablegenError(f"column {self.key} needs 0 to 50 decimals, not {count!r}")
        if not isinstance(self.printed_as, Notation):
            raise TablegenError(f"column {self.key} is printed as a Notation; write head= by name")
        if self.rounding not in get_args(Rounding):
            modes = ", ".join(get_args(Rounding))
            raise TablegenError(f"column {self.key} is rounded {modes}; not {self.rounding!r}")
        if self.printed_as.figures and (self.decimals or self.decimals_from):
            raise TablegenError(f"column {self.key} has significant figures, and so no decimals")
        if (self.printed_as.kept_decimals or 0) > self.decimals:
            raise TablegenError(f"column {self.key} cannot keep more decimals than it has")
        if not all(isinstance(text, str) for text in (self.head, self.group, self.foot)):
            raise TablegenError(f"the head, group and foot of column {self.key} are text")
        self._check_look()
        object.__setattr__(self, "head", self.head or self.key)
        object.__setattr__(self, "label", self.label or plain(self.head).split("\n")[0])

    def _check_look(self) -> None:
        choices = {"rule": (None, *get_args(RuleStyle)), "emphasis": get_args(Emphasis)}
        for name, allowed in choices.items():
            if (given := getattr(self, name)) not in allowed:
                offered = " or ".join(map(repr, filter(None, allowed)))
                raise TablegenError(f"the {name} of column {self.key} is {offered}, not {given!r}")
        if self.ruled_places and not self.printed_as.sexagesimal:
            raise TablegenError(f"column {self.key} has no sexagesimal places to rule")
        if self.is_argument and (self.decimals or self.printed_as != PLAIN):
            raise TablegenError(f"column {self.key} prints its arguments as they are given")

    def cell(self, argument: Exact) -> Cell | None:
        """None where the column is empty or has a word."""
        entry = self.entry(argument)
        return entry if isinstance(entry, Cell) else None

    def entry(self, argument: Exact) -> Cell | str | None:
        try:
            return self._entry(argument)
        except TablegenError as error:
            where = f"column {self.label} at {exact_text(argument)}"
            raise TablegenError(f"{error} ({where})") from error

    def _entry(self, argument: Exact) -> Cell | str | None:
        value, style = self.function(argument), self._style
        if passed := [start for start in self.decimals_from if start <= argument]:
            style = style._replace(decimals=self.decimals_from[max(passed)])
        if hasattr(value, "_mpf_"):
            trusted = self._is_built_in
            cell = trusted_cell(value, style) if trusted else None
            return cell or settled_cell(self.function, argument, value, style, trusted=trusted)
        if isinstance(value, int | Fraction):
            return rounded_cell(value, style)
        if isinstance(value, str) and self.is_argument:
            return value
        if isinstance(value, str) and (parse_cell(value) or not value.isprintable()):
            raise TablegenError(f"the function gave the text {value!r}; return a number, or a word")
        if value is None or isinstance(value, str):
            return value or None
        raise TablegenError(
            f"the function gave a {type(value).__name__}; "
            "compute real values with tablegen.mp, or with fractions"
        )

    @cached_property
    def _is_built_in(self) -> bool:
        """The formulas of tablegen's own books are known to lose few of their digits."""
        return str(getattr(origin(self.function), "__module__", "")).startswith("tablegen.books.")

    @cached_property
    def _style(self) -> Style:
        return Style(self.decimals, self.printed_as, self.rounding)


@dataclass(frozen=True, eq=False)
class Panel:
    """One ruled frame of figures. Its cells are computed when first asked for."""

    table: Table
    rows: Sequence[Argument]
    columns: Sequence[Column]
    title: str = ""
    arguments: Mapping[str, Exact] = field(default_factory=dict)
    """What holds for the whole panel: {"B_arcsec": 79200}."""
    _: KW_ONLY
    complements: Sequence[Argument] = ()
    """One for each row, at its right: the arguments for which the columns' feet hold."""
    foot: str = ""
    """Under the panel, as the title is above it."""

    def __post_init__(self) -> None:
        if not isinstance(self.rows, Lazy):
            object.__setattr__(self, "rows", as_arguments(self.rows))
        object.__setattr__(self, "complements", as_arguments(self.complements))
        if self.complements and len(self.complements) != len(self.rows):
            raise TablegenError(f"table {self.table.name} needs one complement for each row")

    @cached_property
    def cells(self) -> tuple[tuple[Cell | None, ...], ...]:
        """By row, then by column."""
        return tuple(tuple(column.cell(row.value) for column in self.columns) for row in self.rows)

    @cached_property
    def row_index(self) -> dict[Exact, int]:
        return {row.value: index for index, row in enumerate(self.rows)}

    @cached_property
    def printed_labels(self) -> tuple[str, ...]:
        """The row labels as printed. The first is never left in its short form."""
        first, *rest = self.rows
        return (first.in_full, *(row.printed for row in rest))

    @cached_property
    def right_labels(self) -> tuple[str, ...]:
        """The labels at the right, if there are any."""
        if self.complements:
            return labels_upward(self.complements)
        return self.printed_labels if self.table.both_sides else ()

    @property
    def corners(self) -> tuple[str, ...]:
        """The head of the labels at the left, and of those at the right if there are any."""
        left = self.table.row_head or self.table.row_key
        return (left, self.table.right_head or left) if self.right_labels else (left,)

    @cached_property
    def printed_heads(self) -> tuple[str, ...]:
        """The columns' heads, each with its sign if that is where the column prints it."""
        return tuple(c.head + self._sign(n) for n, c in enumerate(self.columns))

    @cached_property
    def printed_feet(self) -> tuple[str, ...]:
        """The heads at the foot, if there are any."""
        feet = tuple(
            # Read upward, what stands between the lines has the other sign.
            c.foot and c.foot + self._sign(n, reverse=c.between)
            for n, c in enumerate(self.columns)
        )
        return feet if any(feet) else ()

    def _sign(self, place: int, *, reverse: bool = False) -> str:
        column = self.columns[place]
        if column.printed_as.sign != "head":
            return ""
        signs = {cell.units < 0 for row in self.cells if (cell := row[place]) and cell.units}
        if len(signs) > 1:
            raise TablegenError(
                f"column {column.label} changes sign between {self.rows[0].label} and "
                f"{self.rows[-1].label}, so its sign cannot stand in the head; use sign='change'"
            )
        return "".join(" −" if negative != reverse else " +" for negative in signs)

    @cached_property
    def printed_cells(self) -> tuple[tuple[str, ...], ...]:
        """The figures and words as printed, less the digits that the book leaves out."""
        lines = elide(self.cells, self.table.block)
        for (row, place), word in self.words.items():
            lines[row][place] = word
        return tuple(map(tuple, lines))

    @cached_property
    def words(self) -> dict[tuple[int, int], str]:
        """What stands in place of a figure, by row and column."""
        return {
            (row, place): word
            for row, cells in enumerate(self.cells)
            for place, cell in enumerate(cells)
            if not cell and isinstance(word := self.columns[place].entry(self.rows[row].value), str)
        }

    def arguments_at(self, row: Argument, column: Column) -> dict[str, Exact]:
        """Everything that one cell is a function of, by CSV column."""
        return {**self.arguments, self.table.row_key: row.value, **column.arguments}
