"""The facsimile, step by step: bind the scans, lay the findings over them, add the account."""

from collections.abc import Sequence
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path

import pikepdf
from pikepdf import Dictionary, Name, OutlineItem, Pdf
from PIL import ImageCms

from tablegen.collate.report import citation
from tablegen.collate.report.entries import remarked_cells
from tablegen.collate.results import Collation
from tablegen.errors import TablegenError
from tablegen.facsimile.account import (
    ScanPage,
    account,
    figures_file,
    frames_explained_findings,
    scan_pages,
    verified_figures,
)
from tablegen.facsimile.added_pages import append_errata, append_pages, attach, describe
from tablegen.facsimile.binding import bind
from tablegen.facsimile.imported import drop_hidden_text, has_fonts, is_archival, keep_only_print
from tablegen.facsimile.layers import Overlay, TextFont
from tablegen.facsimile.own_text import NO_TEXT, find_own_text
from tablegen.files import harmless, scratch_folder, writing
from tablegen.language import _, language_tag
from tablegen.tabulation.markup import plain
from tablegen.typeset.pango import missing_pango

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
    leaves, notes = scan_pages(result), []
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
                bookmarks.append(append_pages(pdf, _("What was checked"), account(result, leaves)))
                bookmarks.append(append_errata(pdf, result, with_about=False))
            with pdf.open_outline() as outline:
                outline.root.extend(bookmarks)
            attach(pdf, [figures_file(leaves), *citation.attachments(result)])
            describe(pdf, result, _title(result))
            _declare_format(pdf, is_archival=not unfit)
            pdf.save(file, min_version="1.7", object_stream_mode=pikepdf.ObjectStreamMode.generate)
    except (pikepdf.PdfError, RuntimeError) as error:
        raise TablegenError(f"cannot write {path}: {error}") from error
    result.notes += [f"{path}: {note}" for note in notes]


def _overlay(pdf: Pdf, leaves: Sequence[ScanPage]) -> list[ScanPage]:
    """Returns the leaves that PDF/A does not allow."""
    font, unfit = TextFont(pdf), []
    frames_all = frames_explained_findings(leaves)
    for leaf, page in zip(leaves, pdf.pages, strict=True):
        keep_only_print(page)
        own_text = NO_TEXT
        if not leaf.is_prose and has_fonts(page):
            own_text = find_own_text(leaf.scan)
            drop_hidden_text(page, any_shows=own_text.shows)
        if not is_archival(page):
            unfit.append(leaf)
        overlay = Overlay(pdf, page, leaf.scan)
        verified = (figure for table in leaf.pages for figure in verified_figures(table))
        # A figure that is text already would be found twice.
        if figures := [(text, at) for text, at in verified if not own_text.has_digits_within(at)]:
            overlay.add_text(figures, font)
        for cell in (cell for table in leaf.pages for cell in remarked_cells(table).values()):
            if cell.status in ("finding", "label") and (frames_all or not cell.remark.cause):
                overlay.add_finding(cell)
    font.embed()
    return unfit


def _bookmarks(leaves: Sequence[ScanPage]) -> list[OutlineItem]:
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


def _heading(leaf: ScanPage) -> str:
    if not leaf.pages:
        return _("Not checked")
    book, number = leaf.pages[0].match.book, leaf.pages[0].match.page.number
    sections = (s for s in book.contents if any(page.number == number for page in s.pages))
    return next((plain(section.title) for section in sections), "") or plain(book.title)


def _title(result: Collation) -> str:
    title = citation.work_title(result) or result.scans[0].path.stem
    return harmless(_("{title}: a checked facsimile").format(title=title))


def _declare_format(pdf: Pdf, *, is_archival: bool) -> None:
    if "/AcroForm" in pdf.Root:  # qpdf brings the fields of a form along with its pages.
        del pdf.Root.AcroForm
    pdf.Root.PageMode, pdf.Root.Lang = Name.UseOutlines, language_tag()
    with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
        metadata["xmp:CreatorTool"] = _CREATOR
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
