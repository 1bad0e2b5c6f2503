"""Every figure that the two papers print, set beside its recomputation."""

from collections.abc import Iterator

from tablegen.books.evidence import Discrepancy, PrintedFigure
from tablegen.books.forms import number
from tablegen.books.zone_change.claims import STRIP_REMARK, claims
from tablegen.books.zone_change.printed import places

__all__ = ["REMARKS", "claims", "printed_figures"]

_WEST, _EAST = "1956, table 1, west", "1956, table 1, east"
_FIRST, _FORM, _SECOND = "1956, example 1", "1956, table 2", "1956, example 2"

# Each explanation, with the places and names of the figures that it explains, as recomputed.
_EXPLAINED = {
    "The term is 0.4 mm. The printed $x$ is right all the same.": [(_WEST, "$δx$ (mm)", "0")],
    "The paper multiplies the rounded entry 33049, and $l$ magnifies the difference to 1 mm. The "
    "exact $y$ is −318 278.8618.": [
        (_WEST, "$b_2 l′$", "26769"),
        (_EAST, "$b_2 l′$", "52468"),
        (_EAST, "$l (b_1 + b_2 l′)$", "−318278.925"),
        (_EAST, "$y$", "−318278.862"),
    ],
    "One wrong digit. The lines below use the right value.": [
        (_EAST, "$l′$", "1.5876"),
        (_FIRST, "$σ_y$, term 2, lg 1/2$R^4$", "4.4821"),
    ],
    "A four-place logarithm is one unit out, and is carried into the sums that use it. No term "
    "moves by more than 0.01 mm.": [
        (_FIRST, "lg 3/2$R^4$", "4.9593"),
        (_FIRST, "$σ_x$, lg of term 2", "9.2473"),
        (_FIRST, "lg ($Δy_1 + Δx_1$)", "1.6702"),
        (_FIRST, "$σ_y$, lg of term 1", "0.9290"),
        (_FIRST, "$σ_y$, term 1 (mm)", "8.49"),
        (_FIRST, "lg $dΔx$", "2.6990"),
        (_FIRST, "$dσ_x$, lg of term 2", "8.8834"),
        (_SECOND, "$σ_x$, lg of term 2", "0.7240"),
    ],
    "The sign is wrong. The sum that follows has the right one.": [
        (_FIRST, "$σ_x$, term 1 (mm)", "0.5"),
        (_FORM, "$σ_x$ (mm)", "24"),
    ],
    "The 6 that turns kilometres into millimetres was not added to this logarithm, so a term of "
    "−1.9 mm was taken for nothing. That is carried to $y_2$, and is the whole of the 2 mm by "
    "which the paper finds itself short.": [
        (_FIRST, "$σ_y$, lg of term 3", "0.2899"),
        (_FIRST, "$σ_y$, term 3 (mm)", "−2"),
        (_FIRST, "$σ_y$ (mm)", "5.8"),
        (_FORM, "$σ_y$ (mm)", "6"),
        (_FORM, "−$Δy_2$", "−45483.419"),
        (_FORM, "$y_2$", "−318278.863"),
    ],
    "The printed logarithms add up to 7.3257. The term is nothing either way.": [
        (_FIRST, "$dσ_y$, lg of term 2", "7.3258")
    ],
    "The conversion table that the paper used has $θ$ too small by 0.005″, and $x_0$ by 1 mm. "
    "The lines that use them follow.": [
        (_FORM, "$θ$, seconds past 3°28′", "19.683"),
        (_FORM, "sin $θ$", "0.06056309"),
        (_FORM, "$x_0$", "3915775.994"),
        (_FORM, "$Δx_1$", "−1263.324"),
        (_FORM, "lg of $Δx_1$", "3.1015148"),
        (_FORM, "lg of −$Δx_1$(1 − cos $θ$)", "0.365300"),
        (_FORM, "−$Δy_1$ sin $θ$", "2754.197"),
        (_FORM, "$x_2$", "3917269.701"),
        (_FORM, "lg of $Δx_1$ sin $θ$", "1.8837228"),
    ],
    "The value is 13.8244, close to a tie; the printed logarithm gives 13.8245.": [
        (_FORM, "$k_1 (Δx_1^2 − Δy_1^2)$/2", "−13.824")
    ],
    "The value is 0.014557, at a longitude that is inferred. The means agree.": [
        ("auxiliary point", "$k_ξ$ at point 1", "0.0146")
    ],
}
_RECORDED = {
    (place, name): Discrepancy(recomputed, explanation)
    for explanation, figures in _EXPLAINED.items()
    for place, name, recomputed in figures
}

REMARKS = (
    "Logarithms are those of the magnitude, without their −10 or −20. The transcription of the "
    "1956 paper breaks off in example 2. In that of the other paper, (4)b has lost its exponents, "
    "and the $k_ξ$ of A10 lacks cos² $B_0$ in its second term.",
    STRIP_REMARK,
)
"""Faults that are not figures."""


def printed_figures() -> Iterator[PrintedFigure]:
    for place, lines in places().items():
        for name, printed, value in lines:
            computed = number(value, len(printed.partition(".")[2]))
            yield PrintedFigure(place, name, printed, computed, _RECORDED.get((place, name)))
