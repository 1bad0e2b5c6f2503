"""Everything that the originals print and claim, against the recomputation.

A book takes part by having a module `evidence`, with `printed_figures()` and perhaps `claims()`.
"""

import importlib
import importlib.util
from collections import Counter
from dataclasses import dataclass

from tablegen.books import BOOK_NAMES
from tablegen.books.evidence import CAUSES, Cause, Claim, PrintedFigure, Status
from tablegen.errors import unknown
from tablegen.language import in_language

__all__ = ["Verification", "verify"]


@dataclass(frozen=True)
class Verification:
    """One book's figures and claims, each of which has a `status`."""

    book: str
    figures: tuple[PrintedFigure, ...]
    claims: tuple[Claim, ...]
    failures: tuple[str, ...] = ()
    """Why a part of the recomputation could not be finished. Each counts as unexplained."""
    printing: str = ""
    """The one that was transcribed."""

    @property
    def causes(self) -> dict[Cause, int]:
        """How many discrepancies have each. Those of "original" are the book's errors."""
        found = Counter(item.cause for item in self.figures)
        found.update(item.cause for item in self.claims)
        return {cause: found[cause] for cause in CAUSES}

    @property
    def counts(self) -> dict[Status, int]:
        found = Counter(item.status for item in self.figures)
        found.update(item.status for item in self.claims)
        return {
            "agrees": found["agrees"],
            "discrepancy": found["discrepancy"],
            "unexplained": found["unexplained"] + len(self.failures),
        }


def verify(*books: str) -> list[Verification]:
    """Check these books, or all that have an original. Nothing should be "unexplained"."""
    modules = {name: f"tablegen.books.{name.replace('-', '_')}.evidence" for name in BOOK_NAMES}
    available = {name: module for name, module in modules.items() if _exists(module)}
    for name in books:
        if name not in available:
            raise unknown("book with printed figures", name, available)
    with in_language("en"):  # The records know a figure by its English name.
        return [_verify(name, available[name]) for name in dict.fromkeys(books or available)]


def _exists(module: str) -> bool:
    try:
        return importlib.util.find_spec(module) is not None
    except ModuleNotFoundError:  # The book is a single file.
        return False


def _verify(book: str, module: str) -> Verification:
    evidence = importlib.import_module(module)
    figures: list[PrintedFigure] = []
    claims: list[Claim] = []
    failures = []
    for found, source in ((figures, "printed_figures"), (claims, "claims")):
        try:
            found.extend(getattr(evidence, source, tuple)())
        except (ValueError, ArithmeticError, LookupError) as error:
            # A broken formula can lead an example off the tables, which is no fault of the user.
            failures.append(f"{source} stopped at {type(error).__name__}: {error}")
    printing = importlib.import_module(module.removesuffix(".evidence")).PRINTING
    return Verification(book, tuple(figures), tuple(claims), tuple(failures), printing)
