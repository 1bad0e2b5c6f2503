import struct
import zlib

import numpy as np
import pypdf
import pytest
from PIL import Image

from tablegen.collate.scan.load import count_pages, load_page
from tablegen.errors import TablegenError

PAGE = np.full((120, 80), 255, np.uint8)
PAGE[10:40, 10:30] = 0


def is_the_page(grey):
    small = np.asarray(Image.fromarray(grey).resize(PAGE.shape[::-1]))
    return grey.shape[0] > grey.shape[1] and abs(small.astype(int) - PAGE).mean() < 6


@pytest.mark.parametrize(
    "mode, suffix",
    [("1", "tif"), ("P", "png"), ("RGB", "jpg"), ("CMYK", "jpg"), ("RGB", "webp"), ("L", "pdf")],
)
def test_every_form_gives_the_same_greys(tmp_path, mode, suffix):
    path = tmp_path / f"page.{suffix}"
    Image.fromarray(PAGE).convert(mode).save(path)
    assert count_pages(path) == 1
    assert is_the_page(load_page(path, 0))


def test_sixteen_bits_are_scaled_and_transparent_paper_is_white(tmp_path):
    Image.fromarray(PAGE.astype(np.uint16) * 250 + 600).save(tmp_path / "deep.tif")
    Image.fromarray(np.dstack([0 * PAGE, 255 - PAGE])).save(tmp_path / "clear.png")
    assert is_the_page(load_page(tmp_path / "deep.tif", 0))
    assert is_the_page(load_page(tmp_path / "clear.png", 0))


def test_exif_rotation_is_obeyed(tmp_path):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(np.rot90(PAGE)).save(tmp_path / "phone.jpg", exif=exif)
    assert is_the_page(load_page(tmp_path / "phone.jpg", 0))


def test_a_tiff_has_pages(tmp_path):
    blank = Image.new("L", (50, 50), 255)
    blank.save(tmp_path / "book.tif", save_all=True, append_images=[Image.fromarray(PAGE)])
    assert count_pages(tmp_path / "book.tif") == 2
    assert is_the_page(load_page(tmp_path / "book.tif", 1))


@pytest.mark.parametrize("pages, password, message", [(1, "key", "password"), (2001, "", "2000")])
def test_a_locked_or_endless_pdf_is_refused(tmp_path, pages, password, message):
    writer = pypdf.PdfWriter()
    for _ in range(pages):
        writer.add_blank_page(100, 100)
    if password:
        writer.encrypt(password)
    writer.write(tmp_path / "book.pdf")
    with pytest.raises(TablegenError, match=message):
        count_pages(tmp_path / "book.pdf")


@pytest.mark.parametrize("side", [12_500, 60_000])
def test_a_huge_image_is_refused_unread(tmp_path, side):
    path = tmp_path / "huge.png"
    Image.fromarray(PAGE).save(path)
    data = path.read_bytes()
    header = b"IHDR" + struct.pack(">II", side, side) + data[24:29]
    path.write_bytes(data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:])
    with pytest.raises(TablegenError, match="150 megapixels"):
        count_pages(path)


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "pdf"])
def test_a_file_cut_short_is_an_error(tmp_path, suffix):
    path = tmp_path / f"cut.{suffix}"
    Image.fromarray(PAGE).save(path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(TablegenError, match="damaged"):
        load_page(path, 0)
