"""The text that a page of PDF shows, as a page that was never on paper does."""

from collections.abc import Sequence
from contextlib import closing
from typing import NamedTuple

import numpy as np
import numpy.typing as npt
import pypdfium2 as pdfium

from tablegen.collate.matches import Point, Scan

__all__ = ["NO_TEXT", "OwnText", "find_own_text"]

_TRIAL_PX = 1000


class OwnText(NamedTuple):
    shows: bool
    digits: npt.NDArray[np.float64]
    """The middle of each digit that shows, in the scan's pixels."""

    def has_digits_within(self, corners: Sequence[Point]) -> bool:
        low, high = np.min(corners, axis=0), np.max(corners, axis=0)
        return bool(((low <= self.digits) & (self.digits <= high)).all(axis=1).any())


NO_TEXT = OwnText(False, np.empty((0, 2)))


def find_own_text(scan: Scan) -> OwnText:
    """Some programs hide their text under the picture, which only drawing the page reveals."""
    with closing(pdfium.PdfDocument(scan.path)) as document:
        page = document[scan.index_in_file]
        is_text = _pixels_of_text(page)
        if not is_text.any():
            return NO_TEXT
        height, width = is_text.shape
        on_bitmap = pdfium.PdfPosConv(page, (0, 0, width, height, 0)).to_bitmap
        text, digits = page.get_textpage(), []
        for index in range(text.count_chars()):
            if chr(pdfium.raw.FPDFText_GetUnicode(text, index)).isdecimal():
                box = text.get_charbox(index)
                corners = np.array([on_bitmap(*box[:2]), on_bitmap(*box[2:])]).clip(0)
                (left, top), (right, bottom) = corners.min(axis=0), corners.max(axis=0) + 1
                if is_text[top:bottom, left:right].any():
                    digits.append(corners.mean(axis=0))
    scale = scan.width / width, scan.height / height
    return OwnText(True, np.reshape(digits, (-1, 2)) * scale)


def _pixels_of_text(page: pdfium.PdfPage) -> npt.NDArray[np.bool_]:
    """Those that change when the page's text is made invisible."""
    scale = _TRIAL_PX / max(page.get_size())
    before = page.render(scale, draw_annots=False).to_numpy().copy()
    for text in page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_TEXT]):
        pdfium.raw.FPDFTextObj_SetTextRenderMode(text, pdfium.raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    return np.asarray((page.render(scale, draw_annots=False).to_numpy() != before).any(axis=2))
