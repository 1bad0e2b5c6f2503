"""What is to be built of one book."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from tablegen.books import Edition, open_book
from tablegen.errors import unknown
from tablegen.language import N_, _, current_language, in_language, pgettext
from tablegen.tabulation.book import Book, Page
from tablegen.typeset.pdf import PAPERS

__all__ = ["Job", "parse_formats", "parse_paper"]

_FORMATS = ("pdf", "html", "csv")
_METHODS = {
    "formula": N_("method formula"),
    "exact": N_("method exact"),
    "historical": N_("method historical"),
}


def parse_formats(text: str) -> list[str]:
    given = [name.strip().lower() for name in text.split(",")]
    for name in given:
        if name not in _FORMATS:
            raise unknown("format", name, _FORMATS)
    return [name for name in _FORMATS if name in given]


def parse_paper(text: str) -> str:
    if text.lower() not in PAPERS:
        raise unknown("paper", text, PAPERS)
    return text.lower()


@dataclass(frozen=True)
class Job:
    """Its fields are text, so that it can be handed to another process."""

    source: str
    formats: list[str]
    pages: str | None
    paper: str
    method: str
    ellipsoid: str
    latitudes: str | None
    language: str
    folios: Sequence[str] = ()
    """What `pages` comes to in this book."""

    @cached_property
    def book(self) -> Book:
        return open_book(
            self.source, Edition.parse(self.method, self.ellipsoid, self.latitudes, self.language)
        )

    @cached_property
    def selected(self) -> list[Page]:
        """The pages wanted, in the book's order."""
        wanted = set(self.folios)
        return [page for page in self.book.pages if not wanted or page.folio in wanted]

    @property
    def main_files(self) -> list[str]:
        """Within the book's folder."""
        files = {"pdf": f"{self.book.name}.pdf", "html": "index.html", "csv": "csv"}
        has_tables = any(page.stacks for page in self.selected)
        return [files[name] for name in self.formats if name != "csv" or has_tables]

    @property
    def edition(self) -> dict[str, str]:
        """For the manifest: what tells apart files that were built at different times."""
        with in_language("en"):
            identity = self._description() + f", language {self.language}" * (self.language != "en")
        with in_language(self.language):
            description = self._description()
        return {"edition": identity, "description": description, "language": self.language}

    def _description(self) -> str:
        edition = Edition.parse(self.method, self.ellipsoid, self.latitudes)
        ellipsoid = edition.ellipsoid
        named = (current_language() == "zh" and ellipsoid.chinese) or ellipsoid.name
        parts = [_(_METHODS[edition.method]), named]
        if edition.latitudes:
            south, north = edition.latitudes
            parts.append(_("latitudes {south}°–{north}°").format(south=south, north=north))
        if self.pages:
            parts.append(_("pages {pages}").format(pages=self.pages))
        return pgettext("between items", ", ").join(parts)
