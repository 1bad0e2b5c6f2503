"""Telling ink from paper, and measuring the type."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

__all__ = ["Array", "Pixels", "blobs", "block", "dilated", "inked", "type_height", "whiten"]

Array = NDArray[Any]
Pixels = NDArray[Any]  # Rows of grey values, 0 for black and 255 for white.


def block(width: float, height: float) -> Array:
    """A rectangular kernel. Its sides are odd, so that it shifts nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def dilated(mask: Array, width: float, height: float) -> Array:
    return cv2.dilate(mask.astype(np.uint8, copy=False), block(width, height))


def blobs(mask: Array) -> tuple[Array, Array]:
    """The label of each pixel, and left, top, width, height and area of labels 1, 2, …"""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
    return labels, stats[1:]


def whiten(grey: Pixels, reach_px: float) -> Pixels:
    """Black ink on white paper. Shadows and borders broader than `reach_px` count as paper."""
    smooth = cv2.blur(grey, (3, 3))
    paper = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, block(reach_px, reach_px))
    even = cv2.divide(grey, paper, scale=255)
    # In a black border, grain is as strong as ink.
    even[paper < 0.3 * np.percentile(paper[::8, ::8], 90)] = 255
    sample = even[::2, ::2]
    split, _ = cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)
    white = float(np.median(sample))
    dark = sample[sample <= split]
    black = min(float(np.percentile(dark, 15)) if dark.size else 0, white - 40)
    levels = np.interp(np.arange(256), [black, white - 0.06 * (white - black)], [0, 255])
    return cv2.LUT(even, levels.astype(np.uint8))


def inked(page: Pixels) -> Array:
    """1 where a whitened page has ink, else 0."""
    return (page < 150).astype(np.uint8)


def type_height(page: Pixels) -> float | None:
    """The commonest height of a character in pixels, or None if nothing looks like print."""
    _, stats = blobs(inked(page))
    width, height, area = stats[:, 2], stats[:, 3], stats[:, 4]
    likely = (height >= 5) & (width > 0.25 * height) & (width < 4 * height)
    heights = np.sort(height[likely & (area > 0.12 * width * height)])
    sizes = np.unique(heights)
    alike = np.searchsorted(heights, sizes * 1.12 + 0.5) - np.searchsorted(heights, sizes * 0.88)
    if not sizes.size or alike.max() < 8:
        return None
    # Weighted by area, or dust and the dots of leaders would outvote the type.
    best = sizes[np.argmax(np.where(alike >= 8, alike * sizes.astype(float) ** 2, 0))]
    return float(heights[(heights >= 0.88 * best) & (heights < 1.12 * best + 0.5)].mean())
