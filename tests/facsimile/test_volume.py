import csv
import io
import re
import shutil
import subprocess
from collections import Counter
from contextlib import closing

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image
from pypdf import PdfReader

from benchmarks.read_scans import as_read, draw, scan_of
from tablegen.books import Edition, open_book
from tablegen.collate.matches import Place
from tablegen.collate.results import Collation, Skipped
from tablegen.facsimile.volume import write_volume
from tablegen.language import in_language

BOOK = open_book("gk1975")
TRANSPOSED, DOUBTED = Place(0, 9, 4), Place(0, 20, 2)
MISPRINT = {TRANSPOSED: "1 825 740.3"}
EARLIER_OCR = b"BT /Old 9 Tf %s 90 300 Td (31415) Tj ET "


def pdf_of(image, path, *, rotate=0, before=b"", after=b""):
    """As a scanner's program might write it: a cropped page, whose origin is elsewhere."""
    image.rotate(rotate, expand=True).save(path, quality=90, resolution=150)
    with pikepdf.open(path, allow_overwriting_input=True) as pdf:
        page = pdf.pages[0]
        _, _, width, height = page.mediabox
        page.contents_add(before + b"q 1 0 0 1 40 25 cm ", prepend=True)
        page.contents_add(b" Q " + after)
        page.MediaBox, page.Rotate = [0, 0, width + 70, height + 50], rotate
        page.CropBox = [40, 25, width + 40, height + 25]
        page.Annots = [pikepdf.Dictionary(Subtype=pikepdf.Name.Link, Rect=[0, 0, 9, 9])]
        if b"BT" in before + after:
            names = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
            font = pikepdf.Dictionary({key: pikepdf.Name(name) for key, name in names.items()})
            page.Resources.Font = pikepdf.Dictionary(Old=font)
        pdf.save()
    return path


def table(path, skew=0, turns=0, **in_pdf):
    image, printed = draw(BOOK.page(2), MISPRINT, skew=skew, turns=turns)
    pdf_of(image, path, **in_pdf) if path.suffix == ".pdf" else image.save(path)
    return as_read(BOOK, BOOK.page(2), scan_of(path, 0, turns), printed, {DOUBTED})


def prose(path):
    scan = scan_of(path)
    return Collation(skipped=[Skipped(scan.source, "it is prose")], scans=[scan])


@pytest.fixture(scope="module")
def volume(tmp_path_factory):
    """Prose; then one table skewed, turned, and turned within a turned and untidy PDF."""
    folder = tmp_path_factory.mktemp("volume")
    Image.new("L", (300, 400), 200).save(folder / "title.png")
    result = prose(folder / "title.png")
    result.extend(table(folder / "skewed.png", skew=3))
    result.extend(table(folder / "turned.jpg", skew=-1, turns=1))
    result.extend(table(folder / "扫描.pdf", turns=2, rotate=90, after=b"q 2 0 0 2 0 0 cm q"))
    write_volume(result, folder / "facsimile.pdf")
    assert len(list(folder.iterdir())) == 5
    return result, folder / "facsimile.pdf"


def test_each_verified_figure_lies_over_its_print(volume, text_over):
    result, path = volume
    for index, page in enumerate(result.pages, 1):
        within, match = text_over(path, index, page.match.scan), page.match
        readings = match.readings | match.labels
        expected = {
            place: reading.as_printed.replace("° ", "°") for place, reading in readings.items()
        }
        assert {p: within(reading) for p, reading in readings.items()} == expected | {DOUBTED: ""}


def test_pages_stand_upright_and_a_frame_leaves_the_print_as_it_is(volume):
    _, printed = draw(BOOK.page(2), MISPRINT)
    (left, top), _, (right, bottom), _ = printed[TRANSPOSED][1]
    with closing(pdfium.PdfDocument(volume[1])) as document:
        plain, marked = (
            np.asarray(document[3].render(150 / 72, draw_annots=drawn).to_pil().convert("RGB"), int)
            for drawn in (False, True)
        )
    height, width, _ = plain.shape
    rows, columns = (plain != marked).any(axis=2).nonzero()
    figure = np.s_[int(top * height) : int(bottom * height), int(left * width) : int(right * width)]
    assert plain[figure].min() < 100
    assert (plain[figure] == marked[figure]).all()
    assert 0 < left * width - columns.min() < 15 > columns.max() - right * width > 0
    assert 0 < top * height - rows.min() < 15 > rows.max() - bottom * height > 0


