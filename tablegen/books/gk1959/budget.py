"""The errors that §3 of the original allows its formulas and its tables."""

from typing import NamedTuple

__all__ = ["BUDGETS", "FORMULA_ERRORS", "Budget"]


class Budget(NamedTuple):
    symbol: str
    unit: str
    terms: dict[str, tuple[float, float]]
    """For each term, what the rounding of entries and what interpolation can cost at worst."""

    @property
    def sums(self) -> tuple[float, float]:
        entries, interpolation = zip(*self.terms.values(), strict=True)
        return round(sum(entries), 1), round(sum(interpolation), 1)

    @property
    def total(self) -> float:
        return round(sum(self.sums), 1)


BUDGETS = {
    "x": Budget(
        "$x$",
        "mm",
        {"$X$": (0.5, 1.1), "$l′a_1$": (0.8, 1.3), "$l′^2a_2$": (1.3, 1.3), "$δx$": (0.5, 0.5)},
    ),
    "y": Budget("$y$", "mm", {"$l b_1$": (0.6, 1.4), "$l l′b_2$": (1.0, 1.6), "$δy$": (0.5, 0.5)}),
    "gamma": Budget(
        "$γ$", "× 0.001″", {"$l c_1$": (0.6, 1.0), "$l l′c_2$": (1.0, 1.0), "$δγ$": (0.5, 0.5)}
    ),
    "B": Budget(
        "$B$",
        "× 0.0001″",
        {"$B_f$": (0.2, 0.4), "$y′A_1$": (0.8, 1.2), "$y′^2A_2$": (1.1, 1.8), "$δB$": (0.5, 0.5)},
    ),
    "l": Budget("$l$", "× 0.0001″", {"$b_1$": (0.2, 0.4), "$B_2$": (0.3, 0.5), "$δl$": (0.5, 0.5)}),
    "delta": Budget("$δ$", "× 0.001″", {"$f$": (0.1, 0.1), "III$_δ$": (0, 0.6), "Δ": (0.5, 0.5)}),
    "log": Budget(
        "log $d/S$", "× 10⁻⁸", {"$f$ ′": (0.1, 0.1), "II$_s$": (0, 0.3), "III$_s$": (0, 0.3)}
    ),
}

FORMULA_ERRORS = {"x": 0.5, "y": 0.5, "gamma": 0.5, "B": 0.5, "l": 0.5, "delta": 0.5, "log": 0.8}
"""What the terms left out of (1) to (5) are said to amount to, in the units of the budgets."""
