"""A table's definition: its columns, and the panels in which its rows meet them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

from tablegen.arithmetic import Exact, Real, Rounding, round_computed
from tablegen.errors import TablegenError
from tablegen.tabulation.arguments import Argument
from tablegen.tabulation.cells import PLAIN, Cell, Notation
from tablegen.tabulation.elision import elide
from tablegen.tabulation.markup import plain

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

    def __post_init__(self) -> None:
        if not all(isinstance(text, str) for text in (self.name, self.row_key, self.row_head)):
            raise TablegenError("a table's name, row key and row head are text")
        if not (isinstance(self.block, int) and self.block > 0):
            raise TablegenError(f"table {self.name} needs a block of 1 row or more")


@dataclass(frozen=True)
class Column:
    key: str
    """The CSV column that takes its values."""
    function: Callable[[Any], Real | Exact | None]
    """From the row's argument to the value. None leaves the cell empty."""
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
    trusted: bool = False
    """The function is known to lose few of its 30 digits, so it is computed only once."""

    def __post_init__(self) -> None:
        if not callable(self.function):
            raise TablegenError(f"column {self.key} needs a function, such as lambda n: n * n")
        if not (isinstance(self.decimals, int) and 0 <= self.decimals <= 50):
            raise TablegenError(f"column {self.key} needs 0 to 50 decimals, not {self.decimals!r}")
        if not isinstance(self.printed_as, Notation):
            raise TablegenError(f"column {self.key} is printed as a Notation; write head= by name")
        object.__setattr__(self, "head", self.head or self.key)
        object.__setattr__(self, "label", self.label or plain(self.head).split("\n")[0])

    def cell(self, argument: Exact) -> Cell | None:
        value = self.function(argument)
        if value is None:
            return None
        if not (hasattr(value, "_mpf_") or isinstance(value, int | Fraction)):
            raise TablegenError(
                f"the function gave a {type(value).__name__}; "
                "compute real values with tablegen.mp, or with fractions"
            )
        units = round_computed(value, self.decimals, lambda: self.function(argument))
        return Cell(units, self.decimals, value, self.printed_as)


@dataclass(frozen=True, eq=False)
class Panel:
    """One ruled frame of figures. Its cells are computed when first asked for."""

    table: Table
    rows: Sequence[Argument]
    columns: Sequence[Column]
    title: str = ""
    arguments: Mapping[str, Exact] = field(default_factory=dict)
    """What holds for the whole panel: {"B_arcsec": 79200}."""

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
    def printed_cells(self) -> tuple[tuple[str, ...], ...]:
        """The figures as printed, with the leading digits that the book leaves out left out."""
        return tuple(map(tuple, elide(self.cells, self.table.block)))

    def arguments_at(self, row: Argument, column: Column) -> dict[str, Exact]:
        """Everything that one cell is a function of, by CSV column."""
        return {**self.arguments, self.table.row_key: row.value, **column.arguments}
