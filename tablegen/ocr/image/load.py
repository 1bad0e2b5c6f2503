"""The pages of an image or a PDF, one at a time, as grey pixels."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium
from PIL import ExifTags, Image, ImageFile, ImageOps

from tablegen.errors import TablegenError
from tablegen.ocr.image.clean import Pixels
from tablegen.reading.pictures import SIGNATURE_BYTES, is_heic, is_pdf
from tablegen.reading.tiff import is_negative, page_frames

__all__ = ["count_pages", "load_page"]

MAX_MEGAPIXELS = 150
MAX_PAGES = 2000
LONGEST_SIDE_PX = 5000  # Small type on a two-page spread still keeps some 20 px.
VECTOR_DPI = 300


def count_pages(path: Path) -> int:
    """How many pages the file holds. Refuses a file that is locked, broken or past the limits."""
    if _is_pdf(path):
        with _open_pdf(path) as document:
            count = len(document)
    else:
        with _open_image(path) as image:
            _check_size(*image.size)
            count = len(page_frames(image))
    if count > MAX_PAGES:
        raise TablegenError(f"it has more pages than the limit of {MAX_PAGES}; split the file")
    return count


def load_page(path: Path, index: int) -> Pixels:
    """One page, counted from 0. A PDF is rendered, so a hidden OCR layer plays no part."""
    if _is_pdf(path):
        with _open_pdf(path) as document:
            return _render(document, index)
    with _open_image(path) as image:
        image.seek(page_frames(image)[index])
        _check_size(*image.size)
        image.draft("L", None)
        aspect = _pixel_aspect(image)  # first, since loading a TIFF turns it and drops the tag
        return np.asarray(_resized(ImageOps.exif_transpose(_grey(image)), aspect))


def _is_pdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            start = file.read(SIGNATURE_BYTES)
    except OSError as error:
        raise TablegenError(f"cannot read it: {error.strerror}") from error
    if is_heic(start):
        raise TablegenError("HEIC photographs are not read; export it as JPEG")
    return is_pdf(start)


@contextmanager
def _open_pdf(path: Path) -> Iterator[pdfium.PdfDocument]:
    try:
        with closing(pdfium.PdfDocument(path)) as document:
            yield document
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            raise TablegenError(
                "the PDF is protected by a password; save a copy without one and give that"
            ) from error
        raise TablegenError("the PDF is damaged or cut short; fetch or scan it again") from error


@contextmanager
def _open_image(path: Path) -> Iterator[Image.Image]:
    # WeasyPrint turns this on for the whole process, and half a page would pass for all of it.
    lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        # Pillow warns of sizes within our limit, and of flaws in metadata that we do not use.
        # Given a path, it would map the file into memory, and garble a TIFF that lies on its side.
        with warnings.catch_warnings(action="ignore"), path.open("rb") as file:
            yield Image.open(file)
    except Image.DecompressionBombError as error:
        raise _too_large() from error
    except TablegenError:
        raise
    except (OSError, ValueError, SyntaxError, EOFError, TypeError) as error:
        raise TablegenError("the image is damaged or cut short; fetch or scan it again") from error
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = lenient


def _check_size(width: int, height: int) -> None:
    if width * height > MAX_MEGAPIXELS * 1_000_000:
        raise _too_large()


def _too_large() -> TablegenError:
    return TablegenError(
        f"the image is over the limit of {MAX_MEGAPIXELS} megapixels; 300 dpi is enough"
    )


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):  # Pillow would clip 16 bits to 8, not scale them.
        deep = np.asarray(image)
        if is_negative(image):
            deep = _full_scale(deep.max()) - deep.astype(np.float32)
        grey = Image.fromarray((deep / np.float32(max(deep.max(), 1) / 255)).astype(np.uint8))
        grey.info = image.info
        return grey
    if image.mode == "LAB":
        return image.getchannel("L")
    if image.has_transparency_data:
        ink, opacity = image.convert("RGBA").convert("LA").split()
        ink.paste(255, mask=ImageOps.invert(opacity))
        return ink
    return image.convert("L")


def _full_scale(darkest: float) -> int:
    """The value of black where 0 is white. A scanner may fill only 12 or 14 of its 16 bits."""
    return 1 if darkest <= 1 else (1 << int(darkest).bit_length()) - 1


def _pixel_aspect(image: Image.Image) -> float:
    """A pixel's height over its width, once the picture is upright. A fax's are not square."""
    stated = (image.info.get(key) for key in ("dpi", "resolution", "aspect", "jfif_density"))
    across_dpi, down_dpi = map(float, next(filter(None, stated), (1, 1)))
    if image.getexif().get(ExifTags.Base.Orientation) in (5, 6, 7, 8):
        across_dpi, down_dpi = down_dpi, across_dpi
    return across_dpi / down_dpi if 0 < down_dpi / 4.5 < across_dpi < 4.5 * down_dpi else 1


def _resized(grey: Image.Image, pixel_aspect: float) -> Image.Image:
    """With square pixels, and no larger than reading needs."""
    width, height = grey.width / min(pixel_aspect, 1), grey.height * max(pixel_aspect, 1)
    scale = min(1, LONGEST_SIDE_PX / max(width, height))
    size = max(1, round(width * scale)), max(1, round(height * scale))
    return grey.resize(size, Image.Resampling.HAMMING)


def _render(document: pdfium.PdfDocument, index: int) -> Pixels:
    page = document[index]
    width_pt, height_pt = page.get_size()
    scales = []
    for picture in page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
        across, down = picture.get_px_size()
        _check_size(across, down)
        left, bottom, right, top = picture.get_bounds()
        area_pt2 = (right - left) * (top - bottom)
        if area_pt2 > width_pt * height_pt / 4:
            scales.append((across * down / area_pt2) ** 0.5)
    # A page's size in points often means nothing: follow its picture's own resolution.
    scale = min(max([*scales, VECTOR_DPI / 72]), LONGEST_SIDE_PX / max(width_pt, height_pt))
    bitmap = page.render(scale=scale, grayscale=True, draw_annots=False)
    grey = np.array(bitmap.to_pil().convert("L"))
    if scales and grey.min() == grey.max() and not _decodes(page):
        raise TablegenError("the page's picture is damaged; fetch or scan it again")
    return grey


def _decodes(page: pdfium.PdfPage) -> bool:
    """PDFium draws nothing for a broken picture, which would pass for a blank page."""
    try:
        for picture in page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
            picture.get_bitmap()
    except pdfium.PdfiumError:
        return False
    return True
