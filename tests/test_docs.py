"""The README's and the manual's examples are run, and their links followed."""

import doctest
import io
import re
import shlex
import shutil
from pathlib import Path

import pytest

import tablegen

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(name, language):
    text = PAGES[name].read_text("utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def shell(run, monkeypatch, line):
    """Runs tablegen commands joined by pipes, perhaps into a file; returns what a user sees."""
    line, _, target = line.replace("\\\n", " ").partition(" > ")
    out = err = ""
    for command in line.split(" | "):
        program, *arguments = shlex.split(command)
        assert program == "tablegen"
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(out.encode()), "utf-8"))
        _, out, complaints = run(*arguments)
        err += complaints
    if target:
        Path(target).write_text(out, "utf-8")
    return ("" if target else out), err


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "console")])
def test_commands_print_what_is_shown(run, monkeypatch, name):
    for example in re.split(r"^\$ ", "".join(blocks(name, "console")), flags=re.MULTILINE)[1:]:
        line, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
        out, err = shell(run, monkeypatch, line)
        matches = (doctest.OutputChecker().check_output(shown, t, FLAGS) for t in (out, out + err))
        assert any(matches), f"{line}\n{out}{err}"
        assert shown.strip() or not err


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("name", [name for name in PAGES if blocks(name, "pycon")])
def test_python_examples(name):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(name, "pycon")), {}, name, name, 0)
    results = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert results.attempted
    assert not results.failed


def test_links_lead_somewhere():
    for page in PAGES.values():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), f"{page.name}: {file}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
                ]


def test_the_reference_has_every_public_name_command_and_option(run):
    reference = PAGES["reference.md"].read_text("utf-8")
    for name in tablegen.__all__:
        assert getattr(tablegen, name) is not None
        assert f"`{name}" in reference
    commands = re.findall(r"^│ ([a-z]+) ", run("--help").out, re.MULTILINE)
    assert len(commands) > 10
    for command in commands:
        assert f"`{command}" in reference
        for option in re.findall(r"^│[ *]+(--[a-z-]+)", run(command, "--help").out, re.MULTILINE):
            assert option in reference, f"{command} {option}"
