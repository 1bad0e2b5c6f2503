"""A filled-in computing form."""

from collections.abc import Sequence
from dataclasses import dataclass

from tablegen.language import _
from tablegen.prose import Block, Heading, Listing, Paragraph

__all__ = ["Form", "Line", "Worksheet"]


@dataclass(frozen=True)
class Line:
    key: str
    """A name for code to find the line by."""
    label: str
    figures: Sequence[str]
    """One for each of the form's columns, written as the form has them."""
    step: int | None = None
    """Its place in the order of working, where the book numbers the steps."""
    pages: Sequence[int] = ()
    """The pages that its entries came from."""
    ruled: bool = False


@dataclass(frozen=True)
class Form:
    title: str
    columns: Sequence[str]
    lines: Sequence[Line]
    heads: tuple[str, str] | None = None
    """Over the steps and the labels, where the original has heads of its own for them."""

    def __getitem__(self, key: str) -> Line:
        return {line.key: line for line in self.lines}[key]

    def listing(self) -> Listing:
        head = [*(self.heads or (_("Step"), _("Item"))), *self.columns, _("Page")]
        rows = [
            [str(line.step or ""), line.label, *line.figures, ", ".join(map(str, line.pages))]
            for line in self.lines
        ]
        align = "cl" + "s" * len(self.columns) + "c"
        used = [i for i in range(len(head)) if any(row[i] for row in rows)]
        return Listing(
            [head[i] for i in used],
            [[row[i] for i in used] for row in rows],
            "".join(align[i] for i in used),
            self.title,
            [index for index, line in enumerate(self.lines) if line.ruled],
        )


@dataclass(frozen=True)
class Worksheet:
    title: str
    forms: Sequence[Form]
    notes: Sequence[str] = ()
    """Under the forms: above all, the difference from the exact answer."""

    def blocks(self) -> list[Block]:
        listings = (form.listing() for form in self.forms)
        return [Heading(self.title, 1), *listings, *map(Paragraph, self.notes)]
