"""OCR programs' files as pages of words with boxes."""

from collections.abc import Callable, Iterator

from tablegen.collate.read.ocr.hocr import hocr_pages
from tablegen.collate.read.ocr.lines import Page, doubt_of, upright_words
from tablegen.collate.read.ocr.tesseract import tesseract_pages
from tablegen.collate.read.ocr.xml_forms import abbyy_pages, alto_pages, djvu_pages, page_xml_pages
from tablegen.collate.tokens import Token

__all__ = ["doubt_of", "ocr_pages"]

_READERS: dict[str, Callable[[str], Iterator[Page]]] = {
    "ALTO": alto_pages,
    "PAGE": page_xml_pages,
    "ABBYY XML": abbyy_pages,
    "DjVu XML": djvu_pages,
    "hOCR": hocr_pages,
    "Tesseract TSV": tesseract_pages,
}


def ocr_pages(text: str, form: str) -> Iterator[list[list[Token]]]:
    """Each page's lines of words. `form` is what `ocr_form` found the text to be."""
    return map(upright_words, _READERS[form](text))
