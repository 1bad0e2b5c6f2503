"""Telling ink from paper, and measuring the type."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

__all__ = [
    "Array",
    "Pixels",
    "blobs",
    "block",
    "cleaned",
    "dilated",
    "evenly_lit",
    "inked",
    "type_heights",
    "whiten",
]

Array = NDArray[Any]
Pixels = NDArray[Any]  # Rows of grey values, 0 for black and 255 for white.

GRAIN_PX = 1.1  # This much blur turns a photocopy's grain back into grey.
HAIRLINE_GAMMA = 1.9


def block(width: float, height: float) -> Array:
    """A rectangular kernel. Its sides are odd, so that it shifts nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def dilated(mask: Array, width: float, height: float) -> Array:
    return cv2.dilate(mask.astype(np.uint8, copy=False), block(width, height))


def blobs(mask: Array) -> tuple[Array, Array]:
    """The label of each pixel, and left, top, width, height and area of labels 1, 2, …"""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8, copy=False))
    return labels, stats[1:]


def cleaned(grey: Pixels) -> tuple[Pixels, Array]:
    """The picture as dark print on light paper, ready to be straightened; and its blobs of ink."""
    return restored(without_surroundings(dark_on_light(grey)))


def dark_on_light(grey: Pixels) -> Pixels:
    """A microfilm negative has its rare, far-off greys on the light side of their surroundings."""
    step = 1 + max(grey.shape) // 500
    small = np.ascontiguousarray(grey[::step, ::step])
    low, high = np.percentile(small.astype(int) - cv2.medianBlur(small, 15), [1, 99])
    return 255 - grey if high > 10 - 2 * low else grey


def evenly_lit(grey: Pixels, reach_px: float) -> Pixels:
    """With the paper equally white. Shadows and borders broader than `reach_px` are paper."""
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, block(reach_px, reach_px))
    even = cv2.divide(grey, paper, scale=255)
    # In a black border, grain is as strong as ink.
    even[paper < 0.22 * np.percentile(paper[::8, ::8], 90)] = 255
    return even


def without_surroundings(grey: Pixels) -> Pixels:
    """With a patterned desk or cloth round the book made black, as a scanner's lid is."""
    zoom = 600 / max(grey.shape)
    size = np.ceil(np.array(grey.shape[::-1]) * zoom).astype(int)
    small = cv2.resize(grey, size.tolist(), interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(11, 11))
    blank = small >= 0.9 * paper
    labels, stats = blobs(cv2.morphologyEx(paper, cv2.MORPH_GRADIENT, block(3, 3)) < 0.08 * paper)
    regions = [labels == label + 1 for label in np.flatnonzero(stats[:, 4] > 0.03 * small.size)]
    if not regions:
        return grey
    brightest = max(paper[region].mean() for region in regions)
    sheets = [r for r in regions if blank[r].mean() > 0.58 or paper[r].mean() > 0.9 * brightest]
    outline = cv2.convexHull(np.argwhere(np.any(sheets, axis=0).T).astype(np.int32))
    book = dilated(cv2.fillConvexPoly(np.zeros_like(small), outline, (255,)), 5, 5)
    if (book == 0).mean() < 0.08 or blank[book == 0].mean() > 0.7:
        return grey
    return cv2.min(grey, cv2.resize(book, grey.shape[::-1], interpolation=cv2.INTER_NEAREST))


def whiten(even: Pixels) -> Pixels:
    """Black ink on white paper, from an evenly lit page."""
    sample = even[::3, ::3]
    split, _ = cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)
    white = float(np.median(sample))
    dark = sample[sample <= split]
    black = min(float(np.percentile(dark, 15)) if dark.size else 0, white - 40)
    levels = np.interp(np.arange(256), [black, white - 0.06 * (white - black)], [0, 255])
    return cv2.LUT(even, levels.astype(np.uint8))


def inked(page: Pixels) -> Array:
    """1 where a whitened page has ink, else 0."""
    return (page < 150).view(np.uint8)


def restored(grey: Pixels) -> tuple[Pixels, Array]:
    """The picture with any grain smoothed or hairlines darkened, and its blobs."""
    page = whiten(evenly_lit(grey, max(grey.shape) / 40))
    _, marks = blobs(inked(page))
    specks = int((marks[:, 4] <= 4).sum())
    if specks > max(3000, 2 * (len(marks) - specks)):  # A 1-bit copy renders grey paper so.
        grey = cv2.GaussianBlur(grey, (0, 0), GRAIN_PX)
        return grey, blobs(inked(whiten(evenly_lit(grey, max(grey.shape) / 40))))[1]
    darker = cv2.LUT(page, (255 * np.linspace(0, 1, 256) ** HAIRLINE_GAMMA).astype(np.uint8))
    _, whole = blobs(inked(darker))
    before, after = ([*type_heights(each), np.nan][0] for each in (marks, whole))
    # Type that had fallen into pieces grows. Lines that run together do too, but become few.
    is_mended = after > 1.4 * before and len(whole) > 0.6 * len(marks)
    return (darker, whole) if is_mended else (grey, marks)


def type_heights(stats: Array) -> list[float]:
    """The commonest height of the blobs that are like characters, and the commonest well below it.

    The second is the true one where characters touch those above and below them.
    """
    width, height, area = stats[:, 2], stats[:, 3], stats[:, 4]
    likely = (height >= 5) & (width > 0.25 * height) & (width < 4 * height)
    heights = np.sort(height[likely & (area > 0.12 * width * height)])
    sizes = np.unique(heights)
    alike = np.searchsorted(heights, sizes * 1.12 + 0.5) - np.searchsorted(heights, sizes * 0.88)
    # Weighted by area, or dust and the dots of leaders would outvote the type.
    votes = np.where(alike >= 8, alike * sizes.astype(float) ** 2, 0)
    found: list[float] = []
    while votes.any() and len(found) < 2:
        best = sizes[votes.argmax()]
        found.append(
            float(heights[(heights >= 0.88 * best) & (heights < 1.12 * best + 0.5)].mean())
        )
        votes = alike * sizes * ((alike >= 8) & (sizes < 0.6 * best))
    return found
