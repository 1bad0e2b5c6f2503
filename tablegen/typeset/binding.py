"""Binds pages into a PDF/A file, with their labels and the data that is attached."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from tablegen.typeset.pango import load_weasyprint
from tablegen.typeset.press import write_pdf

__all__ = ["PT_PER_PX", "Attachment", "StandIn", "bind"]

PT_PER_PX = 0.75
# A clock's time would make two builds differ.
_ATTACHMENT_DATE = datetime(2000, 1, 1, tzinfo=UTC)
_NO_BLEED = dict.fromkeys(("left", "top", "right", "bottom"), 0.0)


Attachment = tuple[str, bytes, str]
"""A name, a content and a description."""


class StandIn:
    """A weasyprint.Page that is laid out only when painted, so that memory stays flat."""

    def __init__(
        self,
        label: str,
        size_pt: Sequence[float],
        paint: Callable[[Any, float], None],
        bleed: Mapping[str, float] = _NO_BLEED,
    ) -> None:
        self.width, self.height = (side / PT_PER_PX for side in size_pt)
        self.bleed = bleed
        self.anchors = {f"page-{label}": (0, 0, 0, 0)}
        self.bookmarks: list[tuple[int, str, tuple[int, int], str]] = []
        self.links: list[Any] = []
        self.forms: dict[None, list[Any]] = {None: []}
        self._paint = paint

    def paint(self, stream: Any, scale: float) -> None:
        self._paint(stream, scale)
        _compress(stream)


def bind(
    document: Any, labels: Sequence[str], attachments: Sequence[Attachment], layout: str
) -> bytes:
    """Write a weasyprint.Document. `layout` is the PDF's name for how a viewer shows pages."""
    files = [
        load_weasyprint().Attachment(
            string=content,
            name=name,
            description=description,
            created=_ATTACHMENT_DATE,
            modified=_ATTACHMENT_DATE,
            relationship="Data",
        )
        for name, content, description in attachments
    ]
    return write_pdf(
        document, attachments=files, finisher=lambda _document, pdf: _finish(pdf, labels, layout)
    )


def _finish(pdf: Any, labels: Sequence[str], layout: str) -> None:
    import pydyf

    for item in pdf.objects:
        if isinstance(item, pydyf.Stream):
            _compress(item)
    numbers = pydyf.Array()
    for index, label in enumerate(labels):
        if not (label.isascii() and label.isdigit() and int(label)):
            numbers.extend([index, pydyf.Dictionary({"P": pydyf.String(label)})])
        elif not index or label == "1" or labels[index - 1] != str(int(label) - 1):
            numbers.extend([index, pydyf.Dictionary({"S": "/D", "St": int(label)})])
    pdf.catalog["PageLabels"] = pydyf.Dictionary({"Nums": numbers})
    pdf.catalog["PageLayout"] = f"/{layout}"
    if "AF" in pdf.catalog:  # WeasyPrint lists each attachment twice.
        pdf.catalog["AF"] = pydyf.Array(dict.fromkeys(pdf.catalog["AF"]))


def _compress(stream: Any) -> None:
    """pydyf would compress every stream twice, and at the slowest level."""
    if stream.compress:
        parts = (part if isinstance(part, bytes) else str(part).encode() for part in stream.stream)
        stream.stream, stream.compress = [zlib.compress(b"\n".join(parts), 5)], False
        stream.extra["Filter"] = "/FlateDecode"
