"""The measuring of pictures that are drawn here, with known rules, leaders and faces."""

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from benchmarks.scan_printer import HAN_FONT
from tablegen.regeneration.measure.columns import Figure, measure_columns
from tablegen.regeneration.measure.leaders import lift_leaders
from tablegen.regeneration.measure.regular import evenly_spaced
from tablegen.regeneration.measure.rules import lift_rules
from tablegen.regeneration.measure.strokes import squared


def test_rules_are_mended_and_squared_and_a_double_one_stays_double():
    darkness = np.zeros((700, 600), np.uint8)
    cv2.line(darkness, (50, 50), (550, 50), 255, 7)
    cv2.line(darkness, (55, 650), (543, 650), 255, 2)
    for top in range(60, 600, 120):  # in short lengths, which do not quite stand in line
        x = 200 + top % 7
        cv2.line(darkness, (x, top), (x, top + 95), 255, 2)
    for x in (400, 409):
        cv2.line(darkness, (x, 58), (x, 644), 255, 2)
    cv2.line(darkness, (300, 50), (300, 650), 70, 2)  # on the back of the leaf
    rules = squared(lift_rules(darkness, [], []))
    top, foot = sorted((r for r in rules if not r.is_upright), key=lambda rule: rule.position)
    upright = sorted((r for r in rules if r.is_upright), key=lambda rule: rule.position)
    assert top.weight > 2 * foot.weight
    assert (top.start, top.end) == (foot.start, foot.end)
    assert [rule.position for rule in upright] == pytest.approx([203, 400, 409], abs=2)
    assert all(rule.start < 50 and rule.end > 650 for rule in upright)


@pytest.mark.parametrize(("dash", "is_dotted"), [(4, True), (14, False)])
def test_leaders_keep_their_pattern(dash, is_dotted):
    darkness = np.zeros((200, 500), np.uint8)
    labels = {row: (10, 20 + 40 * row, 50, 44 + 40 * row) for row in range(4)}
    entries = [(400, top, 480, bottom) for _, top, _, bottom in labels.values()]
    for _, _, _, bottom in labels.values():
        for x in range(70, 380, 20):
            darkness[bottom - 4 : bottom, x : x + dash] = 255
    leaders = lift_leaders(darkness, labels, [*labels.values(), *entries])
    assert [(own.period, own.dash == 0) for own in leaders.values()] == [(20, is_dotted)] * 4
    assert not darkness.any()


def test_nearly_even_lines_become_even_and_blocks_stay():
    meant = np.array([30.0 * row + 18 * (row // 5) for row in range(20)])
    even = evenly_spaced(meant + np.random.default_rng(1).normal(0, 1, 20), 8)
    assert even == pytest.approx(meant, abs=1)
    assert len(set(np.diff(even).round(6))) == 2


@pytest.mark.parametrize(("slant", "stroke"), [(0, 0), (0.22, 0), (0, 2)])
def test_a_column_in_a_foreign_font_gives_its_size_pitch_slant_and_weight(slant, stroke):
    font = ImageFont.truetype(HAN_FONT, 34)

    def column(slant, stroke):
        for n in range(8):
            text, image = f"{(n + 2) ** 0.5:.5f}", Image.new("L", (170, 50))
            ImageDraw.Draw(image).text((10, 38), text, 255, font, "ls", stroke_width=stroke)
            image = image.transform(
                image.size, Image.Transform.AFFINE, (1, slant, -38 * slant, 0, 1, 0)
            )
            yield Figure(text, image.getbbox(), np.asarray(image, np.float32) / 255, (0, 0), True)

    *_, measured = measure_columns([list(column(0, 0)), list(column(slant, stroke))], 0.5)
    face = measured.lettering.face
    assert (face.family, face.italic, face.weight > 500) == ("serif", slant > 0, stroke > 0)
    assert measured.pitch == pytest.approx(font.getlength("0"), rel=0.04)
