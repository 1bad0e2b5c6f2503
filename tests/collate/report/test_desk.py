import base64
import re

import pytest

from tablegen.collate.report.decision_file import read_decisions
from tablegen.collate.report.decisions import apply_decisions
from tablegen.collate.report.html import write_report
from tablegen.language import in_language
from tablegen.typeset.fonts import glyph_numbers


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
    assert "which is the end of 1 954 141.6" in reader.text("said")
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
    frame = phone.locator(".frame").bounding_box()
    assert 0 < frame["x"] < frame["x"] + frame["width"] < 360
