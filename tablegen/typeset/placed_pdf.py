"""Placed pages as PDF/A-3b, followed by some pages of prose."""

import functools
from collections.abc import Sequence
from typing import Any

from tablegen.language import _
from tablegen.prose import Block
from tablegen.tabulation.markup import literal
from tablegen.typeset.binding import Attachment, StandIn, bind
from tablegen.typeset.leaflet import PageFillingListings, PdfMetadata, describe, leaflet_for_paper
from tablegen.typeset.painting import Painter
from tablegen.typeset.placed import PlacedPages
from tablegen.typeset.press import Press, printing
from tablegen.typeset.templating import render

__all__ = ["placed_pdf"]


def placed_pdf(
    metadata: PdfMetadata,
    pages: PlacedPages,
    added: Sequence[Block],
    attachments: Sequence[Attachment],
    in_pairs: bool,
) -> bytes:
    with printing():
        insets = PageFillingListings()
        html = leaflet_for_paper(literal(metadata.title), added, insets)
        press = Press(render("print/added.css"), html + "".join(pages.characters), pages.faces)
        insets.painter = painter = Painter(press)
        document = press.lay_out(html, insets.images)

        def paint(index: int, stream: Any, _scale: float) -> None:
            painter.paint(pages[index].ink, stream)

        stand_ins = []
        for index, page in enumerate(pages.outline):
            stand_ins.append(StandIn(str(index), page.size, functools.partial(paint, index)))
            if page.bookmark:
                stand_ins[-1].bookmarks.append((1, page.bookmark, (0, 0), "open"))
        document.pages[0].bookmarks.append((1, _("About these pages"), (0, 0), "open"))
        labels = [page.label for page in pages.outline]
        labels += [f"+{number}" for number in range(1, len(document.pages) + 1)]
        whole = document.copy([*stand_ins, *document.pages])
        describe(whole.metadata, metadata)
        whole.fonts = painter.fonts
        return bind(whole, labels, attachments, "TwoPageLeft" if in_pairs else "OneColumn")
