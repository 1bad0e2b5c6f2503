"""What the file of a scan tells besides its greys: the size of the paper, and its colours."""

import io
import warnings
from contextlib import closing

import numpy as np
import pypdfium2
from PIL import Image, ImageOps

from tablegen.collate.matches import Scan
from tablegen.ocr.image.clean import Pixels
from tablegen.ocr.words import TYPE_PX
from tablegen.reading.pictures import SIGNATURE_BYTES, is_pdf

__all__ = ["pt_per_px", "upright_jpeg"]

USUAL_DIGIT_PT = 6
"""The height of a digit in 9-point type."""
LIKELY_DIGIT_PT = (3.2, 12)
"""Beyond these, the resolution that a file states is a default, not the scanner's."""
SCREEN_DPI = 100
JPEG_QUALITY = 85


def pt_per_px(scan: Scan, scan_px: float) -> float:
    """Return the size of a pixel of the straightened page, where one of the scan is `scan_px`."""
    stated = _stated_side_pt(scan) / max(scan.width, scan.height) / scan_px
    least, most = LIKELY_DIGIT_PT
    return stated if least < stated * TYPE_PX < most else USUAL_DIGIT_PT / TYPE_PX


def _is_pdf(scan: Scan) -> bool:
    with scan.path.open("rb") as file:
        return is_pdf(file.read(SIGNATURE_BYTES))


def _stated_side_pt(scan: Scan) -> float:
    """Return the longer side of the paper, or 0 if the file does not say."""
    if _is_pdf(scan):
        with closing(pypdfium2.PdfDocument(scan.path)) as document:
            return float(max(document.get_page_size(scan.index_in_file)))
    with warnings.catch_warnings(action="ignore"), Image.open(scan.path) as image:
        if scan.index_in_file:
            image.seek(scan.index_in_file)
        dpi = [float(part) for part in image.info.get("dpi", (0, 0))]
        if not min(dpi) >= SCREEN_DPI:
            return 0
        return max(72 * pixels / each for pixels, each in zip(image.size, dpi, strict=True))


def upright_jpeg(scan: Scan, grey: Pixels) -> bytes:
    """Return the scan the right way up, and in its colours if it has any."""
    picture = _in_colour(scan) or Image.fromarray(grey)
    file = io.BytesIO()
    upright = picture.rotate(90 * scan.quarter_turns, expand=True)
    upright.save(file, "JPEG", quality=JPEG_QUALITY)
    return file.getvalue()


def _in_colour(scan: Scan) -> Image.Image | None:
    if _is_pdf(scan):
        with closing(pypdfium2.PdfDocument(scan.path)) as document:
            page = document[scan.index_in_file]
            bitmap = page.render(scan.width / page.get_width(), draw_annots=False)
            picture: Image.Image = bitmap.to_pil().convert("RGB")
    else:
        # Given a path, Pillow maps the file into memory, and garbles a TIFF that lies on its side.
        with warnings.catch_warnings(action="ignore"), scan.path.open("rb") as file:
            image = Image.open(file)
            image.seek(scan.index_in_file)
            if image.mode not in ("RGB", "RGBA", "P", "CMYK"):
                return None
            coloured = ImageOps.exif_transpose(image).convert("RGBA")
        picture = Image.new("RGB", coloured.size, "white")
        picture.paste(coloured, mask=coloured)
    has_colour = np.ptp(np.asarray(picture.reduce(8)), axis=2).any()
    return picture.resize((scan.width, scan.height)) if has_colour else None
