"""Made-up files of the kinds that libraries, OCR programs and proofreaders give."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen
from tests.collate.copies import SAMPLE

FOLDER = Path(__file__).parent / "samples"


def counts(result):
    pages = result.data()["pages"]
    sizes = (sum(len(page[kind]) for page in pages) for kind in ("findings", "review"))
    return sum(page["agree"] for page in pages), *sizes


@pytest.mark.parametrize("path", sorted(FOLDER.glob("formats/*")), ids=lambda path: path.name)
def test_every_format_gives_the_samples_findings(path, diff, sample_findings):
    result = diff(path.read_bytes())
    (page,) = result.pages
    found = [(f.row, f.column, f.printed, f.kind) for f in page.findings]
    if path.name == "abbyy.xml":
        assert (page.agree, found, len(page.missing)) == (62, sample_findings[:3], 180)
    else:
        assert (page.agree, found, page.missing) == (233, sample_findings, [])
    assert (page.labels, page.warnings, result.skipped) == ([], [], [])


@pytest.mark.parametrize(
    ("name", "expected", "rows"),
    [
        ("rows-exchanged.tsv", (235, 10, 0), None),
        ("rows-exchanged-1959.tsv", (596, 14, 0), None),
        ("columns-exchanged.tsv", (147, 98, 0), None),
        ("cells-exchanged.tsv", (68, 2, 0), {"1800"}),
        ("truncated.tsv", (136, 109, 0), None),
        ("many-last-digits.tsv", (318, 338, 0), None),
        ("panel-one-unit-off.tsv", (164, 45, 0), None),
        ("rows-glued.md", (233, 12, 0), None),
        ("sign-in-head.tsv", (123, 1, 0), {"24°12′"}),
        ("whole-part-left-out.tsv", (92, 1, 0), {"13°17′"}),
    ],
)
def test_faults_and_foreign_habits(name, expected, rows, diff):
    result = diff((FOLDER / name).read_bytes())
    findings = [finding for page in result.pages for finding in page.findings]
    assert (counts(result), result.status, result.skipped) == (expected, 1, [])
    assert not rows or {finding.row for finding in findings} == rows
    assert not any(page.labels or page.match.unplaced for page in result.pages)
    if name in ("truncated.tsv", "many-last-digits.tsv", "panel-one-unit-off.tsv"):
        assert {abs(finding.units) for finding in findings} == {1}


@pytest.mark.parametrize(
    ("name", "printed", "computed"),
    [
        ("row-label.tsv", "14°00′", "17°00′"),
        ("column-head.tsv", "2°53′17″", "2°53′14″"),
        ("critical-value.tsv", "-0.015", "-0.018"),
    ],
)
def test_a_wrong_label_or_head(name, printed, computed, diff):
    result = diff((FOLDER / name).read_bytes())
    (page,) = result.data()["pages"]
    assert [(label["printed"], label["computed"]) for label in page["labels"]] == [
        (printed, computed)
    ]
    assert (page["agree"], result.status) == (page["cells"], 1)


def test_a_page_in_its_own_layout_is_shown_as_one_with_nothing_missing(diff):
    result = diff((FOLDER / "whole-part-left-out.tsv").read_bytes())
    (page,) = result.shown
    assert [column.label for column in page.match.page.panels[0].columns] == ["a1", "b1", "c1"]
    assert (page.cells, page.agree, page.missing) == (93, 92, [])
    assert [page["page"] for page in result.data()["pages"] if page["missing"]] == [42, 43]


def test_columns_that_ran_together():
    result = tablegen.diff(FOLDER / "joined-columns.md", against=FOLDER / "joined-columns.grid.csv")
    (finding,) = result.data()["pages"][0]["findings"]
    assert counts(result) == (139, 1, 0)
    assert [finding[key] for key in ("row", "printed", "unrounded")] == [".64", "4836", "4436"]


@pytest.mark.parametrize(
    ("value", "misprint"),
    [
        ("00{}3", "0034"),
        ("(1.57{}80)", "(1.57830)"),
        ("(-2)2.0{}66985", "(-3)2.0366985"),
        ("2.0{}67e-2", "2.0376e-2"),
        ("2.0{}67E-02", "2.0376E-02"),
        ("-1{}′58.9″", "13′58.9″"),
        ("0;3{},25", "0;33,52"),
    ],
)
def test_a_grid_takes_any_notation_and_answers_in_it(value, misprint, tmp_path):
    rows = [f"{n}\t{value.format(n)}\n" for n in range(1, 10)]
    (tmp_path / "grid").write_text("".join(["n\tf\n", *rows]), "utf-8")
    (tmp_path / "copy").write_text("".join(rows).replace(value.format(3), misprint), "utf-8")
    (page,) = tablegen.diff(tmp_path / "copy", against=tmp_path / "grid").data()["pages"]
    assert [(f["printed"], f["computed"]) for f in page["findings"]] == [
        (misprint, value.format(3))
    ]
    assert page["agree"] == 8


def test_wildcards_are_expanded(tmp_path):
    for name in ("p10.tsv", "p9.tsv", "notes.txt"):
        (tmp_path / name).write_text(SAMPLE, "utf-8")
    result = tablegen.diff(tmp_path / "p*.tsv", tmp_path / "none*", book="gk1975", page=2)
    assert [Path(page.source).name for page in result.pages] == ["p9.tsv", "p10.tsv"]
    assert "none*: No such file" in result.errors[0]


def test_a_refusal_suggests_only_what_was_not_tried(tmp_path):
    (tmp_path / "copy").write_text("".join(f"{n} {n**4}\n" for n in range(100, 130)))
    (error,) = tablegen.diff(tmp_path / "copy", book="interpolation").errors
    assert "try without --book;" in error
    (error,) = tablegen.diff(tmp_path / "copy", against=FOLDER / "joined-columns.grid.csv").errors
    assert "--" not in error


def test_the_report_is_written_though_nobody_reads_the_output(tmp_path):
    (tmp_path / "copy").write_text(SAMPLE, "utf-8")
    options = ["--book", "gk1975", "--page", "2", "--report", tmp_path / "report"]
    command = [sys.executable, "-m", "tablegen", "diff", tmp_path / "copy", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert (tmp_path / "report" / "findings.csv").read_text("utf-8").count("\n") == 13


def test_what_the_first_release_wrote(diff):
    """Its JSON only gains fields, and what it read from a scan is read back."""
    then = json.loads((FOLDER / "released" / "diff.json").read_text("utf-8"))
    now = diff(SAMPLE).data()
    assert now["format"] == then["format"]
    assert (
        now["pages"][0].items()
        >= (then["pages"][0] | {"source": now["pages"][0]["source"]}).items()
    )
    assert counts(diff((FOLDER / "released" / "read.tsv").read_bytes())) == (608, 1, 1)
