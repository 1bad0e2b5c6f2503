import gc
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from tablegen.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# As the command does. The books' cells stay for the whole run, and each collection walks them.
gc.set_threshold(50_000)

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session", autouse=True)
def _private_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def shared_file():
    """The path of a third-party reference file, which is kept beside the project."""

    def find(name):
        path = ROOT.parent / "shared" / name
        if not path.exists():
            pytest.skip(f"{name} is a third-party file that the project does not ship")
        return path

    return find


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(capsys):
    """Run a tablegen command in this process."""

    def call(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def browser():
    """The system's Chromium, driven by Playwright."""
    import shutil

    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if not executable:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def small_scan(tmp_path_factory):
    """A picture of a short table of square roots, and the grid of its right values."""
    from PIL import Image, ImageDraw

    folder = tmp_path_factory.mktemp("small_scan")
    rows = [("N", "sqrt N"), *((f"{n}", f"{n**0.5:.4f}") for n in range(23, 37))]
    image = Image.new("L", (420, 700), 255)
    for line, row in enumerate(rows):
        for left, text in zip((70, 220), row, strict=True):
            ImageDraw.Draw(image).text((left, 50 + 40 * line), text, 0, font_size=28)
    image.save(folder / "roots.png")
    (folder / "roots.csv").write_text("".join(",".join(row) + "\n" for row in rows))
    return folder / "roots.png", folder / "roots.csv"
