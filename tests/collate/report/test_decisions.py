import json
import shutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from benchmarks.read_scans import as_read, scan_of
from tablegen.collate.judge.compare import judge
from tablegen.collate.matches import Match, Place, Reading
from tablegen.collate.read.grid import read_grid
from tablegen.collate.report.decision_file import identity, read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.results import Collation
from tablegen.errors import TablegenError

STORED = Path(__file__).parent / "stored"
TRANSPOSED, SMUDGED, FAINT, BLOTTED = (Place(0, *at) for at in [(9, 4), (3, 1), (20, 2), (22, 0)])
ANSWERS = {
    TRANSPOSED: ("confirmed", "1 825 740.3"),
    SMUDGED: ("typed", "797 399.4"),
    FAINT: ("typed", "954141.6"),
    BLOTTED: ("illegible", ""),
}


def decide(result, answers, time="2026-01-01T00:00:00.000Z"):
    return [
        identity(result.pages[0].match, place) | {"answer": answer, "text": text, "time": time}
        for place, (answer, text) in answers.items()
    ]


def applied(result, decisions):
    apply_decisions(result, decisions, "d.json")
    page = result.pages[0]
    return page.agree, len(page.findings), len(page.review), len(page.missing)


@pytest.fixture(scope="module")
def decisions(proof):
    return decide(proof.result(), ANSWERS)


def test_the_counts_follow(proof, decisions):
    result = proof.result()
    assert applied(result, decisions) == (242, 2, 0, 1)
    (page,) = result.data()["pages"]
    assert [(f["printed"], f["computed"], f["confirmed"]) for f in page["findings"]] == [
        ("1797399.4", "1797344.4", True),
        ("1825740.3", "1852740.3", True),
    ]
    assert page["missing"][0]["note"] == "a reader found it illegible"
    assert result.notes == ["d.json: 4 decisions were applied"]


@pytest.mark.parametrize(("last", "status"), [(("typed", "972 570.6"), 0), (("illegible", ""), 1)])
def test_the_status_follows(proof, last, status):
    result = proof.result()
    right = {TRANSPOSED: ("typed", "852 740.3"), SMUDGED: ("typed", "1797344.4"), BLOTTED: last}
    applied(result, decide(result, ANSWERS | right))
    assert result.status == status


