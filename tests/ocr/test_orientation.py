"""From pixels to words, before anything is known of what they should say."""

import cv2
import numpy as np
import pytest

from benchmarks.scan_printer import FONTS, Frame, Style, print_frames
from benchmarks.scan_scanner import Wear, scan, spread
from tablegen.ocr.orientation import read_orientations
from tablegen.ocr.words import TYPE_PX

ROWS = [[str(n), *(f"{(n * k) ** 0.5 / 9:.4f}"[1:] for k in (1, 2, 3))] for n in range(11, 21)]


def printed(rows=ROWS, **style):
    ink = print_frames([[Frame("", rows)]], "", "", Style(**style))
    left, top, width, height = cv2.boundingRect(ink)
    return np.pad(ink[top : top + height, left : left + width], 110)


def read(ink, **wear):
    return next(read_orientations(np.asarray(scan(ink, Wear(specks=9, **wear)).convert("L"))))


def texts(page):
    lines = sorted(page.lines, key=lambda line: line[0].middle)
    return ["".join(word.text for word in line) for line in lines]


def digits(lines):
    return [
        found for line in lines if len(found := "".join(filter(str.isdigit, "".join(line)))) > 3
    ]


def test_an_oblique_photograph_of_a_curved_page_comes_out_square():
    page = read(printed(rules="none"), recession=(0.2, -0.4), skew_degrees=9, curl_mm=3)
    assert digits(texts(page)) == digits(ROWS)
    rows = [line for line in page.lines if len(line) > 3]
    assert max(np.ptp([word.middle for word in row]) for row in rows) < TYPE_PX / 4
    assert np.ptp([row[-1].right for row in rows]) < TYPE_PX / 3


def test_each_half_of_a_spread_is_straightened():
    class Opposite:
        degrees = iter([3, 0, -3, 0])

        def uniform(self, *_):
            return next(self.degrees)

    page = read(spread([printed()] * 2, Opposite()), dpi=200)
    middle = page.page.picture.shape[1] / 2
    for is_left in (True, False):
        half = [
            [w for w in line if (w.left < middle) == is_left and w.digits] for line in page.lines
        ]
        assert sorted(digits([w.text for w in row] for row in half)) == digits(ROWS)
        assert np.std([row[-1].right for row in half if len(row) > 3]) < 3  # At 3° it would be 7.


@pytest.mark.parametrize("quarter_turns, zoom", [(0, 2), (1, 0.5), (2, 0.5), (3, 1)])
def test_corners_lead_back_to_the_print(quarter_turns, zoom):
    paper = np.full((460, 330), 230, np.uint8)
    for number, row in enumerate(ROWS):
        cv2.putText(paper, "  ".join(row[:2]), (60, 70 + 36 * number), 0, 0.9, 20, 2)
    left, top, width, height = cv2.boundingRect(np.uint8(paper[370:] < 125))
    right, top, bottom = left + width, top + 370, top + 370 + height
    box = np.float32([(left, top), (right, top), (right, bottom), (left, bottom)])
    edges = np.float32([(0, 0), (330, 0), (330, 460), (0, 460)])
    seen = np.float32([(60, 20), (340, 45), (370, 480), (15, 470)]) * zoom
    side = int(500 * zoom)
    for _ in range(quarter_turns):  # clockwise
        seen = np.float32([(side - y, x) for x, y in seen])
    camera = cv2.getPerspectiveTransform(edges, seen)
    page = next(
        read_orientations(cv2.warpPerspective(paper, camera, (side, side), borderValue=230))
    )
    first, *_, last = max(page.lines, key=lambda line: line[0].middle)
    corners = page.page.corners((first.left, last.box[1], last.right, last.box[3]))
    assert page.page.orientation.quarter_turns == quarter_turns
    assert abs(corners - cv2.perspectiveTransform(box[None], camera)[0]).max() < 4 * zoom


def test_a_photocopy_with_a_border_and_no_zeros_stays_upright():
    page = read(printed(font=FONTS[1]), dpi=200, mode="1", border=True, noise=14)
    assert page.page.orientation.quarter_turns == 0
    assert all(any(line.endswith(row) for line in digits(texts(page))) for row in digits(ROWS))


def test_figures_are_parted_at_the_rules_that_touch_them():
    rows = [[figure[1:] for figure in row[1:]] for row in ROWS]
    page = read(printed(rows, gutter=0.1, leading=1), dpi=200, spread=0.8)
    lines = sorted(page.lines, key=lambda line: line[0].middle)
    ruled = ["".join("|" * word.after_rule + word.text for word in line) for line in lines]
    assert ruled == list(map("|".join, rows))


def test_parentheses_that_touch_from_line_to_line_are_no_rule():
    rows = [[row[0], f"(−{row[0][1]})2{row[1]}"] for row in ROWS]
    page = read(printed(rows, rules="none", leading=0.95, block=99, font=FONTS[2]), spread=0.6)
    assert texts(page) == ["".join(row).replace("−", "-") for row in rows]


def test_a_power_of_ten_is_read_however_it_is_written():
    figures = ["2.0667×10⁻²", "1.9855×10⁻³", "1.9070E-04", "1.8313(−5)", "(1.57080)", "4,984,727"]
    page = read(printed([[str(n), f] for n, f in enumerate(figures, 1)], rules="none", leading=1.5))
    assert [text[1:] for text in texts(page)] == [
        *("2.0667(-2)", "1.9855(-3)", "1.9070(-04)", "1.8313(-5)", "(1.57080)", "4,984,727")
    ]


@pytest.mark.parametrize("shape", [(1, 1), (2, 900), (900, 2), (300, 300)])
@pytest.mark.parametrize("grain", [0, 3, 90])
def test_a_picture_with_no_print_has_no_figures(shape, grain):
    grey = np.random.default_rng(0).normal(160, grain, shape).clip(0, 255).astype(np.uint8)
    words = [word for page in read_orientations(grey) for line in page.lines for word in line]
    assert [word.text for word in words if len(word.digits) > 2] == []
