import csv
import io
import re
from dataclasses import replace

import lxml.html
import pytest
from pypdf import PdfReader

from tablegen.collate.matches import HEAD, LEFT, Place, Reading
from tablegen.collate.report.html import write_report
from tablegen.collate.results import Diagnosis, Remark
from tests.collate.copies import SAMPLE

NAME = '=1+<b>bold</b> $x$ src="picture:0".tsv'
TRUNCATED = "The entries were truncated."


def slip(folder):
    return "".join(
        "".join(p.extract_text() for p in PdfReader(folder / "errata.pdf").pages).split()
    )


def rows(folder):
    return list(csv.DictReader(io.StringIO((folder / "findings.csv").read_text("utf-8-sig"))))


@pytest.fixture(scope="module")
def report(diff, tmp_path_factory):
    """Of the sample, with one cell missing and markup in another."""
    folder = tmp_path_factory.mktemp("report")
    result = diff(SAMPLE.replace("834 245.3", "<i>x</i>").replace("843 467.6", ""))
    result.pages[0].source = NAME
    result.errors.append("<u>lost</u>: it is empty")
    result.notes.append("it was read as GBK")
    write_report(result, folder)
    return folder


def test_the_report_in_a_browser(report, browser):
    page, requests, complaints = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto((report / "index.html").as_uri())
    assert [url for url in requests if not url.startswith("data:")] == [page.url]
    assert complaints == []

    kinds = ("transposition", "row-shift", "digit", "last-digit", "review", "missing")
    marks = [page.locator(f".page .{kind} i").all_text_contents() for kind in kinds]
    assert list(map(len, marks)) == [1, 5, 1, 5, 1, 1]
    assert len({some[0] for some in marks}) == len(kinds)
    assert page.locator(".page td").count() == 245
    shaded = page.locator(".map path").evaluate_all("all => all.map(p => p.getAttribute('d'))")
    assert "".join(shaded).count("M") == 243
    bars = page.locator(".histogram g").evaluate_all("all => all.map(g => +g.dataset.cells)")
    assert sum(bars) == 243

    page.locator(".page .transposition a").click()
    assert page.locator("tr:target mark").all_inner_texts() == ["25", "52"]

    shown = page.inner_text("body")
    assert all(text in shown for text in (NAME, "<i>x</i>", "<u>lost</u>", "read as GBK"))
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.close()


def test_findings_as_csv(report):
    found = rows(report)
    assert len(found) == 13
    assert [found[1][key] for key in ("source", "page", "row", "printed", "computed", "units")] == [
        *(f"'{NAME}", "2", "16°45′", "1825740.3", "1852740.3", "-270000")
    ]
    assert (found[-1]["kind"], found[-1]["printed"]) == ("review", "<i>x</i>")


def test_the_errata_slip_has_the_findings_alone(report):
    text = slip(report)
    assert "PageRowColumnForRead" in text
    assert not re.search("[一-鿿]", text.replace("高斯投影图廓坐标表第二册", ""))
    assert "[2]16°45′0°30′00″1825740.31852740.3" in text
    assert "16°35′" not in text


def test_what_was_read_can_be_compared_again(proof, diff, tmp_path):
    write_report(proof.result(), tmp_path)
    (page,) = diff((tmp_path / "read.tsv").read_bytes()).pages
    assert (page.agree, len(page.findings), len(page.review)) == (241, 1, 3)


@pytest.fixture
def diagnosed(diff):
    """The sample with two wrong labels, its row shift explained, and one difference tolerated."""
    result = diff(SAMPLE)
    page = result.pages[0]
    shifted = {f.place: f.units for f in page.findings if f.kind == "row-shift"}
    page.findings = [replace(f, cause="offset" * (f.place in shifted)) for f in page.findings]
    page.diagnoses = [Diagnosis("offset", 5, [], TRUNCATED, expected=shifted)]
    page.tolerated = [next(f for f in page.findings if f.kind == "last-digit")]
    page.findings.remove(page.tolerated[0])
    page.agree += 1
    page.labels = [
        Remark(place, "x", row, column, row or column, printed=text, reading=Reading(text))
        for place, row, column, text in [
            (Place(0, 12, LEFT), "17°00′", "", "14°00′"),
            (Place(0, HEAD, 1), "", "0°07′30″", "0°01′30″"),
        ]
    ]
    return result


