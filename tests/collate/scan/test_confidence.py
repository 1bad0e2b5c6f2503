"""A misprint is a finding, a doubt is for review, and neither passes as agreeing."""

import math
from dataclasses import replace

import cv2
import numpy as np
import pytest

from tablegen.ocr import recognition, verdicts
from tablegen.ocr.words import join_words

MISPRINT = {(3, 0): "5.0690"}  # √26 is 5.0990.


def cells(remarks):
    return [(remark["row"], remark["column"]) for remark in remarks]


def test_digits_signs_lengths_and_gaps(shop):
    instead = MISPRINT | {(1, 1): "0.2231", (9, 0): "5.659", (11, 0): "", (12, 0): "59.161"}
    (page,) = shop.diff(shop.scan(shop.ink(instead)))["pages"]
    assert [(f["row"], f["printed"], f["computed"]) for f in page["findings"]] == [
        ("26", "5.0690", "5.0990")
    ]
    notes = {remark["row"]: remark["note"] for remark in page["review"]}
    assert notes == {
        "24": "no minus sign can be seen",
        "32": "it has 4 digits, not 5",
        "34": "nothing legible is printed here",
        "35": "its point was read in another place: 59.161",
    }
    assert page["agree"] == 23


def test_a_blot_is_neither_a_finding_nor_an_agreement(shop):
    ink, other = shop.ink(), shop.ink(MISPRINT)
    y, x = np.argwhere(ink != other).mean(axis=0).astype(int)
    cv2.ellipse(ink, (x, y), (13, 18), 0, 0, 360, 255, -1)
    (page,) = shop.diff(shop.scan(ink))["pages"]
    assert (cells(page["review"]), page["findings"]) == ([("26", "root")], [])


@pytest.mark.parametrize("printed, misread", [("5.0690", "5.0990"), ("5.0990", "5.0690")])
def test_the_first_reader_alone_settles_nothing(shop, monkeypatch, printed, misread):
    def misreading(word):
        return replace(word, text=word.text.replace(printed, misread))

    word_of, views = recognition.word_of, verdicts.further_views
    monkeypatch.setattr(recognition, "word_of", lambda *a, **k: misreading(word_of(*a, **k)))
    monkeypatch.setattr(verdicts, "further_views", lambda *a: map(misreading, views(*a)))
    (page,) = shop.diff(shop.scan(shop.ink({(3, 0): printed})))["pages"]
    assert (cells(page["review"]), page["findings"]) == ([("26", "root")], [])


def test_a_poor_scan_is_warned_of_and_has_no_false_finding(shop):
    path = shop.scan(shop.ink(MISPRINT), dpi=66, noise=14, mode="1")
    (page,) = shop.diff(path)["pages"]
    assert "figures are indistinct" in page["warnings"][0]
    assert ("26", "root") in cells(page["review"] + page["findings"])
    assert [finding["printed"] for finding in page["findings"]] in ([], ["5.0690"])


def test_logarithms_that_leave_out_their_leading_digits(shop):
    values = [[f"{math.log10(n + j / 10) - 2:.7f}" for j in range(4)] for n in range(200, 212)]
    shop.use([["N", *"0123"], *([str(200 + r), *row] for r, row in enumerate(values))])
    printed = {
        (r, c): text[-4:] if c else f"{text[2:5]} {text[5:]}"
        for r, row in enumerate(values)
        for c, text in enumerate(row)
    }
    printed[5, 2] = "1714"  # log 2.052 is 0.3121774.
    (page,) = shop.diff(shop.scan(shop.ink(printed, rules="none")))["pages"]
    assert [(f["printed"], f["computed"]) for f in page["findings"]] == [("0.3121714", "0.3121774")]
    assert page["agree"] == 47


def test_a_confusion_that_recurs_is_laid_to_the_type(shop):
    (panel,) = shop.page.panels
    instead = {
        (row, column): text.replace("9", "0")
        for row, texts in enumerate(panel.printed_cells)
        for column, text in enumerate(texts)
    }
    instead[0, 1] = "−0.2667"
    (page,) = shop.diff(shop.scan(shop.ink(instead)))["pages"]
    assert [finding["printed"] for finding in page["findings"]] == ["-0.2667"]
    assert {remark["note"] for remark in page["review"]} == {
        "9 and 0 are often confused on this page"
    }
    assert ("30", "logarithm") in cells(page["review"])  # Its 0.0000 might be a misprinted 0.0900.


