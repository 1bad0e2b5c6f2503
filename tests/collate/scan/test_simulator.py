"""A trial must describe its own picture, or the benchmark's figures mean nothing."""

import pytest

from benchmarks import scan_simulator
from benchmarks.scan_simulator import FONTS, trial


@pytest.mark.parametrize("kind", ["spread", "foreign", "two lines", "one digit", "labels"])
def test_what_is_planted_is_printed(monkeypatch, kind):
    frames = []
    monkeypatch.setattr(scan_simulator, "print_frames", lambda stacks, *_: frames.extend(stacks))
    monkeypatch.setattr(scan_simulator, "spread", lambda *_: None)
    monkeypatch.setattr(scan_simulator, "scan", lambda *_: None)
    made = trial(5, FONTS, kind=kind)
    texts = {text for stack in frames for frame in stack for line in frame.lines for text in line}
    assert {fault.printed for fault in made.misprints + made.wrong_labels} <= texts
    assert len({(fault.page, *fault[:3]) for fault in made.misprints} & made.cells) == 10
    assert len(made.pages) == (2 if kind in ("spread", "foreign") else 1)
    assert len(made.wrong_labels) == (2 if kind == "labels" else 0)