def test_annotations_bookmarks_added_pages_and_data(volume):
    reader = PdfReader(volume[1])
    notes = [[a.get_object()["/Contents"] for a in p.get("/Annots", [])] for p in reader.pages]
    assert list(map(len, notes)) == [0, 1, 1, 1, 0, 0]
    assert notes[1][0].startswith("For 1 825 740.3 read 1 852 740.3.")

    unchecked, _section, pages, checked, errata = reader.outline
    marks = [unchecked, *pages, checked, errata]
    assert [reader.get_destination_page_number(mark) for mark in marks] == [0, 1, 2, 3, 4, 5]
    assert pages[0].title.startswith("gk1975, page 2")
    account, slip = (" ".join(page.extract_text().split()) for page in reader.pages[4:])
    assert "Agree with the expected value 729" in account
    assert "Prose, or no table 1 Some figures are doubtful, illegible or not found 2–4" in account
    assert slip.count("1 825 740.3 1 852 740.3") == 1
    assert str(volume[1].parent.name) not in account + slip

    (data,) = reader.attachments["figures.csv"]
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))
    assert Counter(row["status"] for row in rows) == {"agrees": 729, "finding": 3, "review": 3}
    assert [list(row.values())[:9] for row in rows if row["status"] != "agrees"][:2] == [
        ["2", "gk1975", "2", "x", "16°45′", "0°30′00″", "1 825 740.3", "1852740.3", "finding"],
        ["2", "gk1975", "2", "x", "17°40′", "0°15′00″", "", "1954141.6", "review"],
    ]


def test_it_has_what_pdfa_asks_for(volume):
    with pikepdf.open(volume[1]) as pdf:
        assert pdf.open_metadata().pdfa_status == "3B"
        assert pdf.Root.OutputIntents[0].DestOutputProfile.read_bytes()[16:20] == b"RGB "
        assert {str(file.UF): (file.AFRelationship, file.EF.F.Subtype) for file in pdf.Root.AF} == {
            "figures.csv": ("/Data", "/text/csv"),
            "findings.csv": ("/Data", "/text/csv"),
            "SHA256SUMS.txt": ("/Data", "/text/plain"),
        }
        assert all(a.F == 4 and a.AP.N.BBox for a in pdf.pages[1].Annots)
        assert pdf.trailer.ID
        assert pdf.check_pdf_syntax() == []


@pytest.fixture
def no_pango(monkeypatch):
    monkeypatch.setattr("tablegen.facsimile.volume.missing_pango", lambda: "install Pango")


@pytest.mark.parametrize(
    ("hidden", "kept"),
    [
        ({"after": EARLIER_OCR % b"3 Tr"}, 0),
        ({"before": EARLIER_OCR % b""}, 0),
        ({"after": b"q " + EARLIER_OCR % b"3 Tr" + b"Q " + EARLIER_OCR % b"0 0 Td"}, 1),
    ],
    ids=["invisible", "under the picture", "beside a stamp"],
)
def test_earlier_ocr_is_dropped_from_tables_and_kept_on_prose(tmp_path, no_pango, hidden, kept):
    result = table(tmp_path / "table.pdf", **hidden)
    result.extend(prose(pdf_of(Image.new("L", (900, 1260), 200), tmp_path / "p.pdf", **hidden)))
    write_volume(result, tmp_path / "out.pdf")
    texts = [page.extract_text() for page in PdfReader(tmp_path / "out.pdf").pages]
    assert [text.count("31415") for text in texts] == [kept, kept + 1]
    # Helvetica is not embedded, which PDF/A allows of invisible text alone.
    is_archival = hidden == {"after": EARLIER_OCR % b"3 Tr"}
    with pikepdf.open(tmp_path / "out.pdf") as pdf:
        assert bool(pdf.open_metadata().pdfa_status) == is_archival
    assert ("is not PDF/A" in result.notes[0]) != is_archival
    assert "lacks the errata slip" in result.notes[-1]


@pytest.mark.skipif(not shutil.which("verapdf"), reason="veraPDF is not on PATH")
def test_a_validator_accepts_it(volume):
    said = subprocess.check_output(["verapdf", "--format", "text", volume[1]], text=True)
    assert said.split()[::2] == ["PASS", "3b"]


