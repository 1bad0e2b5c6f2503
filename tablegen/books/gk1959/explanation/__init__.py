"""Pages 1 to 14: the explanation, in English under the original's section titles.

The modules that write it are imported only when a page is read, since they use the finished book.
"""

import importlib
from collections.abc import Iterable

from tablegen.books.edition import Edition
from tablegen.prose import Block
from tablegen.tabulation.book import Page, Section
from tablegen.tabulation.lazy import Lazy

__all__ = ["TITLES", "explanation"]

TITLES = {
    1: ("§1 高斯、克呂格投影計算的公式", "The formulas"),
    2: ("§2 投影表的計算", "Computing the tables"),
    3: ("§3 投影表的編制与校核", "Arrangement and checks"),
    4: ("§4 投影計算的示例与說明", "Worked examples"),
    5: ("§5 編算工作", "The work of compilation"),
}
_PAGES = {1: range(1, 5), 2: range(5, 7), 3: range(7, 9), 4: range(9, 14), 5: range(14, 15)}
_WRITERS = {"formulas": range(1, 5), "method": range(5, 9), "examples": range(9, 15)}


def explanation(edition: Edition) -> list[Section]:
    def page(number: int) -> Page:
        def blocks() -> Iterable[Block]:
            writer = next(name for name, pages in _WRITERS.items() if number in pages)
            module = importlib.import_module(f"{__name__}.{writer}")
            written: Iterable[Block] = module.PAGES[number](edition)
            return written

        return Page(blocks=Lazy(blocks), title="投影表的說明")

    return [
        Section(title, [*map(page, _PAGES[number])], english)
        for number, (title, english) in TITLES.items()
    ]
