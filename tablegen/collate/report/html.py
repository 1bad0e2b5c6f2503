"""The report: one HTML file that needs nothing else, the findings as CSV, and the errata slip."""

import base64
import hashlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from tablegen.collate.matches import Place
from tablegen.collate.report import residuals
from tablegen.collate.report.decision_file import FORMAT, identity
from tablegen.collate.report.entries import Entry, in_print, remarked
from tablegen.collate.report.errata import basis, errata_pdf, findings_csv, transcription
from tablegen.collate.report.folder import CSV, HTML, READ, SLIP
from tablegen.collate.report.marking import differing
from tablegen.collate.report.pictures import CELL_PX, Album, framed, upright
from tablegen.collate.results import Collation, PageResult
from tablegen.files import Outputs, harmless, making
from tablegen.language import _
from tablegen.typeset.fonts import font_faces
from tablegen.typeset.pango import missing_pango
from tablegen.typeset.templating import render

__all__ = ["write_report"]

_MOST_CLEAN_PAGES_SHOWN = 8
_FONTS = "/*fonts*/"
# No text of a user's can imitate this, since its quotation marks would be escaped.
_PICTURE = re.compile(r'(?<= src=")picture:(\d+)')
_ESCAPED = re.compile(r"\\u([0-9a-f]{4})")
_ORDER = ("review", "finding", "label", "illegible", "agrees")


class Sheet(NamedTuple):
    page: PageResult
    entries: dict[Place, Entry]
    is_shown: bool


def write_report(result: Collation, folder: Path) -> list[Path]:
    """Nothing is replaced until all is made. Returns the files, the HTML first."""
    files: dict[str, str | bytes] = {CSV: findings_csv(result.pages)}
    if advice := missing_pango():
        result.notes.append(_("errata.pdf was not written: {advice}").format(advice=advice))
    else:
        with making(folder / SLIP):
            files[SLIP] = errata_pdf(result.shown, result.by_differences)
    if scanned := [page for page in result.pages if page.match.scan]:
        files[READ] = "".join(map(transcription, scanned))
    with Outputs() as outputs:
        with outputs.writing(folder / HTML) as html:
            html.writelines(_html(result, has_slip=SLIP in files))
        if advice:
            outputs.remove(folder / SLIP)  # An earlier run's must not pass for this one's.
        for name, content in files.items():
            outputs.write(folder / name, content)
    return [folder / name for name in (HTML, *files)]


def _html(result: Collation, has_slip: bool) -> Iterator[bytes]:
    """In pieces, so that only one scan is in memory at a time."""
    pages = result.shown
    few = len(pages) <= _MOST_CLEAN_PAGES_SHOWN
    sheets = [
        Sheet(page, entries, few or bool(entries or page.warnings or page.diagnoses))
        for page, entries in zip(pages, map(remarked, pages), strict=True)
    ]
    album = Album(sum(sheet.is_shown for sheet in sheets))
    questions = _questions(result)
    script = render("report.js") if questions else ""
    html = render(
        "report.html",
        result=result,
        sheets=sheets,
        has_slip=has_slip,
        album=album,
        cell_px=CELL_PX,
        questions={spot: number for number, spot in enumerate(questions)},
        desk={
            "format": FORMAT,
            "id": _digest("".join(sorted(scan.digest for scan in result.scans))),
            "questions": list(questions.values()),
            "decisions": result.decisions,
        },
        script=script,
        script_digest=_digest(script),
        plots=residuals,
        differing=differing,
        in_print=in_print,
        upright=upright,
        framed=framed,
        basis=basis,
    )
    html = harmless(html)
    in_json = "".join(chr(int(code, 16)) for code in set(_ESCAPED.findall(html)))
    html = html.replace(_FONTS, font_faces("".join(set(html)) + harmless(in_json)), 1)
    for index, part in enumerate(_PICTURE.split(html)):
        if index % 2:
            yield b"data:image/webp;base64," + base64.b64encode(album.webp(int(part)))
        else:
            yield part.encode()


def _digest(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _questions(result: Collation) -> dict[tuple[str, object], dict[str, Any]]:
    """What the reader is asked, by picture and place in it. Explained findings come last."""
    first_read = {(d["pixels"], *d["centre"]): d["read"] for d in result.decisions}
    asked = [
        (page, entry)
        for page in result.pages
        if page.match.scan
        for _place, entry in sorted(remarked(page).items())
        if entry.status in _ORDER
    ]
    asked.sort(key=lambda pair: (bool(pair[1].remark.cause), _ORDER.index(pair[1].status)))
    questions: dict[tuple[str, object], dict[str, Any]] = {}
    for page, (status, remark, printed, computed) in asked:
        reading, cell = remark.reading, identity(page.match, remark.place)
        assert reading
        if reading.decision:
            cell["read"] = first_read[cell["pixels"], *cell["centre"]]
        texts = {
            "title": page.title,
            "printed": reading.as_printed or printed,
            "computed": computed,
        }
        questions[cell["pixels"], reading.corners or (remark.row, remark.column)] = {
            "cell": cell,
            "is_finding": status in ("finding", "label"),
            **{name: harmless(text) for name, text in texts.items()},
        }
    return questions
