"""The pages among which a transcription is sought."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from tablegen.collate.match.index import (
    LONG,
    Index,
    cached_index,
    figure_codes,
    is_lesser,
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

_FEW, _SMALL = 4, 60
_REACH = 30
_MOST_ASKED = 60
_COMMONEST = 60
"""A code that more panels hold casts no vote."""
_FEWEST_VOTES = 1.5
_DECISIVE = 30
"""So many votes of long figures spare the indexing of the other books."""
_FEWEST_BACKERS, _ENOUGH_ASKED = 0.1, 200
"""A candidate holds this share of the codes asked for, or of so many of them."""
_SAME_SHAPE = (3e-4, 3e-5, 3e-6)
"""The earth's ellipsoids give lengths that differ by less than the first of these parts."""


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
        """The panels with which its table goes on: the next each way, and those above and below."""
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
            if not is_lesser(panel) and panels[n].columns[0].label == panel.columns[0].label
        ]
        found = []
        for numbers in (list(panels), alike):
            found += [n for n in numbers if n > own][:1] + [n for n in numbers if n < own][-1:]
        return found

    def _index(self, book: Book, lesser: bool) -> tuple[list[int], Index]:
        """Its panels' numbers, and their index."""
        if (book, lesser) not in self._indexes:
            self._indexes[book, lesser] = self._book_index(book, lesser)
        return self._indexes[book, lesser]

    def _book_index(self, book: Book, lesser: bool) -> tuple[list[int], Index]:
        panels = {
            number: page.panels[place]
            for number, (owner, page, place) in enumerate(self._places)
            if owner is book and is_lesser(page.panels[place]) == lesser
        }
        name, identity = book.name + "-lesser" * lesser, self._identities.get(book.name)
        index = cached_index(name, identity) if identity else None
        if index is None:
            index = Index.of(list(panels.values()))
            if identity and panels:
                index.save(name, identity)
        return list(panels), index

    def labelled(self, labels: Sequence[Figure]) -> list[int]:
        """In a small library, the panels that have most of these labels, the likeliest first."""
        if not self.is_small:
            return []
        keys = {label.key for label in labels}
        shared = [len(keys & own) for own in self._label_keys]
        numbers = (n for n, count in enumerate(shared) if 2 * count > max(len(keys), _FEW))
        return sorted(numbers, key=lambda number: -shared[number])

    @cached_property
    def _label_keys(self) -> list[set[str]]:
        return [{*label_keys(page.panels[place])} - {""} for _, page, place in self._places]

    def nominate(self, runs: Sequence[Sequence[Figure]], lenient: bool, lesser: bool) -> list[int]:
        """The panels that may hold these rows and columns of figures, the likeliest first.

        When `lenient`, those whose entries come close to the figures without equalling them.
        The `lesser` panels are slow to index, so they are asked apart.
        """
        if len(self._places) <= _FEW or self.is_one_page:
            return [] if lesser else list(range(len(self._places)))
        asked = {
            (code, 0.0)
            for keys in ([figure.key for figure in run] for run in runs if run)
            for code in (*pair_codes(keys), *row_codes(keys[0], keys[1:]))
        }
        long = list({f.digits: f for run in runs for f in run if len(f.key) > 2}.values())
        for figure in long[:: len(long) // _MOST_ASKED + 1]:
            if not lenient:
                asked.update((code, 0) for code in figure_codes(figure.digits))
            elif len(figure.key) >= LONG - 1:
                asked.update((leading_code(figure.key), part) for part in _SAME_SHAPE)
        is_long = sum(len(figure.key) >= LONG for figure in long) > _DECISIVE
        votes: dict[int, float] = defaultdict(float)
        backers: Counter[int] = Counter()
        common, codes = set(), sorted(asked)
        for book in self.books:
            numbers, index = self._index(book, lesser)
            for code in codes:
                panels = {numbers[n] for n in index.holding(*code)}
                if len(panels) > _COMMONEST:
                    common.add(code)
                elif panels:
                    backers.update(panels)
                    for number in panels:
                        votes[number] += len(panels) ** -0.5
            if is_long and max(votes.values(), default=0) > _DECISIVE and not lenient:
                break
        ranked = sorted(votes, key=lambda number: -votes[number])
        least = _FEWEST_BACKERS * min(len(asked - common), _ENOUGH_ASKED)
        enough = max(max(votes.values(), default=0) / 5, _FEWEST_VOTES + least / 10)
        return [n for n in ranked if votes[n] >= enough and backers[n] >= least]
