"""The engine behind its interface, and the pieces of ink that the image stages work on."""

import cv2
import numpy as np
from hypothesis import given, settings
from hypothesis.extra.numpy import array_shapes, arrays
from PIL import Image, ImageDraw, ImageFont

from benchmarks.scan_printer import HAN_FONT
from tablegen.ocr.engine import LineScores
from tablegen.ocr.image.blobs import Blobs
from tablegen.ocr.network import PaddleNetwork
from tablegen.ocr.recognition import decode
from tablegen.ocr.text import read_text


def line_of(text):
    page = Image.new("L", (320, 48), 255)
    ImageDraw.Draw(page).text((10, 24), text, 0, ImageFont.truetype(HAN_FONT, 30), anchor="lm")
    return np.asarray(page)


def test_repeats_are_one_character_unless_a_blank_parts_them():
    scores = LineScores(("", "1", "2"), np.eye(3)[[1, 1, 0, 1, 2, 2]])
    assert [(c.text, c.x) for c in decode(scores, np.arange(6))] == [
        ("1", 0.5),
        ("1", 3),
        ("2", 4.5),
    ]


def test_free_text_keeps_its_script():
    assert read_text(line_of("纬度 Table"), (8, 8, 170, 40)).text.replace(" ", "") == "纬度Table"


def test_a_damaged_copy_of_the_network_is_made_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    def read():
        (scores,) = PaddleNetwork().score_lines([line_of("31415")])
        return "".join(c.text for c in decode(scores, np.arange(40))).strip()

    assert [read(), read()] == ["31415"] * 2
    (kept,) = tmp_path.rglob("*.npz")
    data = kept.read_bytes()
    kept.write_bytes(data[:5_000_000] + bytes(1000) + data[5_001_000:])
    assert read() == "31415"


@settings(max_examples=50, derandomize=True, deadline=None)
@given(arrays(bool, array_shapes(min_dims=2, max_dims=2, max_side=12)))
def test_blobs_are_measured_as_opencv_measures_them(mask):
    stats = cv2.connectedComponentsWithStats(mask.astype(np.uint8))[2][1:]
    blobs = Blobs(mask)
    assert blobs.stats.tolist() == stats.tolist()
    assert (blobs.mask_of(blobs.area > 0) == mask).all()
