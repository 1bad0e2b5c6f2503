"""WeasyPrint, with no network, and with what it would only log made an error."""

import contextlib
import io
import logging
import sys
import warnings
from collections.abc import Iterator
from typing import Any

from tablegen.errors import TablegenError
from tablegen.typeset.fonts import font_faces

__all__ = ["Press", "complaints_as_errors", "write_pdf"]

_VARIANT = "pdf/a-3b"
_INSTALL_PANGO = {"darwin": "brew install pango", "win32": "pacman -S mingw-w64-x86_64-pango"}


def _load_weasyprint() -> Any:
    try:
        # It prints advice where Pango is missing, and warns where there are no system fonts.
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
            import weasyprint
    except OSError as error:
        command = _INSTALL_PANGO.get(
            sys.platform, "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0"
        )
        raise TablegenError(
            f"PDF needs the Pango library, which cannot be loaded; install it with: {command} "
            "(HTML and CSV do not need it)"
        ) from error
    return weasyprint


class _Collector(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


@contextlib.contextmanager
def complaints_as_errors() -> Iterator[None]:
    logger, collector = logging.getLogger("weasyprint"), _Collector()
    logger.addHandler(collector)
    try:
        yield
    finally:
        logger.removeHandler(collector)
    if collector.messages:
        raise TablegenError(f"the pages cannot be set as they are: {collector.messages[0][:300]}")


class Press:
    """Lays out documents that share a style sheet, and fonts for the characters of `text`."""

    def __init__(self, css: str, text: str) -> None:
        self.weasyprint = _load_weasyprint()
        self._fetcher = self.weasyprint.URLFetcher(allowed_protocols={"data"})
        self._fonts = self.weasyprint.text.fonts.FontConfiguration()
        self._css = self.weasyprint.CSS(
            string=font_faces(text) + css, font_config=self._fonts, url_fetcher=self._fetcher
        )

    def lay_out(self, html: str) -> Any:
        """A weasyprint.Document, ready to be written as PDF/A."""
        return self.weasyprint.HTML(string=html, url_fetcher=self._fetcher).render(
            self._fonts, stylesheets=[self._css], pdf_variant=_VARIANT
        )


def write_pdf(document: Any, **options: Any) -> bytes:
    # The fonts are subsets already, and on some machines WeasyPrint's own would carry the time.
    return bytes(document.write_pdf(pdf_variant=_VARIANT, full_fonts=True, **options))
