import os
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tablegen.errors import TablegenError
from tablegen.files import (
    Outputs,
    cache_folder,
    harmless,
    spreadsheet_text,
    write_file,
    writing_text,
)

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


@given(st.text(st.characters(categories=["Cc", "Cf", "Cs", "Zl", "Zp", "Nd"])))
def test_no_control_character_survives(text):
    overrides = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
    for character in set(harmless(text) + spreadsheet_text(text)) - {"\t", "\n"}:
        assert unicodedata.category(character) not in ("Cc", "Cs", "Zl", "Zp")
        assert unicodedata.bidirectional(character) not in overrides


def test_plain_text_is_left_alone():
    assert harmless("点 1\t16°30′\u3000\r\n\x1b[2J") == "点 1\t16°30′\u3000\n\\x1b[2J"


@pytest.mark.parametrize("text", ["=1+1", " @SUM(A1)", "\t-2+3", "＝A1", "+cmd|x"])
def test_a_formula_is_quoted(text):
    assert spreadsheet_text(text) == "'" + text


@pytest.mark.parametrize("text", ["-12.5", "+0°30′", "-1.5e-3", "a=b", ""])
def test_a_figure_is_not_quoted(text):
    assert spreadsheet_text(text) == text


def test_a_failure_midway_leaves_the_earlier_file(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("earlier")
    with pytest.raises(FileNotFoundError), writing_text(path) as file:
        file.write("half")
        (tmp_path / "absent").read_text()
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"list.csv": "earlier"}


def test_text_is_streamed_with_its_line_ends(tmp_path):
    with writing_text(tmp_path / "new/list.csv", "utf-8-sig") as file:
        file.writelines(["点\r\n", "b\n"])
    assert (tmp_path / "new/list.csv").read_bytes() == "\ufeff点\r\nb\n".encode()


def test_a_file_that_is_open_elsewhere_is_named_and_kept(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    path = tmp_path / "list.csv"
    path.write_text("earlier")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(TablegenError, match=r"list\.csv: Access is denied; close it"):
        write_file(path, "later")
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"list.csv": "earlier"}


@posix
def test_a_link_and_its_file_s_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real", tmp_path / "link"
    real.touch(0o640)
    link.symlink_to(real)
    write_file(link, "later")
    assert link.is_symlink()
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("later", 0o640)


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_file(pipe, "through")
    assert os.read(reader, 99) == b"through"
    os.close(reader)


@pytest.mark.skipif(sys.platform != "linux", reason="the usual place differs")
def test_the_cache_is_in_the_usual_place_unless_one_is_chosen(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert cache_folder() == tmp_path / "tablegen"
    monkeypatch.delenv("XDG_CACHE_HOME")
    assert cache_folder() == Path.home() / ".cache/tablegen"


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


@pytest.mark.parametrize("has_links", [True, False])
def test_files_take_their_places_all_or_none(tmp_path, monkeypatch, has_links):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    def write_all():
        with Outputs() as outputs:
            outputs.remove(tmp_path / "outdated")
            for name in ("first", "new", "held"):
                outputs.write(tmp_path / name, "later")

    for name in ("outdated", "first", "held"):
        (tmp_path / name).write_text(name)
    before, replace = contents(tmp_path), Path.replace
    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", lambda a, b: refuse() if b.name == "held" else replace(a, b))
        with pytest.raises(TablegenError, match="held: Access is denied"):
            write_all()
    assert contents(tmp_path) == before
    write_all()
    assert contents(tmp_path) == dict.fromkeys(("first", "new", "held"), "later")


def test_what_a_killed_run_left_is_cleared_and_a_living_run_s_is_not(tmp_path):
    script = """if True:
        import sys, pathlib
        from tablegen.files import scratch_folder, writing
        with writing(path := pathlib.Path(sys.argv[1])) as file, scratch_folder(path) as folder:
            (folder / "page.pdf").touch()
            file.write(b"whole")
            print(flush=True)
            input()"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    living, killed = (
        subprocess.Popen([sys.executable, "-c", script, tmp_path / name], **pipes)
        for name in ("living", "killed")
    )
    with living, killed:
        assert living.stdout.readline() and killed.stdout.readline()
        killed.kill()
        killed.wait()
        (tmp_path / ".tablegen-notes").write_text("whole")
        write_file(tmp_path / "next", "whole")
        living.communicate(b"\n")
    assert contents(tmp_path) == dict.fromkeys(("living", "next", ".tablegen-notes"), "whole")
