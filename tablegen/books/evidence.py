"""What an original prints and claims, set beside the recomputation, and why the two may differ."""

import functools
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from typing import Literal, NamedTuple, get_args

__all__ = [
    "CAUSES",
    "TRIALS",
    "Cause",
    "Claim",
    "Discrepancy",
    "Excess",
    "Finding",
    "PrintedFigure",
    "Record",
    "Status",
    "record_of",
]

Status = Literal["agrees", "discrepancy", "unexplained"]
Cause = Literal["original", "consequence", "uncertain", "rounding", "inference"]
CAUSES: tuple[Cause, ...] = get_args(Cause)
TRIALS = "this edition’s formulas"
"""The place of a claim that no original makes: that a formula holds as it is typeset here."""


@dataclass(frozen=True)
class Discrepancy:
    """A known disagreement. It explains one recomputed figure, and no other."""

    recomputed: str
    explanation: str
    cause: Cause = "uncertain"


class Excess(NamedTuple):
    """How far past its bound a claim is known to go, and why."""

    limit: float
    explanation: str


def _digits(figure: str) -> str:
    return "".join(figure.replace("−", "-").split()).removeprefix("+")


@dataclass(frozen=True)
class PrintedFigure:
    place: str
    """Where the original has it: 'example 1'."""
    name: str
    printed: str
    computed: str
    """Written as `printed` is. Spaces, a plus sign and the kind of minus do not count."""
    recorded: Discrepancy | None = None

    @property
    def status(self) -> Status:
        # A record that the computation no longer bears out is as suspect as a new difference.
        expected = self.recorded.recomputed if self.recorded else self.printed
        if _digits(expected) != _digits(self.computed):
            return "unexplained"
        return "agrees" if _digits(self.printed) == _digits(self.computed) else "discrepancy"

    @property
    def cause(self) -> Cause | None:
        return self.recorded.cause if self.recorded and self.status == "discrepancy" else None


@dataclass(frozen=True)
class Claim:
    """A bound that the original states, and the worst case found on testing it."""

    place: str
    name: str
    bound: float
    worst: float
    unit: str
    where: str
    """The worst case's arguments, and how many cases were tried."""
    recorded: Excess | None = None
    recorded_cause: Cause = "inference"

    @property
    def status(self) -> Status:
        if self.worst <= self.bound:
            return "agrees"
        known = self.recorded and self.worst <= self.recorded.limit
        return "discrepancy" if known else "unexplained"

    @property
    def cause(self) -> Cause | None:
        return self.recorded_cause if self.status == "discrepancy" else None


@dataclass(frozen=True)
class Finding:
    """One reason, and the figures or the claim that it accounts for."""

    cause: Cause
    explanation: Mapping[str, str]
    """By language, as wrapped in the file."""
    figures: Sequence[tuple[str, str, str]] = ()
    """Each place, name and recomputed figure. An error comes before its consequences."""
    claim: tuple[str, str, float] | None = None
    """Its place and name, and how far it is known to go."""


class Record:
    """A book's file discrepancies.toml."""

    def __init__(self, text: str) -> None:
        data = tomllib.loads(text)
        self.findings = [Finding(**finding) for finding in data["finding"]]
        self.names: Mapping[str, Mapping[str, str]] = data["names"]
        """By language, what the closing pages call a place or a name, if not by itself."""
        self._figures: dict[tuple[str, str], Discrepancy] = {}
        self._claims: dict[tuple[str, str], tuple[Excess, Cause]] = {}
        for finding in self.findings:
            cause, why = finding.cause, " ".join(finding.explanation["en"].splitlines())
            if finding.claim:
                place, name, limit = finding.claim
                self._claims[place, name] = Excess(limit, why), cause
            for place, name, recomputed in finding.figures:
                self._figures[place, name] = Discrepancy(recomputed, why, cause)
                cause = "consequence" if cause == "original" else cause

    def figure(self, place: str, name: str, printed: str, computed: str) -> PrintedFigure:
        return PrintedFigure(place, name, printed, computed, self._figures.get((place, name)))

    def claim(
        self, place: str, name: str, bound: float, worst: float, unit: str, where: str
    ) -> Claim:
        return Claim(place, name, bound, worst, unit, where, *self._claims.get((place, name), ()))


@functools.cache
def record_of(book: str) -> Record:
    package = files(f"{__package__}.{book.replace('-', '_')}")
    return Record(package.joinpath("discrepancies.toml").read_text("utf-8"))
