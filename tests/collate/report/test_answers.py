"""The review page and the next run give one verdict on an answer."""

import pytest

from benchmarks.answers import faults
from benchmarks.read_scans import as_read, draw, scan_of
from tablegen import Notation
from tablegen.collate.matches import LEFT, Place
from tablegen.collate.read.grid import read_grid
from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.html import write_report

NOTATIONS = [
    Notation(),
    Notation(grouped=True, kept_digits=2),
    Notation(grouped=True, separator=",", min_digits=0, sign="always"),
    Notation(grouped=True, separator=".", point=",", parentheses=True),
    Notation(whole_units=True, sign="head"),
    Notation(groups=5, point="·", sign="change"),
    Notation(kept_decimals=4, along_row="star", ten_added=True),
    Notation(kept_decimals=4, along_row="bar"),
    Notation(barred=True),
    Notation(fractions=True),
    Notation(figures=7),
    *(Notation(figures=7, power=power) for power in ("before", "after", "times", "e", "E")),
    *(Notation(sexagesimal=marks) for marks in (True, "′″", "°′", "ʰᵐˢ", "°′″‴", ";")),
    Notation(sexagesimal=True, kept_digits=2),
    Notation(sexagesimal=True, padded=False, marked=False),
]


@pytest.fixture(autouse=True)
def _no_slip(monkeypatch):
    monkeypatch.setattr("tablegen.collate.report.html.missing_pango", lambda: "not needed")


@pytest.mark.parametrize(("seed", "notations"), [(0, NOTATIONS), (1, NOTATIONS[::3])])
def test_generated_answers_in_every_notation(browser, tmp_path, seed, notations):
    """An odd seed has a tolerance."""
    with browser.new_context() as context:
        assert faults(notations, seed, context.new_page(), tmp_path) == (12 * len(notations), [])


def test_a_faint_point_and_labels(desk, tmp_path):
    rows = "".join(f"48°{10 * n:02}′,{5358373.8 + 1000 * n:.1f}\n" for n in range(6))
    (tmp_path / "grid.csv").write_text(f"B,north\n{rows}", "utf-8")
    book = read_grid(tmp_path / "grid.csv")
    wrong_labels = {Place(0, row, LEFT): "43°11′" for row in (2, 3, 4)}
    image, printed = draw(book.pages[0], wrong_labels)
    image.save(tmp_path / "scan.png")

    def result():
        doubted = {Place(0, 0, 0), Place(0, 1, 0)}
        return as_read(book, book.pages[0], scan_of(tmp_path / "scan.png"), printed, doubted)

    write_report(result(), tmp_path)
    reader, verdicts = desk(tmp_path), []
    for text in ("5,358,373 8", "5,359,37.38", "48 20", "30", "48°41'"):
        reader.answer(text)
        verdicts.append(reader.page.get_attribute("#said", "class"))
    assert verdicts == ["agrees", "differs", "agrees", "agrees", "differs"]

    reader.save(tmp_path / "decisions.json")
    decided = result()
    apply_decisions(decided, read_decisions(tmp_path / "decisions.json"), "decisions.json")
    (page,) = decided.pages
    assert [remark.printed for remark in page.findings + page.labels] == ["5,359,37.38", "48°41'"]
    assert page.agree == 5
