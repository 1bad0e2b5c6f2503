"""What a slip, a report and a facsimile say of the work, the copy and the comparison."""

import base64
import hashlib
import math
from dataclasses import replace
from pathlib import Path

import lxml.html
import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

import tablegen
from tablegen.collate.match.library import Library
from tablegen.collate.match.search import find_pages
from tablegen.collate.provenance import About, read_about, read_provenance
from tablegen.collate.read.grid import read_grid
from tablegen.collate.report.folios import cited_folios
from tablegen.collate.report.html import write_report
from tablegen.collate.results import Collation
from tablegen.collate.tokens import Sheet, Token
from tablegen.facsimile.volume import write_volume

NAPIER = Path(__file__).parents[3] / "examples" / "napier.py"
ABOUT = {
    "author": "John Napier",
    "title": "Mirifici <logarithmorum> $canonis$ descriptio",
    "edition": "Edinburgh: Hart",
    "date": "1614",
    "library": "A & B Library",
    "shelfmark": "RB 12/4",
    "collator": "The reading room",
    "licence": "CC BY 4.0",
}


def text_of(pdf):
    return "".join("".join(page.extract_text() for page in PdfReader(pdf).pages).split())


def has_all(text, parts):
    return [part for part in parts if "".join(part.split()) not in "".join(text.split())] == []


@pytest.fixture(scope="module")
def about(tmp_path_factory):
    path = tmp_path_factory.mktemp("about") / "about.toml"
    path.write_text("".join(f'{key} = "{text}"\n' for key, text in ABOUT.items()))
    return path


@pytest.fixture(scope="module")
def napier(about):
    """A copy whose logarithms are all too small by 4 parts in ten million, with one misprint."""
    lines = ["min\tSinus\tLogarithmi\n"]
    for minute in range(1, 31):
        sine = math.sin(math.radians(minute / 60))
        logarithm = round(-1e7 * math.log(sine) * (1 - 4e-7)) + (100 if minute == 20 else 0)
        lines.append(f"{minute}\t{round(1e7 * sine)}\t{logarithm}\n")
    (copy := about.with_name("copy.tsv")).write_text("".join(lines))
    tablegen.diff(copy, book=NAPIER, about=about, report=about.with_name("report"))
    return about.with_name("report")


def test_the_slip_can_be_cited(napier):
    copy = napier.with_name("copy.tsv")
    sums = [hashlib.sha256(path.read_bytes()).hexdigest() for path in (copy, NAPIER)]
    method = "mp.sin(mp.pi * minutes / 10800)", "whole numbers, rounded to the nearest"
    cite = "Cite as The reading room. Errata to John Napier,"
    text = text_of(napier / "errata.pdf")
    assert has_all(text, [*ABOUT.values(), *sums, *method, cite, tablegen.__version__])
    assert str(copy.parent) not in text
    assert PdfReader(napier / "errata.pdf").attachments["napier.py"] == [NAPIER.read_bytes()]


def test_the_slip_corrects_by_the_original_s_own_method_and_keeps_what_is_explained(napier):
    errata, appendix = text_of(napier / "errata.pdf").split("Appendix")
    true = -1e7 * math.log(math.sin(math.radians(20 / 60)))
    own = round(true * (1 - 4e-7))
    assert "ForReadTruevalue" in errata
    assert f"20logsine{own + 100}{own}{round(true)}" in errata.replace("≈", "")
    assert appendix.count("logsine") == 29


def test_the_report_has_the_same_and_carries_the_book_file(napier):
    page = lxml.html.parse(napier / "index.html").getroot()
    about = page.get_element_by_id("about")
    assert has_all(about.text_content(), [*ABOUT.values(), "mp.sin(mp.pi * minutes / 10800)"])
    (link,) = about.xpath(".//a[@download='napier.py']/@href")
    assert base64.b64decode(link.partition(",")[2]) == NAPIER.read_bytes()


def test_the_facsimile_and_both_pdfs_metadata(proof, about, napier, tmp_path):
    result = proof.result()
    result.provenance = read_provenance(about)
    result.pages[0].match.printed_folio = "243"
    write_volume(result, tmp_path / "volume.pdf")
    checksum = hashlib.sha256((proof.folder / "scan.png").read_bytes()).hexdigest()
    wanted = [*ABOUT.values(), checksum, "243 16°45′ 0°30′00″ 1 825 740.3", "Krasovsky"]
    assert has_all(text_of(tmp_path / "volume.pdf"), wanted)
    for path in (tmp_path / "volume.pdf", napier / "errata.pdf"):
        with pikepdf.open(path) as pdf:
            xmp = pdf.open_metadata()
            assert (xmp["dc:creator"], xmp["dc:rights"]) == (["The reading room"], "CC BY 4.0")
            assert ABOUT["title"] in xmp["dc:title"]
            assert has_all(xmp["dc:source"], ["John Napier", "1614", "A & B Library", "RB 12/4"])
            assert str(pdf.docinfo.Subject).startswith("The reading room. Errata to John Napier")


