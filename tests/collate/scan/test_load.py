import struct
import zlib

import numpy as np
import pypdf
import pytest
from PIL import Image, TiffImagePlugin

from tablegen.errors import TablegenError
from tablegen.ocr.image.load import count_pages, load_page
from tablegen.reading.pictures import is_picture

PAGE = np.full((120, 80), 255, np.uint8)
PAGE[10:40, 10:30] = 0


def is_the_page(grey):
    small = np.asarray(Image.fromarray(grey).resize(PAGE.shape[::-1]))
    return grey.shape[0] > grey.shape[1] and abs(small.astype(int) - PAGE).mean() < 6


@pytest.mark.parametrize(
    "form",
    [
        "1.tif",
        "P.png",
        "RGB.jpg",
        "CMYK.jpg",
        "RGB.webp",
        "L.pdf",
        "L.j2k",
        "L.jp2",
        "1.pbm",
        "L.pgm",
        "RGB.ppm",
    ],
)
def test_every_form_gives_the_same_greys(tmp_path, form):
    mode, suffix = form.split(".")
    path = tmp_path / f"page.{suffix}"
    Image.fromarray(PAGE).convert(mode).save(path)
    assert is_picture(path.read_bytes())
    assert count_pages(path) == 1
    assert is_the_page(load_page(path, 0))


def test_sixteen_bits_are_scaled_and_transparent_paper_is_white(tmp_path):
    Image.fromarray(PAGE.astype(np.uint16) * 250 + 600).save(tmp_path / "deep.tif")
    Image.fromarray(np.dstack([0 * PAGE, 255 - PAGE])).save(tmp_path / "clear.png")
    assert is_the_page(load_page(tmp_path / "deep.tif", 0))
    assert is_the_page(load_page(tmp_path / "clear.png", 0))


# How a file must store the page for each value of the tag to bring it upright.
STORED = {
    1: lambda page: page,
    2: np.fliplr,
    3: lambda page: np.rot90(page, 2),
    4: np.flipud,
    5: np.transpose,
    6: np.rot90,
    7: lambda page: np.rot90(page, 2).T,
    8: lambda page: np.rot90(page, -1),
}


@pytest.mark.parametrize("orientation", STORED)
@pytest.mark.parametrize("suffix, compression", [("jpg", ""), ("tif", "raw"), ("tif", "tiff_lzw")])
@pytest.mark.parametrize("across, down", [(1, 1), (2, 1), (1, 2)])
def test_a_page_comes_upright_with_square_pixels(
    tmp_path, orientation, suffix, compression, across, down
):
    exif, path = Image.Exif(), tmp_path / f"page.{suffix}"
    exif[0x0112] = orientation
    stored = Image.fromarray(STORED[orientation](PAGE)[::down, ::across])
    stored.save(path, exif=exif, dpi=(400 / across, 400 / down), compression=compression)
    grey = load_page(path, 0)
    assert grey.shape == PAGE.shape
    assert is_the_page(grey)


def test_a_pdf_may_have_bytes_before_its_header(tmp_path):
    path = tmp_path / "fetched.pdf"
    Image.fromarray(PAGE).save(path)
    path.write_bytes(b"Content-Type: application/pdf\r\n\r\n" * 20 + path.read_bytes())
    assert is_picture(path.read_bytes())
    assert is_the_page(load_page(path, 0))


def test_a_plain_pgm_is_a_picture_and_a_list_of_points_is_not(tmp_path):
    path = tmp_path / "plain.pgm"
    np.savetxt(path, PAGE, "%d", header="P2\n# scanned\n80 120\n255", comments="")
    assert is_picture(path.read_bytes())
    assert is_the_page(load_page(path, 0))
    for first in range(1, 7):
        points = "".join(f"P{n} 3456 7890\n" for n in range(first, 99))
        assert not is_picture(points.encode())
    assert not is_picture(b"Copied from a file that begins %PDF-1.4, page 3\n1 2 3\n")


def test_heic_is_refused_by_name(tmp_path):
    path = tmp_path / "phone.heic"
    path.write_bytes(b"\0\0\0\x18ftypheic" + bytes(99))
    with pytest.raises(TablegenError, match="HEIC"):
        count_pages(path)


def test_a_tiff_has_pages(tmp_path):
    blank = Image.new("L", (50, 50), 255)
    blank.save(tmp_path / "book.tif", save_all=True, append_images=[Image.fromarray(PAGE)])
    assert count_pages(tmp_path / "book.tif") == 2
    assert is_the_page(load_page(tmp_path / "book.tif", 1))


def write_tiff(path, *frames):
    """Each frame is its pixels and its tags."""
    with TiffImagePlugin.AppendingTiffWriter(path, new=True) as file:
        for pixels, tags in frames:
            Image.fromarray(pixels).save(file, "TIFF", tiffinfo=tags)
            file.newFrame()


@pytest.mark.parametrize("tags", [{254: 1}, {254: 3}, {254: 4}, {255: 2}, {}])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_thumbnail_or_a_mask_is_no_page(tmp_path, tags, place):
    frames = [(0 * PAGE + 255, {254: 2}), (PAGE, {254: 2})]
    frames.insert(place, (PAGE[::2, ::2] if tags else PAGE[::8, ::8], tags))
    write_tiff(tmp_path / "book.tif", *frames)
    assert count_pages(tmp_path / "book.tif") == 2
    assert (load_page(tmp_path / "book.tif", 1) == PAGE).all()


@pytest.mark.parametrize("kind, black", [("<u2", 65535), (">u2", 65535), ("<u2", 4095), ("f4", 1)])
def test_deep_greys_in_which_zero_is_white(tmp_path, kind, black):
    path = tmp_path / "deep.tif"
    Image.fromarray(((PAGE == 0) * black).astype(kind)).save(path)
    order = ">" if kind[0] == ">" else "<"
    black_is_zero, white_is_zero = (struct.pack(order + "HHIH", 262, 3, 1, n) for n in (1, 0))
    path.write_bytes(path.read_bytes().replace(black_is_zero, white_is_zero))
    assert is_the_page(load_page(path, 0))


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
