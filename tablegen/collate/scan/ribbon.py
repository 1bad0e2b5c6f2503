"""A page's figures laid end to end at one size, so that one pass of a filter covers them all."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from tablegen.collate.scan.clean import Array, Pixels
from tablegen.collate.scan.words import Word

__all__ = ["DIGIT_PX", "LEEWAY_PX", "WINDOW_PX", "Ribbon", "lay_out"]

DIGIT_PX = 16
WINDOW_PX = 22  # the height of the window round a digit
LEEWAY_PX = 4  # how far a digit may stand above or below its figure's middle
SPACING_PX = 48


@dataclass(frozen=True)
class Ribbon:
    ink: Array  # 0 for paper, about 1 for ink
    starts: Array  # where each figure's strip starts, and where the last ends
    hints: list[Array]  # where the first reader saw each figure's digits

    def strip(self, index: int) -> Array:
        return self.ink[:, self.starts[index] : self.starts[index + 1]]

    def windows(self, left: Array, top: Array, width: int) -> Array:
        views = np.lib.stride_tricks.sliding_window_view(self.ink, (WINDOW_PX, width))
        rows, columns = views.shape[:2]
        windows: Array = views[np.clip(top, 0, rows - 1), np.clip(left, 0, columns - 1)]
        return windows


def lay_out(page: Pixels, figures: Sequence[Word]) -> Ribbon:
    rows = WINDOW_PX + 2 * LEEWAY_PX
    strips, starts, hints = [], [0], []
    scale = DIGIT_PX / float(np.median([word.height for word in figures]))
    for word in figures:
        left, top, right, bottom = word.box
        left, top = max(0, left - 2), max(0, top - 3)
        ink: Array = 255 - page[top : bottom + 3, left : right + 2].astype(np.float32)
        ink = cv2.GaussianBlur(ink / max(float(np.percentile(ink, 95)), 60), (0, 0), 0.9)
        matrix = np.array(
            [[scale, 0, SPACING_PX / 2], [0, scale, rows / 2 - scale * (word.middle - top)]]
        )
        strips.append(cv2.warpAffine(ink, matrix, (int(ink.shape[1] * scale) + SPACING_PX, rows)))
        hints.append(starts[-1] + SPACING_PX / 2 + scale * (np.array(word.digit_xs) - left))
        starts.append(starts[-1] + strips[-1].shape[1])
    return Ribbon(np.hstack(strips), np.array(starts), hints)