@pytest.mark.parametrize(
    ("entry", "printed", "text", "finding"),
    [
        ("0.84436", "{tail}", "4436", None),
        ("0.84436", "{tail}", "4836", "0.84836"),
        ("0.84436", "{tail}", "0.84436", None),
        ("0.440012", "{tail}", "9990", "0.439990"),
        ("184436", "0.0{whole}", "0.0184436", None),
        ("184436", "0.0{whole}", "0.0184463", "184463"),
        ("-18.4436", "{whole}", "-184436", None),
        ("-18.4436", "{whole}", "18.4436", "18.4436"),
        ("8°44′36″", "{whole}", "8 44 36", None),
        ("8°44′36″", "{whole}", "8°44'38\"", "8°44′38″"),
        ("8°44′06″", "{whole}", "8 44 6", None),
        ("8°44′06″", "{whole}", "8°44'6''", None),
        ("8°44′06″", "{whole}", "44'06\"", None),
        ("8°44′06″", "{whole}", "8 43 66", "8°43′66″"),
        ("-44′08.9″", "{whole}", "-44 8.9", None),
        ("-44′08.9″", "{whole}", "−44'08\".9", None),
        ("0;44,05", "{whole}", "0;44,5", None),
        ("0;44,05", "{whole}", "0 44 05", None),
        ("1797344.4", "{whole}", "1 797 344,4", None),
        ("1797344.4", "{whole}", "1,797,344.40", None),
        ("1797344.4", "{whole}", "344.4", None),
        ("1797344.4", "{first_lost}", "797344.4", "797344.4"),
        ("1797344.4", "{whole}", "7 344.5", "1797344.5"),
        ("1797344.4", "{whole}", "179734.44", "179734.44"),
        ("1797344.4", "{whole}", "1797344.44", "1797344.44"),
        ("1797344.4", "{whole}", "1797344", "1797344"),
        ("1797344.4", "{whole}", "17973x4.4", "17973x4.4"),
        ("1797344.4", "{whole}", "99999991797344.4", "99999991797344.4"),
        ("0.84436", "{whole}", ".84436", None),
        ("0.84436", "{whole}", "436", None),
        ("(1.54480)", "{whole}", "1.54480", None),
        ("(1.54480)", "{whole}", "(1.54 480)", None),
        ("(-2)2.0446985", "{whole}", "(−2) 2.0446 985", None),
        ("(-2)2.0446985", "{whole}", "-2 2.0446985", None),
        ("(-2)2.0446985", "{whole}", "2.0446985e-2", None),
        ("(-2)2.0446985", "{whole}", "2.0446 985", None),
        ("(-2)2.0446985", "{whole}", "2.0446 986", "(-2)2.0446986"),
        ("(-2)2.0446985", "{whole}", "(-3)2.0446985", "(-3)2.0446985"),
    ],
)
def test_a_figure_is_typed_as_its_column_prints_it(proof, tmp_path, entry, printed, text, finding):
    """The machine gives its readings whole and in the grid's unit, whatever the page does."""
    entries = [entry.replace("44", str(40 + row)) for row in range(9)]
    rows = "".join(f"{row}\t{whole}\n" for row, whole in enumerate(entries))
    (tmp_path / "grid.tsv").write_text(f"n\tvalue\n{rows}", "utf-8")
    book, scan = read_grid(tmp_path / "grid.tsv"), scan_of(proof.folder / "scan.png")
    match = Match(book, book.pages[0], scan=scan)
    for row, whole in enumerate(entries):
        seen = printed.format(whole=whole, tail=whole[-4:], first_lost=whole[row == 4 :])
        match.readings[Place(0, row, 0)] = Reading(whole, "faint" * (row == 4), as_printed=seen)
    result = Collation([judge(match, "scan")], scans=[scan])
    assert applied(result, decide(result, {Place(0, 4, 0): ("typed", text)}))[2] == 0
    assert [remark.printed for remark in result.pages[0].findings] == [finding] * bool(finding)


@settings(max_examples=40)
@given(st.text("0123456789 .,-−'\"°;()ex", min_size=1, max_size=14).filter(str.strip))
def test_whatever_is_typed_leaves_review(proof, text):
    result = proof.result()
    agree, findings, review, missing = applied(result, decide(result, {FAINT: ("typed", text)}))
    assert (agree + findings, review, missing) == (243, 2, 0)


def test_a_column_that_is_nearly_all_typed_sets_its_own_form(proof, tmp_path):
    (tmp_path / "grid.csv").write_text("n,b\n" + "".join(f"{n},1045{n}2\n" for n in range(6)))
    book, scan = read_grid(tmp_path / "grid.csv"), scan_of(proof.folder / "scan.png")
    readings = {
        Place(0, n, 0): Reading(f"1045{n}2", "faint" if n else "", as_printed=f"0.01045{n}2")
        for n in range(6)
    }
    result = Collation([judge(Match(book, book.pages[0], readings, scan=scan), "")], scans=[scan])
    answers = {Place(0, n, 0): ("typed", f"0.01045{n}2") for n in range(1, 6)}
    assert applied(result, decide(result, answers)) == (6, 0, 0, 0)


def test_the_later_of_two_decisions_holds(proof, decisions):
    result = proof.result()
    later = decide(result, {SMUDGED: ("typed", "797 344.4")}, "2026-01-02T00:00:00.000Z")
    assert applied(result, later + decisions) == (243, 1, 0, 1)


def test_they_follow_a_picture_that_is_renamed_or_saved_anew(proof, decisions):
    Image.open(proof.folder / "scan.png").save(proof.folder / "other.tif")
    assert applied(proof.result("other.tif"), decisions) == (242, 2, 0, 1)
    decoded_otherwise = [decision | {"pixels": "0"} for decision in decisions]
    assert applied(proof.result(), decoded_otherwise) == (242, 2, 0, 1)


