"""The pages among which a transcription is sought."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from tablegen.collate.match.index import (
    LONG,
    Index,
    cached_index,
    figure_codes,
    is_irregular,
    label_keys,
    pair_codes,
    row_codes,
)
from tablegen.collate.match.targets import Target, leading_code
from tablegen.collate.matches import GRID
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page
from tablegen.tabulation.figures import Figure

__all__ = ["Library"]

_FEW = 4
"""So few panels are all tried, with no index."""
_SMALL = 60
"""Among so few panels, labels alone go far to name one."""
_FEWEST_LABELS = 3
_REACH = 30
"""A table's next panel lies within so many panels of its last."""
_MOST_ASKED = 60
"""Of a window's long figures, about so many are looked up."""
_COMMONEST = 60
"""A code that more panels hold casts no vote."""
_FEWEST_VOTES = 1.5
_DECISIVE = 30
"""So many votes of long figures spare the indexing of the other books."""
_FEWEST_BACKERS, _ENOUGH_ASKED = 0.1, 200
"""A candidate holds this share of the codes asked for, or of so many of them."""
_SAME_SHAPE = (3e-4, 3e-5, 3e-6)
"""The earth's ellipsoids give lengths that differ by less than the first of these parts."""

Query = tuple[float, float]
"""A code of the index, and a relative tolerance."""


class Library:
    """Books, or only their pages with certain folios. Panels are numbered through all of them.

    `identities` gives, by name, all that decides a book's entries besides tablegen's own code.
    Only the books named there have their index cached.
    """

    def __init__(
        self,
        books: Sequence[Book],
        folios: Iterable[str] = (),
        identities: Mapping[str, str] | None = None,
    ) -> None:
        self.books = books
        wanted = {folio.strip().upper() for folio in folios}
        self._identities = {} if wanted else identities or {}
        self._places = [
            (book, page, place)
            for book in books
            for page in book.pages
            if not wanted or page.folio in wanted
            for place in range(len(page.panels))
        ]
        if not self._places:
            names = ", ".join(book.name for book in books)
            where = f"page {', '.join(sorted(wanted))} of {names}" if wanted else names
            raise TablegenError(f"there is no table on {where}; 'tablegen list BOOK' has the pages")
        self._targets: dict[int, Target] = {}
        self._indexes: dict[tuple[Book, bool], tuple[list[int], Index]] = {}
        self._on_page: dict[Page, list[int]] = defaultdict(list)
        for number, (_, page, _) in enumerate(self._places):
            self._on_page[page].append(number)

    def __len__(self) -> int:
        return len(self._places)

    @property
    def is_one_page(self) -> bool:
        return len(self._on_page) == 1

    @property
    def is_small(self) -> bool:
        """Whether labels alone go far to name a panel, as in a user's book."""
        return self.is_one_page or len(self._places) <= _SMALL

    @property
    def is_grid(self) -> bool:
        return self.books[0].name == GRID

    @property
    def pages(self) -> list[tuple[Book, Page]]:
        return [self.page_of(numbers[0]) for numbers in self._on_page.values()]

    def target(self, number: int) -> Target:
        if number not in self._targets:
            self._targets[number] = Target(*self._places[number])
        return self._targets[number]

    def page_of(self, number: int) -> tuple[Book, Page]:
        return self._places[number][:2]

    def on_page(self, page: Page) -> list[int]:
        return self._on_page[page]

    def number_of(self, target: Target) -> int:
        return self._on_page[target.page][target.place]

    def beside(self, target: Target) -> list[int]:
        """List the panels in which its table goes on: the next each way, across and down."""
        own, panel = self.number_of(target), target.panel
        panels = {
            number: page.panels[place]
            for number, (book, page, place) in enumerate(
                self._places[max(own - _REACH, 0) : own + _REACH], max(own - _REACH, 0)
            )
            if book is target.book and page.panels[place].table.name == panel.table.name
        }
        alike = [
            n
            for n in panels
            if not is_irregular(panel) and panels[n].columns[0].label == panel.columns[0].label
        ]
        found = []
        for numbers in (list(panels), alike):
            found += [n for n in numbers if n > own][:1] + [n for n in numbers if n < own][-1:]
        return found

    def _index(self, book: Book, irregular: bool) -> tuple[list[int], Index]:
        """Return the numbers of the book's regular or irregular panels, and their index."""
        if (book, irregular) not in self._indexes:
            self._indexes[book, irregular] = self._book_index(book, irregular)
        return self._indexes[book, irregular]

    def _book_index(self, book: Book, irregular: bool) -> tuple[list[int], Index]:
        panels = {
            number: page.panels[place]
            for number, (owner, page, place) in enumerate(self._places)
            if owner is book and is_irregular(page.panels[place]) == irregular
        }
        name = f"{book.name}-irregular" if irregular else book.name
        identity = self._identities.get(book.name)
        index = cached_index(name, identity) if identity else None
        if index is None:
            index = Index.of(list(panels.values()))
            if identity and panels:
                index.save(name, identity)
        return list(panels), index

    def labelled(self, labels: Sequence[Figure]) -> list[int]:
        """In a small library, list the panels that have most of these labels, best first."""
        if not self.is_small:
            return []
        keys = {label.key for label in labels}
        shared = [len(keys & own) for own in self._label_keys]
        numbers = (
            n for n, count in enumerate(shared) if count >= _FEWEST_LABELS and 2 * count > len(keys)
        )
        return sorted(numbers, key=lambda number: -shared[number])

    @cached_property
    def _label_keys(self) -> list[set[str]]:
        return [{*label_keys(page.panels[place])} - {""} for _, page, place in self._places]

    def nominate(
        self, runs: Sequence[Sequence[Figure]], approximate: bool, irregular: bool
    ) -> list[int]:
        """List the panels that may hold these rows and columns of figures, the likeliest first.

        If `approximate`, list those whose entries come close to the figures. The `irregular` panels
        are slow to index, so they are asked apart from the rest.
        """
        if len(self._places) <= _FEW or self.is_one_page:
            return [] if irregular else list(range(len(self._places)))
        long = list({f.digits: f for run in runs for f in run if len(f.key) > 2}.values())
        queries = sorted(_queries(runs, long, approximate))
        may_stop = not approximate and sum(len(figure.key) >= LONG for figure in long) > _DECISIVE
        poll = _Poll()
        for book in self.books:
            numbers, index = self._index(book, irregular)
            for query in queries:
                poll.add(query, {numbers[n] for n in index.holding(*query)})
            if may_stop and max(poll.votes.values(), default=0) > _DECISIVE:
                break
        return poll.leaders(len(queries))


