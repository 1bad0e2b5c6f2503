"""The facsimile, step by step: bind the scans, lay the findings over them, add the account."""

import io
from collections.abc import Sequence
from contextlib import ExitStack
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path

import pikepdf
from pikepdf import Dictionary, Name, OutlineItem, Pdf
from pikepdf.models.metadata import encode_pdf_date
from PIL import ImageCms

from tablegen.collate.matches import GRID
from tablegen.collate.report.entries import remarked
from tablegen.collate.report.errata import errata_pdf
from tablegen.collate.results import Collation
from tablegen.errors import TablegenError
from tablegen.facsimile.account import (
    FIGURES,
    Leaf,
    account,
    figures_csv,
    leaves_of,
    verified_figures,
)
from tablegen.facsimile.binding import bind
from tablegen.facsimile.imported import drop_hidden_text, is_archival, keep_only_print
from tablegen.facsimile.layers import Overlay, TextFont
from tablegen.files import harmless, scratch_folder, writing
from tablegen.language import _, language_tag, pgettext
from tablegen.tabulation.markup import plain
from tablegen.typeset.leaflet import leaflet_pdf
from tablegen.typeset.pango import missing_pango
from tablegen.version import __version__

__all__ = ["is_facsimile", "write_volume"]

_CREATOR = "tablegen facsimile"


def is_facsimile(path: Path) -> bool:
    try:
        with pikepdf.open(path) as pdf:
            return str(pdf.docinfo.get("/Creator", "")) == _CREATOR
    except (pikepdf.PdfError, pikepdf.PasswordError, OSError):
        return False


def write_volume(result: Collation, path: Path) -> None:
    """Of every scan in the result. What could not be done is added to the result's notes."""
    leaves, notes = leaves_of(result), []
    try:
        with writing(path) as file, ExitStack() as stack:
            pdf, inexact = bind(result.scans, stack.enter_context(scratch_folder(path)))
            stack.enter_context(pdf)
            if inexact:
                said = _("the colours of {source} had to be converted, and are not exact")
                notes += [said.format(source=scan.source) for scan in inexact[:3]]
            unfit = _overlay(pdf, leaves)
            if unfit:
                said = _("it is not PDF/A, which does not allow {source} as it stands")
                notes.append(said.format(source=unfit[0].scan.source))
            bookmarks = _bookmarks(leaves)
            if advice := missing_pango():
                said = _("it lacks the errata slip and the page on what was checked: {advice}")
                notes.append(said.format(advice=advice))
            else:
                bookmarks += _add_pages(pdf, leaves, result.errors)
            with pdf.open_outline() as outline:
                outline.root.extend(bookmarks)
            _attach(pdf, figures_csv(leaves))
            _describe(pdf, _title(leaves), is_archival=not unfit)
            pdf.save(file, min_version="1.7", object_stream_mode=pikepdf.ObjectStreamMode.generate)
    except (pikepdf.PdfError, RuntimeError) as error:
        raise TablegenError(f"cannot write {path}: {error}") from error
    result.notes += [f"{path}: {note}" for note in notes]


def _overlay(pdf: Pdf, leaves: Sequence[Leaf]) -> list[Leaf]:
    """Returns the leaves that PDF/A does not allow."""
    font, unfit = TextFont(pdf), []
    for leaf, page in zip(leaves, pdf.pages, strict=True):
        keep_only_print(page)
        if not leaf.is_prose:
            drop_hidden_text(page, leaf.scan.path, leaf.scan.index_in_file)
        if not is_archival(page):
            unfit.append(leaf)
        overlay = Overlay(pdf, page, leaf.scan)
        if figures := [figure for table in leaf.pages for figure in verified_figures(table)]:
            overlay.add_text(figures, font)
        for table in leaf.pages:
            for _place, entry in sorted(remarked(table).items()):
                if entry.status in ("finding", "label"):
                    overlay.add_finding(entry)
    font.embed()
    return unfit


def _bookmarks(leaves: Sequence[Leaf]) -> list[OutlineItem]:
    """One for each run of pages from one section of a book, and under it one for each page."""
    items = []
    for heading, run in groupby(leaves, _heading):
        first, *rest = run
        items.append(OutlineItem(harmless(heading), first.number - 1))
        items[-1].children += [
            OutlineItem(harmless(f"{page.title}  {plain(page.match.page.corner)}".strip()), index)
            for index, leaf in enumerate([first, *rest], first.number - 1)
            for page in leaf.pages
        ]
    return items


def _heading(leaf: Leaf) -> str:
    if not leaf.pages:
        return _("Not checked")
    book, number = leaf.pages[0].match.book, leaf.pages[0].match.page.number
    sections = (s for s in book.contents if any(page.number == number for page in s.pages))
    return next((plain(section.title) for section in sections), "") or plain(book.title)


def _title(leaves: Sequence[Leaf]) -> str:
    book = next((page.match.book for leaf in leaves for page in leaf.pages), None)
    title = plain(book.title) if book and book.name != GRID else leaves[0].scan.path.stem
    return harmless(_("{title}: a checked facsimile").format(title=title))


def _add_pages(pdf: Pdf, leaves: Sequence[Leaf], errors: Sequence[str]) -> list[OutlineItem]:
    checked, items = _("What was checked"), []
    leaflets = {
        checked: leaflet_pdf(checked, account(leaves, errors)),
        pgettext("bookmark", "Errata"): errata_pdf([p for leaf in leaves for p in leaf.pages]),
    }
    for title, content in leaflets.items():
        items.append(OutlineItem(title, len(pdf.pages)))
        with pikepdf.open(io.BytesIO(content)) as leaflet:
            pdf.pages.extend(leaflet.pages)
    return items


def _attach(pdf: Pdf, figures: str) -> None:
    pdf.attachments[FIGURES] = pikepdf.AttachedFileSpec(
        pdf,
        figures.encode(),
        description=_("Every figure, with its status"),
        filename=FIGURES,
        mime_type="text/csv",
        mod_date=encode_pdf_date(datetime.now(UTC)),
    )
    attached = pdf.attachments[FIGURES].obj
    attached.AFRelationship = Name.Data
    pdf.Root.AF = [attached]


def _describe(pdf: Pdf, title: str, *, is_archival: bool) -> None:
    if "/AcroForm" in pdf.Root:  # qpdf brings the fields of a form along with its pages.
        del pdf.Root.AcroForm
    pdf.Root.PageMode, pdf.Root.Lang = Name.UseOutlines, language_tag()
    with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
        metadata["dc:title"], metadata["xmp:CreatorTool"] = title, _CREATOR
        metadata["pdf:Producer"] = f"tablegen {__version__}"
        metadata["xmp:CreateDate"] = datetime.now(UTC).isoformat(timespec="seconds")
        if is_archival:
            metadata["pdfaid:part"], metadata["pdfaid:conformance"] = "3", "B"
    if is_archival:
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        pdf.Root.OutputIntents = [
            Dictionary(
                Type=Name.OutputIntent,
                S=Name.GTS_PDFA1,
                OutputConditionIdentifier="sRGB",
                DestOutputProfile=pdf.make_stream(profile, N=3),
            )
        ]
