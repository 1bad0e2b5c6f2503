"""Reading a scan with no expected values: every mark as printed, or else a doubt."""

import math
from dataclasses import replace

import cv2
import numpy as np
import pytest

import tablegen
from benchmarks import scan_gaps
from benchmarks.scan_printer import Frame, Style, print_frames
from benchmarks.scan_scanner import Wear, scan
from tablegen.collate.scan import read_printed
from tablegen.collate.scan.blind.doubts import column_doubts
from tablegen.ocr import recognition, verdicts

ROOTS = [[str(n), f"{math.sqrt(n):.4f}", f"{math.log(n):.4f}"] for n in range(23, 37)]


@pytest.fixture
def printed(tmp_path, monkeypatch):
    """Print some rows under a line of heads, and scan them."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))

    def make(rows, **style):
        heads = ["n", *"abcdef"][: len(rows[0])]
        ink = print_frames([[Frame("", [heads, *rows])]], "", "", Style(**style))
        left, top, width, height = cv2.boundingRect(ink)
        ink = np.pad(ink[top : top + height, left : left + width], 110)
        scan(ink, Wear(dpi=200, specks=9)).save(tmp_path / "scan.png")
        return tmp_path / "scan.png"

    return make


def columns_read(path):
    """Each column's texts, with a ? after any that is in doubt."""
    (page,) = read_printed([path]).pages
    (table,) = page.tables
    return [
        [f"{e.reading.text}?" if e.reading.doubt else e.reading.text for e in c.entries.values()]
        for c in table.entry_columns
    ]


def test_points_signs_groups_and_powers_come_out_as_printed(printed):
    rows = []
    for n in range(1, 13):
        mantissa, power = f"{math.exp(-n / 3):.3e}".split("e")
        grouped = f"{math.log(n + 1):.6f}"
        rows.append(
            [
                str(n),
                f"{400 / n**2:#.4g}",
                f"{math.sin(n / 9):.4f}".replace("0.", "·"),
                f"{math.cos(n / 3):.3f}".replace("-", "−"),
                f"({int(power)}){mantissa}".replace("-", "−"),
                f"{grouped[:-3]} {grouped[-3:]}",
            ]
        )
    typed = str.maketrans("−·", "-.")
    columns = [[text.translate(typed) for text in column] for column in zip(*rows, strict=True)]
    assert columns_read(printed(rows, group_space=0.4)) == columns[1:]


def test_infinity_is_no_eight_and_dashes_and_bars_are_kept(printed):
    rows = [[str(n), f"{88 / n:.1f}", f"1\u0305.{6000 + 37 * n}"] for n in range(1, 13)]
    rows[0][1], rows[5][1], rows[8][2] = "∞", "—", "—"
    quotients, logarithms = columns_read(printed(rows, leading=1.5))
    assert quotients == [row[1] for row in rows]
    unlike = [text for text, row in zip(logarithms, rows, strict=True) if text != row[2]]
    assert len(unlike) <= 3 and all(text.endswith("?") for text in unlike)


def test_a_misprint_comes_out_as_printed_and_the_trace_shows_each_stage(printed, tmp_path):
    rows = [list(row) for row in ROOTS]
    rows[6][1] = "5.3352"  # √29 is 5.3852.
    (page,) = tablegen.read(printed(rows), trace=tmp_path / "trace").data()["pages"]
    odd = [e for e in page["entries"] if e["status"] not in ("smooth", "read")]
    assert [(e["row"], e["printed"], e["status"]) for e in odd] == [("29", "5.3352", "suspect")]
    pictures = sorted((tmp_path / "trace").glob("*.png"))
    stages = [path.stem.rpartition(".")[2] for path in pictures]
    assert stages == ["1-cleaned", "2-words", "3-columns-and-rows", "4-entries"]
    assert all(cv2.imread(str(path)).std() > 5 for path in pictures)
    assert "digits sure" in next((tmp_path / "trace").glob("*png.scores.txt")).read_text("utf-8")


def test_the_engine_alone_settles_nothing_however_sure_it_is(printed, monkeypatch):
    def misreading(word):
        return replace(word, text=word.text.replace("5.0990", "5.0690"))

    word_of, views = recognition.word_of, verdicts.further_views
    monkeypatch.setattr(recognition, "word_of", lambda *a, **k: misreading(word_of(*a, **k)))
    monkeypatch.setattr(verdicts, "further_views", lambda *a: map(misreading, views(*a)))
    roots, _ = columns_read(printed(ROOTS))
    assert [row for row, text in enumerate(roots) if text != ROOTS[row][1]] == [3]
    assert roots[3].endswith("?")


def test_a_word_that_the_first_reading_lost_is_found_by_its_neighbours(printed, monkeypatch):
    read_line = recognition.read_line
    monkeypatch.setattr(
        recognition, "read_line", lambda *a: [w for w in read_line(*a) if w.text != "5.0990"]
    )
    assert columns_read(printed(ROOTS))[0] == [row[1] for row in ROOTS]


def test_columns_no_further_apart_than_their_groups_stay_whole(printed, tmp_path):
    style = Style(rules="none", group_space=0.6, gutter=0.6)
    assert scan_gaps.faults(style, tmp_path, rows=12) == []


@pytest.mark.parametrize(
    "column, doubted",
    [
        ("-5.1 -5.6 6.4 -7.2 -8.1", ["6.4"]),
        ("5.1 5.6 -6.4 7.2 8.1", ["-6.4"]),
        ("-2.4 -1.2 0.1 1.3 2.5", []),
        ("1.5 -1.2 1.1 -0.9 0.8 -0.7", []),
        ("(-2)1.5 (-2)1.2 (2)1.1 (-3)9.9 (-3)8.8", ["(2)1.1"]),
        ("4010 4110 4210 4310 410 4510 4610 4710 4810 4910", ["410"]),
        ("4010 4110 4210 4310 44101 4510 4610 4710 4810 4910", ["44101"]),
        ("101 101 100 100 99 100 101 101 102 103", []),
    ],
)
def test_a_figure_unlike_its_neighbours_as_lost_or_stray_ink_would_make_it(column, doubted):
    texts = column.split()
    assert [text for text, why in zip(texts, column_doubts(texts), strict=True) if why] == doubted
