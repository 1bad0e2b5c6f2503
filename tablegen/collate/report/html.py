"""The report: one HTML file that needs nothing else, the findings as CSV, and the errata slip."""

import base64
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from tablegen.collate.matches import Place
from tablegen.collate.report import citation, expected_values, residuals
from tablegen.collate.report.causes import causes
from tablegen.collate.report.entries import JudgedCell, in_print, remarked_cells
from tablegen.collate.report.exports import findings_csv, transcription
from tablegen.collate.report.folder import CSV, HTML, READ, SLIP, name_for_read
from tablegen.collate.report.folios import cited_folios
from tablegen.collate.report.marking import differing
from tablegen.collate.report.pictures import CELL_PX, Album, framed, upright
from tablegen.collate.report.questions import Questions
from tablegen.collate.report.slip import errata_pdf
from tablegen.collate.results import Collation, PageResult
from tablegen.files import Outputs, harmless, making
from tablegen.language import _
from tablegen.typeset.fonts import font_faces
from tablegen.typeset.pango import missing_pango
from tablegen.typeset.templating import render

__all__ = ["write_report"]

_MOST_PAGES_IN_FULL = 8
"""A longer report shows only the pages, and the findings, that need a person's eye."""
_FONTS = "/*fonts*/"
# No text of a user's can imitate this, since its quotation marks would be escaped.
_PICTURE = re.compile(r'(?<= src=")picture:(\d+)')
_ESCAPED = re.compile(r"\\u([0-9a-f]{4})")


class ReportPage(NamedTuple):
    page: PageResult
    folio: str
    cells: dict[Place, JudgedCell]
    is_shown: bool


def write_report(result: Collation, folder: Path) -> list[Path]:
    """Write the report's files, all or none. Return their paths, the HTML first."""
    files = {CSV: findings_csv(result.pages).encode()}
    if advice := missing_pango():
        result.notes.append(_("errata.pdf was not written: {advice}").format(advice=advice))
    else:
        with making(folder / SLIP):
            files[SLIP] = errata_pdf(result)
    read = "".join(transcription(page) for page in result.pages if page.match.scan).encode()
    if read:
        name = name_for_read(folder, read)
        files[name] = read
        if name != READ:
            said = _("{path} may hold your corrections, and was kept; this reading is in {name}")
            result.notes.append(said.format(path=folder / READ, name=name))
    with Outputs() as outputs:
        with outputs.writing(folder / HTML) as html:
            html.writelines(_with_pictures(*_html(result, read, has_slip=SLIP in files)))
        if advice:
            outputs.remove(folder / SLIP)  # An earlier run's must not pass for this one's.
        for name, content in files.items():
            outputs.write(folder / name, content)
    return [folder / name for name in (HTML, *files)]


def _html(result: Collation, read: bytes, *, has_slip: bool) -> tuple[str, Album]:
    """Return the report with a stand-in for each picture, and the album that can make them."""
    questions, shown = Questions(result), result.shown
    is_long = len(shown) > _MOST_PAGES_IN_FULL
    folios = cited_folios(result, shown)
    pages = []
    for page, folio in zip(shown, folios, strict=True):
        cells = remarked_cells(page)
        is_shown = not is_long or _needs_an_eye(page, cells, questions)
        pages.append(ReportPage(page, folio, cells, is_shown))
    album = Album(sum(page.is_shown for page in pages))
    script = render("report.js") if questions else ""
    html = render(
        "report.html",
        result=result,
        report_pages=pages,
        is_long=is_long,
        causes=causes(shown, folios),
        has_slip=has_slip,
        read_digest=hashlib.sha256(read).hexdigest() if read else "",
        album=album,
        cell_px=CELL_PX,
        questions=questions,
        script=script,
        script_digest=_base64(hashlib.sha256(script.encode()).digest()),
        citation=citation,
        expected_values=expected_values,
        plots=residuals,
        base64=_base64,
        differing=differing,
        in_print=in_print,
        upright=upright,
        framed=framed,
    )
    in_json = "".join(chr(int(code, 16)) for code in set(_ESCAPED.findall(html)))
    return html.replace(_FONTS, font_faces("".join(set(html)) + harmless(in_json)), 1), album


def _needs_an_eye(page: PageResult, cells: dict[Place, JudgedCell], questions: Questions) -> bool:
    return bool(page.warnings) or any(
        not cell.is_routine or questions.number(page, cell.remark) is not None
        for cell in cells.values()
    )


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()


def _with_pictures(html: str, album: Album) -> Iterator[bytes]:
    """Yield the report in pieces, so that only one scan is in memory at a time."""
    for index, part in enumerate(_PICTURE.split(html)):
        if index % 2:
            yield b"data:image/webp;base64," + base64.b64encode(album.webp(int(part)))
        else:
            yield part.encode()
