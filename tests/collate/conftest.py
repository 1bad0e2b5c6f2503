import pytest

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.collate.match.library import Library
from tablegen.collate.read import read_sheets
from tablegen.collate.transcriptions import diff_sheets
from tests.collate.copies import SAMPLE


@pytest.fixture(scope="session")
def library():
    return Library(
        [open_book(name) for name in BOOK_NAMES], (), dict.fromkeys(BOOK_NAMES, repr(Edition()))
    )


@pytest.fixture(scope="session")
def diff(library, tmp_path_factory):
    """Compare text or bytes with every built-in book."""
    path = tmp_path_factory.mktemp("copies") / "copy"

    def compare(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return diff_sheets(read_sheets(path), library, lambda sheet: "no advice")

    return compare


@pytest.fixture(scope="session")
def sample_findings(diff):
    (page,) = diff(SAMPLE).pages
    return [(f.row, f.column, f.printed, f.kind) for f in page.findings]
