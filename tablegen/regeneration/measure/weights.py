"""Chooses the weight of type. Ink spreads on paper and in a scan, so contrast tells the most."""

from collections.abc import Sequence

import numpy as np

from tablegen.regeneration.measure.fitting import Fit
from tablegen.typeset.faces import BOLD, REGULAR

__all__ = ["page_weights"]

LIGHT, MEDIUM = 350, 500
HEAVY_PAGE = 480
"""A page whose usual type measures more is set in the medium weight."""
BLUR = 1.5
"""In pixels of the scan: how wide the finest stroke would come out."""
LONE_LETTER = 1.2
"""One letter is measured less surely, and must be so much heavier again to be bold."""
SMALLEST_EM = 13
"""In pixels of the scan. In smaller type, bold cannot be told from blur."""


def page_weights(
    fits: Sequence[Fit], lengths: Sequence[int], scan_px: float, bolder: float
) -> list[int]:
    """Give each fit the page's own weight, or bold if it is `bolder` times as heavy.

    `lengths` count their characters.
    """
    if not fits:
        return []
    weights = [_weight(fit, BLUR * scan_px) for fit in fits]
    usual = float(np.percentile(np.repeat(weights, lengths), 30))
    own = MEDIUM if usual > HEAVY_PAGE else REGULAR
    least_bold = bolder * max(usual, LIGHT)
    return [
        BOLD
        if weight > least_bold * (LONE_LETTER if length == 1 else 1)
        and fit.lettering.size > SMALLEST_EM * scan_px
        else own
        for fit, weight, length in zip(fits, weights, lengths, strict=True)
    ]


def _weight(fit: Fit, blur: float) -> float:
    """Return the weight in which our type has stems as thick as the print's had before the scan."""
    return fit.stems.weight(max(fit.stems.printed**2 - blur**2, 0) ** 0.5)
