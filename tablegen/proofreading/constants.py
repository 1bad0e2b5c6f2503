"""The constants of a book, as the diagnoses need them: its ellipsoid's, and those it declares."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from tablegen.books import Edition, open_book
from tablegen.books.constants import trying
from tablegen.collate.diagnose import Constants
from tablegen.errors import TablegenError, unknown
from tablegen.geodesy.ellipsoid import ELLIPSOIDS, Ellipsoid
from tablegen.tabulation.book import Book, Page

__all__ = ["book_constants", "check_names"]


def book_constants(name: str, edition: Edition) -> Constants:
    """Of a built-in book or a book file."""
    with trying({}) as declared:
        open_book(name, edition)
    others = [ellipsoid for ellipsoid in ELLIPSOIDS if ellipsoid != edition.ellipsoid]
    own = _figures(edition.ellipsoid)
    try:
        open_book(name, replace(edition, ellipsoid=others[0]))
    except TablegenError:
        own = {}
    if not own or own.keys() & declared.keys():
        own, others = {}, []

    @functools.lru_cache(maxsize=16)
    def book_with(*items: tuple[str, Fraction]) -> Book:
        if not own:
            return open_book(name, edition)
        a, inverse_f = (dict(items)[key] for key in own)
        if a <= 0 or inverse_f < 10:
            raise TablegenError("that is no ellipsoid of the Earth")
        ellipsoid = Ellipsoid(f"a = {float(a)} m, 1/f = {float(inverse_f)}", a, inverse_f)
        return open_book(name, replace(edition, ellipsoid=ellipsoid))

    def page_with(page: Page, values: Mapping[str, Fraction]) -> Page:
        # A book file is run again while its cells are computed, so they are computed here.
        with trying({key: values[key] for key in declared}):
            other = book_with(*values.items()).page(page.folio)
            for panel in other.panels:
                panel.cells  # noqa: B018
        return other

    known = {f"--ellipsoid {e.name.replace(' ', '')}": _figures(e) for e in others}
    return Constants(own | declared, page_with, known)


def check_names(names: Sequence[str], books: Sequence[Constants]) -> None:
    """Refuse at once a name for --fit that is no constant of these books."""
    known = list(dict.fromkeys(name for constants in books for name in constants.values))
    if not known:
        raise TablegenError(
            'the book has no constant for --fit; declare one, as constant("obliquity", "23.5")'
        )
    for name in names:
        if name not in known:
            raise unknown("constant", name, known)


def _figures(ellipsoid: Ellipsoid) -> dict[str, Fraction]:
    return {"a": ellipsoid.a, "inverse_flattening": ellipsoid.inverse_f}