def test_the_cause_comes_first_and_what_it_explains_last(diagnosed, tmp_path):
    write_report(diagnosed, tmp_path)
    html = (tmp_path / "index.html").read_text("utf-8")
    marks = [
        TRUNCATED,
        'id="summary"',
        "no diagnosis explains",
        "Wrong labels",
        "after the diagnosis",
        "<details",
    ]
    assert sorted(marks, key=html.index) == marks
    assert html.count('class="flagged label"') == 2
    assert '<span class="tally">tolerated 1</span>' in html

    def heights(plot):
        dots = re.search('class="dots" d="([^"]*)', plot)[1]
        reach = float(re.search(r'y="-60">\+([\d.]+)', plot)[1])
        return [abs(float(y)) / 60 * reach for y in re.findall(r" (\S+?)h0", dots)]

    before, after = map(heights, re.findall('<svg class="scatter".*?</svg>', html, re.S))
    assert sum(height > 2 for height in before) == 5
    assert sum(height > 0.52 for height in after) <= 1

    text = slip(tmp_path)
    assert text.count("Theentriesweretruncated.Itexplains5findings.") == 1
    text, appendix = text.split("Appendix")
    explained = next(finding for finding in diagnosed.pages[0].findings if finding.cause)
    assert explained.printed not in text
    assert explained.printed in appendix
    assert "17°00′label14°00′17°00′" in text
    assert "head0°07′30″0°01′30″0°07′30″" in text
    assert "Withinthetolerance,andsonotlisted:1." in text
    found = rows(tmp_path)
    assert [row["printed"] for row in found if row["kind"] == "label"] == ["14°00′", "0°01′30″"]
    assert sum(row["cause"] == "offset" for row in found) == 5


def test_without_pango_the_old_slip_goes(diff, tmp_path, monkeypatch):
    (tmp_path / "errata.pdf").write_bytes(b"%PDF- of an earlier run")
    monkeypatch.setattr("tablegen.collate.report.html.missing_pango", lambda: "install Pango")
    result = diff(SAMPLE)
    assert set(write_report(result, tmp_path)) == set(tmp_path.iterdir())
    assert not (tmp_path / "errata.pdf").exists()
    assert result.notes == ["errata.pdf was not written: install Pango"]
    assert result.notes[0] in (tmp_path / "index.html").read_text("utf-8")


def test_control_characters_reach_no_file(proof, tmp_path):
    nasty = "9\x1b[2J\x00\u202e\udcff"
    result = proof.result(changed={Place(0, 0, 0): (nasty, proof.printed[Place(0, 0, 0)][1])})
    page = result.pages[0]
    page.source = page.match.name = nasty
    page.warnings.append(nasty)
    page.findings[0] = replace(page.findings[0], row=nasty)
    result.notes.append(nasty)
    for path in write_report(result, tmp_path):
        text = slip(tmp_path) if path.suffix == ".pdf" else path.read_text("utf-8")
        assert "9\\x1b[2J" in text
        assert not re.search("[\x00\x1b\u202e]|(?<!\\\\)\\\\u001b", text)


def test_a_chinese_report_has_no_english(run, tmp_path):
    (copy := tmp_path / "2").write_text(SAMPLE.replace("834 245.3", "834 2?5.3"), "utf-8")
    run("diff", copy, "--language", "zh", "--report", tmp_path / "report")
    tree = lxml.html.parse(tmp_path / "report/index.html")
    assert tree.getroot().get("lang") == "zh-Hans"
    texts = tree.xpath("//text()[not(parent::style)] | //@title | //@alt | //@aria-label")
    text = " ".join([*texts, slip(tmp_path / "report")])
    text = re.sub("--method ?formula|[0-9a-f]{64}|SHA256SUMS.txt", "", text.replace(str(copy), ""))
    assert set(re.findall("[a-z]{3,}", text)) <= {
        "tablegen",
        "findings",
        "csv",
        "errata",
        "pdf",
    }