def _queries(
    runs: Sequence[Sequence[Figure]], long: Sequence[Figure], approximate: bool
) -> set[Query]:
    queries = {
        (code, 0.0)
        for keys in ([figure.key for figure in run] for run in runs if run)
        for code in (*pair_codes(keys), *row_codes(keys[0], keys[1:]))
    }
    for figure in long[:: len(long) // _MOST_ASKED + 1]:
        if not approximate:
            queries.update((code, 0) for code in figure_codes(figure.digits))
        elif len(figure.key) >= LONG - 1:
            queries.update((leading_code(figure.key), part) for part in _SAME_SHAPE)
    return queries


class _Poll:
    """Each query votes for the panels that answer it. A vote shared by many is worth less."""

    def __init__(self) -> None:
        self.votes: dict[int, float] = defaultdict(float)
        self._backers: Counter[int] = Counter()
        self._too_common: set[Query] = set()

    def add(self, query: Query, panels: set[int]) -> None:
        if len(panels) > _COMMONEST:
            self._too_common.add(query)
        elif panels:
            self._backers.update(panels)
            for number in panels:
                self.votes[number] += len(panels) ** -0.5

    def leaders(self, query_count: int) -> list[int]:
        votes = self.votes
        least = _FEWEST_BACKERS * min(query_count - len(self._too_common), _ENOUGH_ASKED)
        enough = max(max(votes.values(), default=0) / 5, _FEWEST_VOTES + least / 10)
        ranked = sorted(votes, key=lambda number: -votes[number])
        return [n for n in ranked if votes[n] >= enough and self._backers[n] >= least]
