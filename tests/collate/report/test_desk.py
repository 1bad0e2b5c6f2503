import base64
import json
import re

import pytest

from benchmarks.read_scans import as_read, draw, scan_of
from tablegen.collate.matches import Place
from tablegen.collate.read.grid import read_grid
from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.html import write_report
from tablegen.language import in_language
from tablegen.typeset.fonts import glyph_numbers

TRANSPOSED = Place(0, 9, 4)


@pytest.fixture(scope="module")
def report(proof):
    write_report(proof.result(), proof.folder / "report")
    return proof.folder / "report"


def test_nothing_leads_the_eye_until_the_reader_has_answered(report, desk):
    reader = desk(report)
    assert "797" not in reader.page.inner_text("#desk")
    assert reader.page.locator("#crop").evaluate("crop => crop.naturalWidth") > 600
    shown = reader.page.inner_text("body") + str(
        reader.page.locator("[title], svg title").evaluate_all(
            "a => a.map(e => e.title ?? e.innerHTML)"
        )
    )
    assert "852 740.3" in shown
    assert not any(figure in shown for figure in ("797 344.4", "797 399.4", "954 141.6"))
    reader.answer("797 399.4")
    assert "but 1 797 344.4 is computed" in reader.text("said")
    assert "1 797 344.4" in reader.page.inner_text(".reviews")
    assert "954 141.6" not in reader.page.inner_text(".reviews")


def test_going_back_undoing_and_reloading(report, desk, tmp_path):
    reader = desk(report)
    reader.answer("")
    assert reader.text("count") == "0 of 4 decided"
    reader.answer("111.1")
    reader.press("ArrowUp")
    reader.answer("７９７３９９。４", "954 141.6")
    assert "recorded as 1 954 141.6, which agrees" in reader.text("said")
    reader.press("?", "Control+z")
    assert reader.text("count").startswith("2 of 4")
    reader.page.reload()
    assert reader.text("count") == "2 of 4 decided · not saved to a file yet"
    assert reader.text("where").startswith("3. To review")
    reader.press("ArrowDown")
    assert reader.text("claim") == "Read as 1 825 740.3; computed 1 852 740.3."
    reader.press("Enter", "?")
    assert reader.page.is_visible("#finished")
    saved = reader.save(tmp_path / "decisions.json")
    assert sorted((d["row"], d["answer"], d["text"]) for d in saved) == [
        ("16°15′", "typed", "797399.4"),
        ("16°45′", "confirmed", "1 825 740.3"),
        ("17°40′", "typed", "954 141.6"),
        ("17°50′", "illegible", ""),
    ]


def test_a_held_key_answers_once(report, desk):
    reader = desk(report)
    reader.press("ArrowDown", "ArrowDown")
    reader.page.keyboard.type("972 570.6")
    for _ in range(3):
        reader.page.keyboard.down("Enter")
    assert reader.text("count").startswith("1 of 4")


def test_work_moves_to_another_computer_and_into_the_next_report(report, proof, desk, tmp_path):
    first, file = desk(report), tmp_path / "decisions.json"
    first.answer("797 399.4", "<b>9</b>")
    assert "<b>9</b>" in first.text("said")
    first.save(file)

    second = desk(report)
    (tmp_path / "cut.json").write_bytes(file.read_bytes()[:-20])
    second.load(tmp_path / "cut.json")
    assert "damaged" in second.text("said")
    second.page.focus("#answer")
    second.press("ArrowDown")
    second.answer("954 141.6")
    second.load(file)
    assert second.text("count").startswith("2 of 4")
    assert sorted(d["text"] for d in second.save(tmp_path / "both.json")) == [
        *("797 399.4", "954 141.6")
    ]

    result = proof.result()
    apply_decisions(result, read_decisions(file), "decisions.json")
    write_report(result, tmp_path / "next")
    third = desk(tmp_path / "next")
    assert third.text("count") == "2 of 4 decided"
    third.page.click("tr:has-text('17°40′') .crop")
    assert third.page.input_value("#answer") == "<b>9</b>"
    third.answer("954 141.6")
    assert sorted(d["text"] for d in third.save(file)) == ["797 399.4", "954 141.6"]


def test_a_browser_that_keeps_nothing_says_so(report, desk):
    reader = desk(report)
    reader.page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
    reader.answer("797 399.4")
    assert reader.page.is_visible("#forgetful")
    assert reader.text("count").startswith("1 of 4")


def test_the_font_has_the_words_of_a_chinese_desk(proof, desk, tmp_path):
    with in_language("zh"):
        write_report(proof.result(), tmp_path)
    reader = desk(tmp_path)
    reader.answer("797 399.4")
    fonts = re.findall('Book Han"; src: url.*?base64,(.*?)[)]', reader.page.content())
    drawn = glyph_numbers(base64.b64decode(fonts[0]))
    assert "将记为差异" in reader.text("desk")
    assert {ord(c) for c in reader.text("desk") if "一" <= c <= "鿿"} <= drawn.keys()


def test_it_reads_without_javascript_and_fits_a_phone(report, desk):
    plain = desk(report, java_script_enabled=False).page
    assert not plain.is_visible("#desk")
    assert "1 954 141.6" in plain.inner_text(".reviews")
    phone = desk(report, viewport={"width": 360, "height": 700}).page
    assert phone.evaluate("document.documentElement.scrollWidth") <= 360
    frame = phone.locator("#close .frame").bounding_box()
    assert 0 < frame["x"] < frame["x"] + frame["width"] < 360


