"""The pages among which a transcription is sought."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from tablegen.collate.match.index import Index, cached_index, pair_codes
from tablegen.collate.match.targets import LONG, Target
from tablegen.errors import TablegenError
from tablegen.tabulation.book import Book, Page

__all__ = ["Library"]

_COMMONEST = 60
"""A key that more panels hold casts no vote."""
_SAME_SHAPE = 3e-4
"""The earth's ellipsoids give lengths that differ by less than this part."""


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
        self._on_page: dict[Page, list[int]] = defaultdict(list)
        for number, (_, page, _) in enumerate(self._places):
            self._on_page[page].append(number)

    @property
    def is_one_page(self) -> bool:
        return len(self._on_page) == 1

    @property
    def pages(self) -> list[tuple[Book, Page]]:
        return [self.page_of(numbers[0]) for numbers in self._on_page.values()]

    @cached_property
    def strides(self) -> list[int]:
        """How far apart a row's entries lie when the usual panels are read down their columns."""
        panels = [page.panels[place] for _, page, place in self._places]
        blocks = Counter(panel.table.block for panel in panels).most_common(2)
        heights = Counter(len(panel.rows) for panel in panels).most_common(4)
        headed = [height + heads for height, _ in heights for heads in (0, 1)]
        return sorted({1, *(block for block, _ in blocks), *headed})

    def target(self, number: int) -> Target:
        if number not in self._targets:
            self._targets[number] = Target(*self._places[number])
        return self._targets[number]

    def page_of(self, number: int) -> tuple[Book, Page]:
        return self._places[number][:2]

    def on_page(self, page: Page) -> list[int]:
        return self._on_page[page]

    def around(self, page: Page) -> list[int]:
        """The page's own panels, then the one before and the one after."""
        own = self._on_page[page]
        return [*own, *(n for n in (own[0] - 1, own[-1] + 1) if 0 <= n < len(self._places))]

    @cached_property
    def _indexes(self) -> list[tuple[int, Index]]:
        indexes = []
        for book in self.books:
            numbers = [n for n, place in enumerate(self._places) if place[0] is book]
            identity = self._identities.get(book.name)
            index = cached_index(book.name, identity) if identity else None
            if index is None:
                index = Index.of([self.target(number) for number in numbers])
                if identity:
                    index.save(book.name, identity)
            indexes += [(first, index) for first in numbers[:1]]
        return indexes

    def holding(self, key: str | float, tolerance: float = 0) -> list[int]:
        return [first + n for first, index in self._indexes for n in index.holding(key, tolerance)]

    def knows(self, key: str) -> bool:
        return bool(self.holding(key))

    def nominate(self, lines: Iterable[Sequence[str]]) -> list[int]:
        """The panels that may hold these lines of keys, the likeliest first."""
        asked: Counter[str | float] = Counter()
        for keys in lines:
            asked.update(keys)
            asked.update(pair_codes(keys))
        votes: dict[int, float] = defaultdict(float)
        for key, times in asked.items():
            if 0 < len(panels := self.holding(key)) <= _COMMONEST:
                size = min(len(key), 7) if isinstance(key, str) else 3
                for number in panels:
                    votes[number] += size * (times / len(panels)) ** 0.5
        ranked = sorted(votes, key=lambda number: -votes[number])
        return [number for number in ranked if votes[number] >= votes[ranked[0]] / 5]

    def resembling(self, keys: Iterable[str], count: int) -> list[tuple[Book, Page]]:
        """The pages whose entries come closest to these figures without having to equal them."""
        votes: Counter[int] = Counter()
        for key in keys:
            if len(key) >= LONG:
                for tolerance in (_SAME_SHAPE, _SAME_SHAPE / 10):
                    votes.update(set(self.holding(key, tolerance)))
        return [self.page_of(number) for number, _ in votes.most_common(count)]
