"""Connected pieces of ink, and the operations on masks that the image stages share."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Array", "Blobs", "Pixels", "block", "dilated", "opened", "spans"]

Array = NDArray[Any]
Pixels = NDArray[Any]
"""Rows of grey values, 0 for black and 255 for white."""


class Blobs:
    """The connected components of a mask. Little of a page is ink, so only that is visited."""

    def __init__(self, mask: Array) -> None:
        mask = np.ascontiguousarray(mask).astype(np.uint8, copy=False)
        count, labels = cv2.connectedComponents(mask)
        self.labels = labels
        """Of each pixel: 0 for the background, and n + 1 for blob n."""
        self._pixels = np.flatnonzero(mask > 0)
        self._owners = labels.ravel()[self._pixels].astype(np.intp) - 1
        ys, xs = np.divmod(self._pixels, mask.shape[1])
        self.left, self.width = _ranges(xs, self._owners, count - 1)
        self.top, self.height = _ranges(ys, self._owners, count - 1)
        self.area = np.bincount(self._owners, minlength=count - 1)

    @property
    def stats(self) -> Array:
        """A row for each blob: left, top, width, height and area."""
        return np.column_stack([self.left, self.top, self.width, self.height, self.area])

    def mask_of(self, wanted: ArrayLike) -> Array:
        """Draw some of the blobs. `wanted` says of each whether it is one of them."""
        mask = np.zeros(self.labels.shape, np.uint8)
        mask.ravel()[self._pixels[np.asarray(wanted, bool)[self._owners]]] = 1
        return mask

    def share_in(self, mask: Array) -> Array:
        """For each blob, the share of its pixels that are set in another mask."""
        inside = self._owners[mask.ravel()[self._pixels] > 0]
        shares: Array = np.bincount(inside, minlength=len(self.area)) / self.area
        return shares

    def cut_out(self, index: int) -> Array:
        """One blob, as a mask the size of its box."""
        top, left = self.top[index], self.left[index]
        box = self.labels[top : top + self.height[index], left : left + self.width[index]]
        own: Array = box == index + 1
        return own


def _ranges(places: Array, owners: Array, count: int) -> tuple[Array, Array]:
    first, last = np.full(count, np.iinfo(np.intp).max), np.zeros(count, np.intp)
    np.minimum.at(first, owners, places)
    np.maximum.at(last, owners, places)
    return first, last - first + 1


def block(width: float, height: float) -> Array:
    """A rectangular kernel. Its sides are odd, so that it shifts nothing."""
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def dilated(mask: Array, width: float, height: float) -> Array:
    return cv2.dilate(mask.astype(np.uint8, copy=False), block(width, height))


def opened(mask: Array, width: float, height: float) -> Array:
    """The parts of the mask into which such a rectangle fits."""
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, block(width, height))


def spans(mask: ArrayLike, bridging: float = 0) -> list[tuple[int, int]]:
    """Start and end of each stretch of true values. Gaps up to `bridging` do not count."""
    places = np.asarray(mask).nonzero()[0]
    gaps = (places[1:] - places[:-1] > bridging + 1).nonzero()[0]
    starts = places[:1].tolist() + places[gaps + 1].tolist()
    lasts = places[gaps].tolist() + places[-1:].tolist()
    return [(start, last + 1) for start, last in zip(starts, lasts, strict=True)]