def test_a_facsimile_of_a_facsimile_has_one_layer(volume, tmp_path, no_pango):
    _, printed = draw(BOOK.page(2), MISPRINT, skew=3)
    write_volume(as_read(BOOK, BOOK.page(2), scan_of(volume[1], 1), printed), tmp_path / "out.pdf")
    (page,) = PdfReader(tmp_path / "out.pdf").pages
    assert (page.extract_text().count("825 740.3"), len(page["/Annots"])) == (1, 1)


def test_the_added_pages_in_chinese(tmp_path):
    with in_language("zh"):
        result = table(tmp_path / "scan.png")
        result.pages[0].match.book = open_book("gk1975", Edition(language="zh"))
        write_volume(result, tmp_path / "out.pdf")
    reader = PdfReader(tmp_path / "out.pdf")
    note = reader.pages[0]["/Annots"][0].get_object()["/Contents"]
    text = " ".join([note, *(page.extract_text() for page in reader.pages[1:])])
    assert "校核说明" in text
    text = re.sub(r"--[a-z\s]+|[0-9a-f]{64}|[A-Za-z0-9]+\.(csv|png|txt)", "", text)
    assert set(re.findall("[a-z]{3,}", text)) == {"tablegen"}


def test_it_replaces_nothing_but_a_facsimile(volume, run, tmp_path):
    scan = pdf_of(Image.new("L", (90, 120), 200), tmp_path / "scan.pdf")
    other = pdf_of(Image.new("L", (90, 120), 100), tmp_path / "other.pdf")
    (tmp_path / "copy.tsv").write_text("1\t2\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for arguments, message in [
        ((scan, "--facsimile", scan), "would replace"),
        ((scan, "--facsimile", other), "would be lost"),
        ((scan, "--facsimile", tmp_path / "errata.pdf", "--report", tmp_path), "would replace"),
        ((scan, "--facsimile", tmp_path), "ends in .pdf"),
        ((tmp_path / "copy.tsv", "--facsimile", volume[1]), "is made of scans"),
    ]:
        outcome = run("diff", *arguments)
        assert (outcome.status, message in outcome.err) == (2, True), outcome.err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("hidden_by", ["the catalogue", "its usage"])
def test_a_hidden_layer_stays_hidden(tmp_path, no_pango, hidden_by):
    squares = b"/OC /Off BDC 50 40 20 20 re f EMC /OC /On BDC 90 40 20 20 re f EMC"
    path = pdf_of(Image.new("L", (300, 400), 200), tmp_path / "layers.pdf", after=squares)
    with pikepdf.open(path, allow_overwriting_input=True) as pdf:
        off, on = (pdf.make_indirect({"/Type": pikepdf.Name.OCG, "/Name": n}) for n in "ab")
        pdf.pages[0].Resources.Properties = {"/Off": off, "/On": on}
        pdf.Root.OCProperties = {"/OCGs": [off, on], "/D": {"/Order": [off, on]}}
        if hidden_by == "its usage":
            off.Usage = {"/View": {"/ViewState": pikepdf.Name.OFF}}
        else:
            pdf.Root.OCProperties.D.OFF = [off]
        pdf.save()
    write_volume(prose(path), tmp_path / "out.pdf")
    with closing(pdfium.PdfDocument(tmp_path / "out.pdf")) as document:
        drawn = np.asarray(document[0].render().to_pil().convert("L"))
    assert drawn[-25, 20] > 150 > drawn[-25, 60]


def test_a_figure_that_is_text_already_is_not_added_again(tmp_path, no_pango):
    image, printed = draw(BOOK.page(2), MISPRINT)
    width, height = (side * 72 / 150 for side in image.size)
    left, bottom = printed[TRANSPOSED][1][3]
    place = 40 + left * width, 25 + (1 - bottom) * height
    result = table(tmp_path / "t.pdf", after=b"BT /Old 7 Tf %f %f Td (1 825 740.3) Tj ET" % place)
    write_volume(result, tmp_path / "out.pdf")
    text = PdfReader(tmp_path / "out.pdf").pages[0].extract_text()
    assert (text.count("825 740.3"), text.count("769 674.8")) == (1, 1)
