"""Every command's outputs, with the system refusing to write past one size after another."""

import contextlib
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

resource = pytest.importorskip("resource")

# What to run, and into how many steps to divide the largest file. Each output's name has "mine".
COMMANDS = {
    "build": ("build interpolation --pages 2 --format html,csv --out mine", 3),
    "build by workers": ("build interpolation gk1975 --pages 2 --format csv --out mine", 0),
    "sample": ("sample mine.tsv", 8),
    "worksheet as text": ("forward 39:45 116:20 --worksheet --out mine.txt", 8),
    "worksheet as HTML": ("forward 39:45 116:20 --worksheet --out mine.html", 3),
    "worksheet as PDF": ("forward 39:45 116:20 --worksheet --out mine.pdf", 1),
    "list of points": ("forward --file {points} --out mine.csv", 8),
    "sheet": ("sheet J-50-5 --geojson mine.geojson --points mine.points", 8),
    "report of diff": ("diff {grid} --against {grid} --report mine", 2),
    "report of check": ("check {grid} --report mine", 1),
    "read as CSV": ("read {grid} --out mine.csv", 4),
    "read as a workbook": ("read {grid} --out mine.xlsx", 4),
    "report of read": ("read {grid} --report mine", 1),
    "book file": ("identify {grid} --write mine.py", 2),
    "regenerated HTML": ("regenerate {scan} --against {grid} --out mine.html", 0),
    "regenerated PDF": ("regenerate {scan} --against {grid} --facing --out mine.pdf", 1),
    "trace": ("check {grid} --trace mine", 2),
    "facsimile": ("diff {scan} --against {grid} --facsimile mine.pdf", 3),
}


@contextlib.contextmanager
def no_room_past(size, *, once):
    """The kernel fails the write, so this holds for native code too."""
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)

    def lift(*_):
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)

    handler = signal.signal(signal.SIGXFSZ, lift if once else signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, usual[1]))
    try:
        yield
    finally:
        lift()
        signal.signal(signal.SIGXFSZ, handler)


def state(folder):
    """Of everything in it, hidden files too."""
    return {path: path.is_dir() or path.read_bytes() for path in folder.rglob("*")}


def inodes(folder):
    """A file that was replaced has another, even if its bytes are the same."""
    return {path: path.stat().st_ino for path in folder.rglob("*")}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_failed_write_is_named_and_loses_nothing(name, run, small_scan, tmp_path, monkeypatch):
    line, steps = COMMANDS[name]
    (points := tmp_path / "points.csv").write_text("B,L\n" + "39.75,116.25\n" * 400)
    arguments = [
        word.format(scan=small_scan[0], grid=small_scan[1], points=points) for word in line.split()
    ]
    (folder := tmp_path / "outputs").mkdir()
    monkeypatch.chdir(folder)
    assert run(*arguments).status in (0, 1)
    earlier, earlier_inodes = state(folder), inodes(folder)
    sizes = [path.stat().st_size for path in earlier if path.is_file()]
    temporary = tempfile.gettempdir()  # A new process must find it, which takes a write.
    # A date or an identifier may pack into a few bytes less the next time.
    last = max(sizes) - (200 if "pdf" in line or "xlsx" in line else 1)
    for size in {last, *(last * step // steps for step in range(steps))}:
        for once in (True, False):
            monkeypatch.setattr(tempfile, "tempdir", None if size == 0 and not once else temporary)
            with no_room_past(size, once=once):
                outcome = run(*arguments)
            assert outcome.status == 2, (size, once)
            assert "cannot write mine" in outcome.err, (size, once)
            assert state(folder) == earlier, (size, once)
            # Each page of a trace is an output of its own, so one may be whole where another fails.
            assert "--trace" in line or inodes(folder) == earlier_inodes, (size, once)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_under_standard_output_is_named():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "tablegen", "sheet", "J-50-5"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 2
    assert done.stderr.startswith("tablegen: cannot write standard output: No space left")
