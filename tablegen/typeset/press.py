"""WeasyPrint, with no network, and with what it would only log made an error."""

import contextlib
import logging
import re
import shutil
import threading
import weakref
from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import unquote

from tablegen.errors import TablegenError
from tablegen.language import current_language
from tablegen.typeset.chinese import justify
from tablegen.typeset.faces import Face
from tablegen.typeset.fonts import font_faces, specimen
from tablegen.typeset.formulas import set_formula
from tablegen.typeset.pango import load_weasyprint

__all__ = ["Press", "printing", "write_pdf"]

_VARIANT = "pdf/a-3b"
_FORMULA = re.compile(r'<img src="(formula:([^"]*))"')
_in_use = threading.RLock()


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextlib.contextmanager
def printing() -> Iterator[None]:
    """One thread at a time, since neither Pango nor PDFium is safe for more."""
    logger, collector = logging.getLogger("weasyprint"), _Collector()
    with _in_use:
        logger.addHandler(collector)
        try:
            yield
        finally:
            logger.removeHandler(collector)
    if collector.messages:
        raise TablegenError(f"the pages cannot be set as they are: {collector.messages[0][:300]}")


class Press:
    """Lays out documents that share a style sheet, and fonts for the characters of `text`.

    `faces` has the characters of each further face, whose font-family is its name.
    """

    def __init__(self, css: str, text: str, faces: Mapping[Face, set[str]] | None = None) -> None:
        self.weasyprint = load_weasyprint()
        self.specimen = specimen(text, faces or ())
        """A character of each of its fonts."""
        self._fetcher = self.weasyprint.URLFetcher(allowed_protocols={"data"})
        self._fonts = self.weasyprint.text.fonts.FontConfiguration()
        self._css = self.weasyprint.CSS(
            string=font_faces(text, faces) + css, font_config=self._fonts, url_fetcher=self._fetcher
        )
        # WeasyPrint leaves its folder of fonts to the garbage collector, which may never come.
        weakref.finalize(self._fonts, shutil.rmtree, self._fonts._folder, ignore_errors=True)

    def lay_out(self, html: str, images: Mapping[str, Any] | None = None) -> Any:
        """A weasyprint.Document, ready to be written as PDF/A. `images` are by their URLs."""
        # WeasyPrint looks for an image in its cache before it fetches one.
        formulas = {url: set_formula(unquote(latex)) for url, latex in _FORMULA.findall(html)}
        document = self.weasyprint.HTML(string=html, url_fetcher=self._fetcher).render(
            self._fonts,
            stylesheets=[self._css],
            pdf_variant=_VARIANT,
            cache={**formulas, **(images or {})},
        )
        if current_language() == "zh":
            for page in document.pages:
                justify(page)
        return document


def write_pdf(document: Any, **options: Any) -> bytes:
    # The fonts are subsets already, and on some machines WeasyPrint's own would carry the time.
    return bytes(document.write_pdf(pdf_variant=_VARIANT, full_fonts=True, **options))
