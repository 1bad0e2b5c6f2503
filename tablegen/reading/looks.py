"""Formatting that changes what a figure says: struck out, hidden, raised, lowered or barred."""

from typing import Literal, NamedTuple

__all__ = [
    "BARS",
    "PLAIN",
    "Look",
    "Shift",
    "barred",
    "lowered",
    "raised",
    "shift_by",
    "shift_named",
]

Shift = Literal["raised", "lowered", ""]

_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_LOWERED = str.maketrans("0123456789+-−–", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋")
_OVERLINE = "\u0305"
BARS = frozenset("\u0304\u0305¯‾―_")
"""What equations write for the accent that is a bar."""


class Look(NamedTuple):
    is_struck: bool = False
    is_hidden: bool = False
    shift: Shift = ""
    is_barred: bool = False

    def shown(self, text: str) -> str:
        """The text that a reader takes from it, with no formatting."""
        if self.is_struck or self.is_hidden:
            return ""
        if self.shift:
            text = raised(text) if self.shift == "raised" else lowered(text)
        return barred(text) if self.is_barred else text


PLAIN = Look()


def shift_named(name: str | None) -> Shift:
    """From any format's word for it: sup, super, superscript, Subscript, baseline…"""
    start = (name or "").strip().lower()[:3]
    return "raised" if start == "sup" else "lowered" if start == "sub" else ""


def shift_by(rise: float, least: float) -> Shift:
    """From a distance above the line. Less than `least` only adjusts the type."""
    return "raised" if rise >= least else "lowered" if rise <= -least else ""


def raised(text: str) -> str:
    """An exponent or a footnote's mark must not pass for one more digit."""
    return "°" if text.strip() in ("o", "∘", "○") else text.translate(_RAISED)


def lowered(text: str) -> str:
    return text.translate(_LOWERED)


def barred(text: str) -> str:
    """With a bar over each character, as over a logarithm's negative characteristic."""
    return "".join(c if c.isspace() else c + _OVERLINE for c in text.replace(_OVERLINE, ""))