@pytest.mark.parametrize(
    ("printed", "cited"),
    [
        ("11 12 - 14 15", "11|12|[13]|14|15"),
        ("11 12 18 14 15", "11|12|18 [13]|14|15"),
        ("11 12 - 40 41", "11|12|[2]|40|41"),
        ("111 112 13 114", "111|112|[113]|114"),
        ("102 102 -", "102|102|[102]"),
        ("iv", "iv"),
    ],
)
def test_a_folio_that_is_not_read_stands_in_brackets(proof, printed, cited):
    """Where the neighbours disagree it is the built-in book's number, as the copy shifts it."""
    result, (page,) = Collation(), proof.result().pages
    for number, folio in enumerate(printed.split()):
        scan = page.match.scan._replace(source=f"scan {number}")
        match = replace(page.match, scan=scan, printed_folio=folio.strip("-"))
        result.extend(Collation([replace(page, source=scan.source, match=match)], scans=[scan]))
    assert cited_folios(result, result.pages) == cited.split("|")


def test_a_grid_s_page_is_never_called_page_1(proof, tmp_path):
    result = proof.result()
    (tmp_path / "grid.csv").write_text("n,x\n1,2\n")
    result.provenance = read_provenance(values_file=tmp_path / "grid.csv")
    assert cited_folios(result, result.pages) == ["[scan.png]"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'autor = "N"', "unknown key 'autor'; choose from author, title"),
        (b"title = Canon", "it is not TOML"),
        (b'author = ["A", "B"]', "the author must be one text"),
        (b'licence = "A"\nlicense = "B"', "the licence is given twice"),
        ('title = "图廓"'.encode("gbk"), "save it as UTF-8"),
    ],
)
def test_a_bad_about_file_is_refused_before_any_reading(run, tmp_path, content, message):
    (tmp_path / "about.toml").write_bytes(content)
    outcome = run("diff", "absent.png", "--about", tmp_path / "about.toml")
    assert (outcome.status, message in outcome.err, "absent" in outcome.err) == (2, True, False)


@given(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]), st.sampled_from(["\n", "\r\n"]))
def test_an_about_file_as_editors_save_it(about, encoding, line_end):
    lines = ['title = """图廓', '坐标表"""', "date = 1975", 'License = "CC0"']
    about.with_name("other.toml").write_bytes(line_end.join(lines).encode(encoding))
    wanted = About(title="图廓 坐标表", date="1975", licence="CC0")
    assert read_about(about.with_name("other.toml")) == wanted


def test_a_corrected_transcription_is_kept(proof, tmp_path, monkeypatch):
    monkeypatch.setattr("tablegen.collate.report.html.missing_pango", lambda: "not needed")

    def transcriptions(result):
        return [path.name for path in write_report(result, tmp_path) if path.suffix == ".tsv"]

    changed = {place: ("1 825 740.9", box) for place, (_, box) in list(proof.printed.items())[1:2]}
    assert transcriptions(proof.result(changed=changed)) == ["read.tsv"]
    assert transcriptions(proof.result()) == ["read.tsv"]
    corrected = (tmp_path / "read.tsv").read_text("utf-8").replace("?", "")
    (tmp_path / "read.tsv").write_text(corrected, "utf-8")
    for _ in range(2):
        assert transcriptions(result := proof.result()) == ["read-2.tsv"]
        assert "read.tsv may hold your corrections, and was kept" in result.notes[-1]
    assert (tmp_path / "read.tsv").read_text("utf-8") == corrected


def test_two_tables_on_one_page_keep_its_folio(tmp_path):
    first, second = (
        [[f"{n / 10}", f"{f(n):.7f}", f"{f(n + 0.5):.7f}"] for n in range(start, start + 12)]
        for f, start in ((math.sqrt, 70), (math.log, 20))
    )
    rows = [["x", "f", "g"], *first, *second]
    (tmp_path / "grid.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    heads = ["x", "f", "g"]
    lines = [["", "", "243"], [], [], heads, *first, [], [], ["Table two"], [], heads, *second]
    tokens = [
        [
            Token(text, n, box=(200 * k, 30 * n, 200 * k + 12 * len(text), 30 * n + 20))
            for k, text in enumerate(line)
            if text
        ]
        for n, line in enumerate(lines, 1)
    ]
    library = Library([read_grid(tmp_path / "grid.csv")])
    (match,) = find_pages(Sheet("scan", list(filter(None, tokens))), library).matches
    assert (len(match.readings), match.printed_folio) == (48, "243")
