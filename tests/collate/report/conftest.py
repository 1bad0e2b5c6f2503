import json

import pytest

from benchmarks.read_scans import as_read, draw, scan_of
from tablegen.books import open_book
from tablegen.collate.matches import Place

# Page 2 of the 1975 book prints the first of these misprints. The other is planted.
TRANSPOSED, SMUDGED, FAINT, BLOTTED = (Place(0, *at) for at in [(9, 4), (3, 1), (20, 2), (22, 0)])


class Proof:
    """A scan with one finding and three cells in review, of which the first is a misprint."""

    def __init__(self, folder):
        self.folder, self.book = folder, open_book("gk1975")
        self.page = self.book.page(2)
        image, self.printed = draw(self.page, {TRANSPOSED: "1 825 740.3", SMUDGED: "797 399.4"})
        image.save(folder / "scan.png")

    def result(self, name="scan.png", changed=None):
        printed, scan = self.printed | (changed or {}), scan_of(self.folder / name)
        return as_read(self.book, self.page, scan, printed, {SMUDGED, FAINT, BLOTTED})


@pytest.fixture(scope="session")
def proof(tmp_path_factory):
    return Proof(tmp_path_factory.mktemp("proof"))


STOPPED_CLOCK = "window.now = 0; performance.now = () => window.now"


class Desk:
    """A report open in a browser of its own, as on another computer."""

    def __init__(self, browser, report, **options):
        self.context = browser.new_context(**options)
        self.page, self.complaints = self.context.new_page(), []
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.add_init_script(STOPPED_CLOCK)
        self.page.goto((report / "index.html").as_uri())

    def look(self):
        """Let a second pass. Otherwise the page's clock stands still."""
        self.page.evaluate("window.now += 1000")

    def answer(self, *texts):
        for text in texts:
            self.look()
            self.page.keyboard.type(text)
            self.page.keyboard.press("Enter")

    def press(self, *keys):
        for key in keys:
            self.look()
            self.page.keyboard.press(key)

    def text(self, name):
        return self.page.inner_text(f"#{name}")

    def save(self, path):
        with self.page.expect_download() as download:
            self.press("Control+s")
        download.value.save_as(path)
        return json.loads(path.read_bytes())["decisions"]

    def load(self, path):
        before = self.text("said")
        with self.page.expect_file_chooser() as chooser:
            self.page.click("#load")
        chooser.value.set_files(path)
        self.page.locator("#said", has_text=path.name).wait_for()
        assert self.text("said") != before


@pytest.fixture
def desk(browser):
    opened = []

    def open_report(report, **options):
        opened.append(Desk(browser, report, **options))
        return opened[-1]

    yield open_report
    for one in opened:
        one.context.close()
        assert one.complaints == []