def test_what_is_printed_holds_against_other_expected_values_and_that_is_said(proof, decisions):
    result = proof.result()
    assert applied(result, [decisions[0] | {"computed": "1852700.0"}, *decisions[1:]])[2] == 0
    assert "changed since the review for 1 of them" in result.notes[1]


def test_another_scan_of_the_same_page_is_foreign(proof, decisions):
    Image.open(proof.folder / "scan.png").point(lambda v: v + 1).save(proof.folder / "again.png")
    result = proof.result("again.png")
    assert applied(result, decisions) == (241, 1, 3, 0)
    assert "4 decisions are for other scans, and were not applied" in result.notes[1]
    assert result.decisions == decisions


def test_those_that_no_longer_fit_are_named_and_kept(proof, decisions):
    below = proof.printed[FAINT._replace(row=21)][1]
    changed = {
        FAINT: ("954 141.6", below),
        TRANSPOSED: ("1 825 748.3", proof.printed[TRANSPOSED][1]),
    }
    result = proof.result(changed=changed)
    assert applied(result, decisions) == (241, 2, 1, 1)
    assert [finding.confirmed for finding in result.pages[0].findings] == [True, False]
    first, second = sorted(result.notes[1:])
    assert "16°45′ 0°30′00″ does not fit" in first
    assert first.endswith("read as 1 825 748.3 this time")
    assert "17°40′ 0°15′00″ does not fit" in second
    assert len(result.decisions) == 4


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-30], "damaged or cut short"),
        (lambda text: "", "no decisions file"),
        (lambda text: '{"format": 1, "pages": []}', "no decisions file"),
        (lambda text: "[" * 100_000, "no decisions file"),
        (lambda text: text.replace('"format": 1', '"format": 3'), "format 3.*upgrade"),
        (lambda text: text.replace('"illegible"', '"blank"'), "decision 4 has no valid 'answer'"),
        (lambda text: text.replace('"954141.6"', '" "'), "decision 3 has no valid 'text'"),
        (lambda text: text.replace('"centre": [', '"centre": [NaN, '), "no valid 'centre'"),
    ],
)
def test_a_damaged_file_is_refused_before_any_reading(run, decisions, tmp_path, damage, message):
    text = damage(json.dumps({"tablegen": "decisions", "format": 1, "decisions": decisions}))
    (file := tmp_path / "d.json").write_text(text)
    with pytest.raises(TablegenError, match=f"d.json: .*{message}"):
        read_decisions(file)
    outcome = run("diff", "absent.png", "--decisions", file, "--report", tmp_path / "report")
    assert (outcome.status, "absent" in outcome.err) == (2, False)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], text)


@settings(max_examples=25)
@given(
    st.sampled_from(["source", "file", "centre", "row", "read", "answer", "text", "time"]),
    st.none() | st.text(max_size=9) | st.floats() | st.lists(st.floats() | st.text(), max_size=3),
)
def test_any_field_is_refused_or_accounted_for(proof, decisions, field, value):
    data = {"tablegen": "decisions", "format": 1, "decisions": [decisions[1] | {field: value}]}
    (file := proof.folder / "changed.json").write_text(json.dumps(data))
    try:
        read = read_decisions(file)
    except TablegenError as error:
        assert f"'{field}'" in str(error)
    else:
        result = proof.result()
        assert sum(applied(result, read)) == 245
        assert result.notes[0].endswith("1 decision was applied") or len(result.notes) == 2


def test_a_report_does_not_replace_the_file(run, proof, tmp_path):
    file = Path(shutil.copy(STORED / "decisions-1.json", tmp_path / "findings.csv"))
    outcome = run("diff", proof.folder / "scan.png", "--decisions", file, "--report", tmp_path)
    assert (outcome.status, "would replace its input" in outcome.err) == (2, True)
    assert file.read_bytes() == (STORED / "decisions-1.json").read_bytes()


def test_a_file_of_format_1_still_applies(proof):
    """The report saved it for this picture, whose cells stand where `proof` has them."""
    scan = scan_of(STORED / "scan.png")
    result = as_read(proof.book, proof.page, scan, proof.printed, {SMUDGED, FAINT, BLOTTED})
    assert applied(result, read_decisions(STORED / "decisions-1.json")) == (242, 2, 0, 1)
