"""What a regeneration did to each page."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from tablegen.language import _, pgettext

__all__ = ["EditedEntry", "RegeneratedPage", "Regeneration", "Status", "Text"]

MOST_FORMULAS_NAMED = 5

Text = Literal["printed", "corrected", "computed"]
Status = Literal["as printed", "corrected", "computed", "in doubt"]


@dataclass(frozen=True, slots=True)
class EditedEntry:
    table: int
    """From 1 on its page."""
    row: str
    column: str
    """Empty for a row's label."""
    standing: str = ""
    """As the original shows it."""
    printed: str = ""
    """The same with no digit left out. So are the next two."""
    computed: str = ""
    correction: str = ""
    shown: str = ""
    """What the new page sets in type; empty where it has a picture of the print."""
    status: Status = "as printed"
    doubt: str = ""


@dataclass
class RegeneratedPage:
    source: str
    folio: str
    """As it is printed, or empty."""
    books: list[str]
    """The pages of books, or the grid, that gave its values."""
    formulas: dict[str, str]
    """By column, where the values are those of a formula that was identified."""
    statuses: Counter[str]
    """How many entries have each status. Labels are not counted."""
    marked: list[EditedEntry]
    """The entries and labels that are misprinted or in doubt."""

    @property
    def values(self) -> Literal["compared", "identified", "read", "picture"]:
        """Where its values are from. A page with no table is kept as a picture."""
        if self.books:
            return "compared"
        if self.formulas:
            return "identified"
        return "read" if self.statuses else "picture"

    @property
    def values_in_words(self) -> str:
        formulas = list(dict.fromkeys(self.formulas.values()))
        if len(formulas) > MOST_FORMULAS_NAMED:
            formulas[MOST_FORMULAS_NAMED - 1 : -1] = ["…"]
        said = []
        if self.books:
            said.append(
                _("values from {books}").format(books=pgettext("names", ", ").join(self.books))
            )
        if formulas:
            said.append(_("values identified as {formulas}").format(formulas="; ".join(formulas)))
        otherwise = _("set as read") if self.statuses else _("no table; kept as a picture")
        return "; ".join(said) or otherwise

    @property
    def in_doubt(self) -> list[EditedEntry]:
        return [entry for entry in self.marked if entry.status == "in doubt"]

    @property
    def misprints(self) -> list[EditedEntry]:
        return [entry for entry in self.marked if entry.correction]

    def data(self) -> dict[str, Any]:
        def listed(entries: list[EditedEntry], *names: str) -> list[dict[str, Any]]:
            names = ("table", "row", "column", "printed", *names)
            return [{name: getattr(entry, name) for name in names} for entry in entries]

        return {
            "source": self.source,
            "folio": self.folio or None,
            "values": self.values,
            "books": self.books,
            "formulas": self.formulas,
            "entries": self.statuses.total(),
            "misprints": listed(self.misprints, "correction"),
            "in_doubt": listed(self.in_doubt, "doubt"),
        }


@dataclass
class Regeneration:
    text: Text
    pages: list[RegeneratedPage] = field(default_factory=list)
    written: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    @property
    def status(self) -> int:
        """2 after an error, 1 if a cell is in doubt, and else 0."""
        return 2 if self.errors else int(any(page.in_doubt for page in self.pages))

    def data(self) -> dict[str, Any]:
        return {
            "format": 1,
            "text": self.text,
            "pages": [page.data() for page in self.pages],
            "written": list(map(str, self.written)),
            "notes": self.notes,
            "errors": self.errors,
        }
