"""What an original prints and claims, set beside the recomputation."""

from dataclasses import dataclass
from typing import Literal

__all__ = ["Claim", "Discrepancy", "PrintedFigure", "Status"]

Status = Literal["agrees", "discrepancy", "unexplained"]


@dataclass(frozen=True)
class Discrepancy:
    """A known disagreement. It explains one recomputed figure, and no other."""

    recomputed: str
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
    recorded: tuple[float, str] | None = None
    """For a claim known to fail: how far it is known to go, and why."""

    @property
    def status(self) -> Status:
        if self.worst <= self.bound:
            return "agrees"
        return "discrepancy" if self.recorded and self.worst <= self.recorded[0] else "unexplained"
