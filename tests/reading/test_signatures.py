import io

import pytest
from PIL import Image

from tablegen.collate.sources import find_sources
from tablegen.errors import TablegenError
from tablegen.reading import parse_document


@pytest.mark.parametrize("form", ["PNG", "JPEG", "TIFF", "PDF", "GIF", "WEBP", "JPEG2000", "BMP"])
def test_a_picture_is_a_scan_whatever_its_name_and_never_text(tmp_path, form):
    data, path = io.BytesIO(), tmp_path / "page.txt"
    Image.new("L", (40, 40), 255).save(data, form)
    path.write_bytes(data.getvalue())
    assert find_sources([str(path)]).scans == [str(path)]
    with pytest.raises(TablegenError, match="standard input: this is an image or a PDF"):
        parse_document(data.getvalue(), "standard input")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", ["BM1", "II", "MM", "RIFF"])
def test_text_that_begins_like_a_picture_is_text(name, encoding):
    (row,) = parse_document(f"{name},39.5,116.5\n".encode(encoding), "points").rows
    assert row.cells[0] == name