def test_a_double_tap_does_not_answer_the_next_cell(report, desk):
    reader = desk(report)
    reader.page.dblclick("#illegible")
    assert reader.text("count").startswith("1 of 4")
    assert "Nothing was recorded" in reader.text("said")
    reader.answer("954 141.6", "972 570.6")
    assert reader.text("enter") == "Confirm"
    reader.page.keyboard.press("Enter")
    reader.page.click("#enter")
    assert reader.text("count").startswith("3 of 4")
    reader.press("Enter")
    assert reader.text("count").startswith("4 of 4")


def test_a_cell_that_is_out_of_view_is_first_brought_into_view(report, desk):
    reader = desk(report)
    reader.page.evaluate("scrollTo(0, 1500)")
    reader.press("?")
    assert reader.text("count").startswith("0 of 4")
    reader.press("?")
    assert reader.text("count").startswith("1 of 4")


@pytest.mark.parametrize("key", "?!")
def test_an_enter_after_a_single_key_belongs_to_that_key(report, desk, key):
    reader = desk(report)
    reader.answer("797 399.4", "954 141.6")
    reader.press(key, "Enter")
    assert (reader.text("count")[:6], reader.text("enter")) == ("3 of 4", "Confirm")


def test_a_question_mark_within_a_figure_answers_nothing(report, desk):
    reader = desk(report)
    reader.answer("797 3?9.4")
    assert reader.text("count") == "0 of 4 decided"
    assert reader.page.input_value("#answer") == "797 3?9.4"


def test_saving_keeps_what_is_being_typed(report, desk, tmp_path):
    reader = desk(report)
    reader.answer("797 399.4")
    reader.page.keyboard.type("954 1")
    assert len(reader.save(tmp_path / "decisions.json")) == 1
    assert "not an answer until you press Enter" in reader.text("said")
    reader.answer("41.6")
    assert "which agrees" in reader.text("said")


def test_a_frame_on_the_wrong_place_can_be_seen_and_refused(report, proof, desk, tmp_path):
    reader, file = desk(report), tmp_path / "decisions.json"
    reader.press("ArrowDown", "ArrowDown", "ArrowDown", "#")
    page, frame = (reader.page.locator(f"#whole {tag}").bounding_box() for tag in ("img", "span"))
    (left, top), _, (right, bottom), _ = proof.printed[TRANSPOSED][1]
    assert left < (frame["x"] + frame["width"] / 2 - page["x"]) / page["width"] < right
    assert top < (frame["y"] + frame["height"] / 2 - page["y"]) / page["height"] < bottom

    reader.page.click("#misplaced")
    reader.save(file)
    assert json.loads(file.read_bytes())["format"] == 2
    result = proof.result()
    apply_decisions(result, read_decisions(file), "decisions.json")
    (data,) = result.data()["pages"]
    assert (data["findings"], data["agree"]) == ([], 241)
    assert [cell["note"] for cell in data["missing"]] == [
        "a reader found the frame on another place"
    ]
    write_report(result, tmp_path / "next")
    assert desk(tmp_path / "next").text("count") == "1 of 4 decided"


def test_confirming_shows_and_records_the_figure_and_not_the_raw_reading(proof, desk, tmp_path):
    def result():
        made = proof.result()
        readings = made.pages[0].match.readings
        readings[TRANSPOSED] = readings[TRANSPOSED]._replace(as_printed="1 8 2,5 7.40 .3")
        return made

    def confirmed(report):
        reader = desk(report)
        reader.page.click("tr:has-text('16°45′') .crop")
        shown = reader.text("claim")
        reader.page.fill("#answer", "")
        reader.answer("")
        return reader, shown

    def next_run(reader):
        reader.save(tmp_path / "decisions.json")
        assert json.loads((tmp_path / "decisions.json").read_bytes())["format"] == 1
        decided = result()
        apply_decisions(decided, read_decisions(tmp_path / "decisions.json"), "decisions.json")
        write_report(decided, tmp_path / "next")
        return [(finding.printed, finding.confirmed) for finding in decided.pages[0].findings]

    write_report(result(), tmp_path / "first")
    reader, shown = confirmed(tmp_path / "first")
    assert shown.startswith("Read as 1 825 740.3;")
    assert next_run(reader) == [("1825740.3", True)]

    reader.page.click("tr:has-text('16°45′') .crop")
    reader.answer("826 740.3")
    assert next_run(reader) == [("1826740.3", True)]
    reader, shown = confirmed(tmp_path / "next")
    assert shown.startswith("Read as 1 826 740.3;")
    assert next_run(reader) == [("1826740.3", True)]


def test_a_cell_on_an_unlabelled_line_has_a_row(proof, desk, tmp_path):
    lines = (f"{n},1.{n}11\n,2.{n}22\n" for n in (10, 20, 30))
    (tmp_path / "grid.csv").write_text("".join(["n,x\n", *lines]))
    book = read_grid(tmp_path / "grid.csv")
    image, printed = draw(book.pages[0])
    image.save(tmp_path / "scan.png")
    result = as_read(book, book.pages[0], scan_of(tmp_path / "scan.png"), printed, {Place(0, 3, 0)})
    write_report(result, tmp_path / "report")
    assert desk(tmp_path / "report").text("where").endswith("row 20 [2], column x")
