"""What follows the pages of a PDF: the account and the errata, the attachments, the metadata."""

import io
from collections.abc import Iterable
from datetime import UTC, datetime
from mimetypes import guess_type

import pikepdf
from pikepdf import Name, OutlineItem, Pdf
from pikepdf.models.metadata import encode_pdf_date

from tablegen.collate.provenance import Attachment
from tablegen.collate.report import citation
from tablegen.collate.report.slip import errata_blocks, shown_text
from tablegen.collate.results import Collation
from tablegen.language import _
from tablegen.prose import Block
from tablegen.typeset.leaflet import leaflet_pdf
from tablegen.version import __version__

__all__ = ["append_errata", "append_pages", "attach", "describe"]


def append_errata(pdf: Pdf, result: Collation, *, with_about: bool = True) -> OutlineItem:
    """Append the errata slip, and return its bookmark. It names `citation.attachments`."""
    return append_pages(pdf, _("Errata"), errata_blocks(result, with_about=with_about))


def append_pages(pdf: Pdf, title: str, blocks: list[Block]) -> OutlineItem:
    """Append the prose on pages of its own, and return its bookmark."""
    bookmark = OutlineItem(title, len(pdf.pages))
    with pikepdf.open(io.BytesIO(leaflet_pdf(shown_text(title), blocks))) as leaflet:
        pdf.pages.extend(leaflet.pages)
    return bookmark


def attach(pdf: Pdf, files: Iterable[Attachment]) -> None:
    """Attach the files in the way that PDF/A-3 asks."""
    for name, content, description in files:
        pdf.attachments[name] = pikepdf.AttachedFileSpec(
            pdf,
            content,
            description=description,
            filename=name,
            mime_type=_mime_type(name),
            mod_date=encode_pdf_date(datetime.now(UTC)),
        )
        pdf.attachments[name].obj.AFRelationship = Name.Data
    pdf.Root.AF = [file.obj for file in pdf.attachments.values()]


def _mime_type(name: str) -> str:
    # Windows says that a CSV file is Excel's.
    guessed = "text/csv" if name.lower().endswith(".csv") else guess_type(name)[0]
    return guessed or "application/octet-stream"


def describe(pdf: Pdf, result: Collation, title: str) -> None:
    """Put the title, the collator, the work and the licence into the PDF's metadata."""
    about = citation.pdf_metadata(result, title)
    fields = {
        "dc:title": about.title,
        "dc:creator": [about.author] if about.author else "",
        "dc:description": about.description,
        "dc:source": about.source,
        "dc:rights": about.rights,
        "pdf:Producer": f"tablegen {__version__}",
        "xmp:CreateDate": datetime.now(UTC).isoformat(timespec="seconds"),
    }
    with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
        for name, value in fields.items():
            if value:
                metadata[name] = value
