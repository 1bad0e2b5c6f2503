import pytest

from tablegen.books import BOOK_NAMES, Edition, open_book
from tablegen.collate.match.library import Library
from tablegen.collate.transcriptions import diff_document
from tablegen.reading import parse_document
from tests.collate.copies import SAMPLE


@pytest.fixture(scope="session")
def library():
    return Library(
        [open_book(name) for name in BOOK_NAMES], (), dict.fromkeys(BOOK_NAMES, repr(Edition()))
    )


@pytest.fixture(scope="session")
def diff(library):
    """Compare text or bytes with every built-in book."""

    def compare(content):
        data = content.encode() if isinstance(content, str) else content
        return diff_document(parse_document(data, "copy"), library)

    return compare


@pytest.fixture(scope="session")
def sample_findings(diff):
    (page,) = diff(SAMPLE).pages
    return [(f.row, f.column, f.printed, f.kind) for f in page.findings]