def test_many_short_figures_that_differ_are_laid_to_the_alignment(shop):
    values = [[10 + (r + 3) * (c + 5) % 89 for c in range(8)] for r in range(14)]
    shop.use([["n", *"abcdefgh"], *([r + 1, *row] for r, row in enumerate(values))])
    instead = {(r, r % 8): str(values[r][r % 8] + 1) for r in range(14)}
    (page,) = shop.diff(shop.scan(shop.ink(instead), dpi=300))["pages"]
    assert "so many short figures differ" in page["warnings"][0]
    assert (page["findings"], len(page["review"])) == ([], 14)


def test_three_figure_entries_that_are_often_a_unit_off_are_findings(shop):
    values = [[100 + (r + 3) * (c + 5) * 3 for c in range(4)] for r in range(14)]
    shop.use([["n", *"abcd"], *([r + 1, *row] for r, row in enumerate(values))])
    instead = {(r, r % 4): str(values[r][r % 4] + 1) for r in range(14)}
    (page,) = shop.diff(shop.scan(shop.ink(instead), dpi=300))["pages"]
    assert [finding["printed"] for finding in page["findings"]] == list(instead.values())


def test_a_wrong_power_or_sign_does_not_pass(shop):
    values = [(math.exp(-n / 3), -math.exp(-n / 2)) for n in range(1, 15)]
    texts = [
        ["({1}){0}".format(*f"{v:.4e}".replace("e-0", "e-").split("e")) for v in row]
        for row in values
    ]
    shop.use([["n", "f", "g"], *([n, *row] for n, row in enumerate(texts, 1))])
    instead = {
        (2, 0): texts[2][0].replace("(-1)", "(-2)"),
        (5, 0): texts[5][0].replace("(-", "("),
        (7, 0): texts[7][0].replace(")", ")−"),
        (9, 1): texts[9][1].replace(")-", ")"),
    }
    (page,) = shop.diff(shop.scan(shop.ink(instead), dpi=300))["pages"]
    assert [finding["printed"] for finding in page["findings"]] == ["(-2)3.6788", "(-2)-6.9483"]
    assert {remark["row"]: remark["note"] for remark in page["review"]} == {
        "6": "no minus sign can be seen in its power",
        "10": "no minus sign can be seen",
    }


def test_a_line_printer_s_powers_and_signs_that_are_carried_down(shop):
    values = [(f"{math.exp(-n / 3):.4e}", f"{math.cos(n / 3):.4f}") for n in range(1, 19)]
    shop.use(
        [["n", "f", "g"], *([n, f.replace("-0", "-"), g] for n, (f, g) in enumerate(values, 1))]
    )
    instead = {(row, 0): f.upper() for row, (f, _) in enumerate(values)}
    # The cosine is negative from 5 to 14, and the plus at 15 is left out.
    instead |= {(row, 1): values[row][1][1:] for row in range(5, 14)}
    instead |= {(15, 1): "+" + values[15][1], (2, 0): "3.6788E-02"}
    (page,) = shop.diff(shop.scan(shop.ink(instead), dpi=300))["pages"]
    assert [(f["printed"], f["computed"]) for f in page["findings"]] == [("3.6788e-2", "3.6788e-1")]
    assert [(r["row"], r["note"]) for r in page["review"]] == [("15", "no plus sign can be seen")]


def test_a_wrong_label_is_reported_and_figures_that_were_not_compared_are_too(shop):
    path = shop.scan(shop.ink({(5, -1): "23"}))
    result = shop.diff(path)
    assert [(r["printed"], r["computed"]) for r in result["pages"][0]["labels"]] == [("23", "28")]
    assert (result["pages"][0]["agree"], result["status"]) == (28, 1)

    path, rows = shop.scan(shop.ink()), shop.rows
    shop.use([row[:2] for row in rows])
    assert shop.diff(path)["status"] == 1
    shop.use([rows[0], *([*row[:2], ""] for row in rows[1:])])
    assert shop.diff(path)["status"] == 0


def test_cells_whose_words_were_lost_or_run_together_are_cut_again(shop, monkeypatch):
    read_line = recognition.read_line

    def careless(*arguments, **options):
        line = read_line(*arguments, **options)
        if line[0].text == "31":
            return [line[0], join_words(line[1:], "")]
        return [word for word in line if word.text not in ("5.0690", "4.8990")]

    monkeypatch.setattr(recognition, "read_line", careless)
    (page,) = shop.diff(shop.scan(shop.ink(MISPRINT)))["pages"]
    assert ([finding["printed"] for finding in page["findings"]], page["agree"]) == (["5.0690"], 27)
