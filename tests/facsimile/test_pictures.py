"""Whatever the file, the page shows its pixels, the way round that they were read."""

import io
from contextlib import closing

import numpy as np
import pikepdf
import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageCms, ImageDraw, ImageOps, TiffImagePlugin

from benchmarks.read_scans import scan_of
from tablegen.facsimile import binding
from tablegen.facsimile.imported import is_archival

SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()


def bind(scans, path):
    pdf, inexact = binding.bind(scans, path.parent)
    pdf.save(path)
    return inexact


def picture(mode):
    image = Image.new("RGB", (268, 134), (250, 240, 220))
    pen = ImageDraw.Draw(image)
    pen.rectangle((8, 8, 60, 30), (120, 10, 30))
    pen.text((20, 50), "1 825 740.3", (0, 0, 60), font_size=30)
    if mode == "I;16":
        return Image.fromarray(np.asarray(image.convert("L")).astype(np.uint16) * 257)
    return image.convert(mode, dither=Image.Dither.NONE)


def turned(orientation):
    exif = Image.Exif()
    exif[274] = orientation
    return {"exif": exif}


def shown(path, index, size):
    with closing(pdfium.PdfDocument(path)) as document:
        page, bitmap = (
            document[index],
            pdfium.PdfBitmap.new_native(*size, pdfium.raw.FPDFBitmap_BGR),
        )
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        pdfium.raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, *size, 0, 0)
        return np.asarray(bitmap.to_pil().convert("RGB"), int)


G4 = {"compression": "group4"}
KINDS = [
    *(("png", mode, {}) for mode in ("1", "L", "P", "RGB", "RGBA", "LA", "I;16")),
    *(("jpg", mode, {}) for mode in ("L", "RGB")),
    *(("jpg", "L", turned(orientation)) for orientation in range(2, 9)),
    *(("tif", mode, {"compression": "tiff_lzw"}) for mode in ("1", "L", "P", "RGB", "I;16")),
    ("jpg", "RGB", {"progressive": True, "icc_profile": SRGB}),
    ("jpg", "L", {"icc_profile": SRGB}),
    ("png", "L", turned(6)),
    ("jp2", "L", {}),
    ("jp2", "RGB", {}),
    ("j2k", "L", {}),
    ("tif", "1", G4),
    ("tif", "1", G4 | {"strip_size": 500}),
    ("tif", "1", G4 | {"tiffinfo": {262: 0}}),
    ("tif", "1", G4 | {"tiffinfo": {266: 2}}),
    ("tif", "1", G4 | {"tiffinfo": {274: 6}}),
    ("tif", "L", {"tiffinfo": {274: 8}}),
    ("tif", "RGB", {"compression": "jpeg"}),
    ("pgm", "I;16", {}),
    ("bmp", "RGB", {}),
    ("gif", "P", {}),
    ("webp", "RGB", {}),
]


@pytest.mark.parametrize(("suffix", "mode", "options"), KINDS)
def test_every_pixel_is_kept(tmp_path, suffix, mode, options):
    picture(mode).save(file := tmp_path / f"scan.{suffix}", **options)
    assert bind([scan_of(file)], tmp_path / "bound.pdf") == []
    with pikepdf.open(tmp_path / "bound.pdf") as pdf:
        assert is_archival(pdf.pages[0])
    with file.open("rb") as stream:
        seen = ImageOps.exif_transpose(Image.open(stream))
    seen = (picture("L") if mode == "I;16" else seen).convert("RGB")
    difference = abs(shown(tmp_path / "bound.pdf", 0, seen.size) - np.asarray(seen))
    # Two JPEG decoders may round differently, and so may two ways from 16 bits to 8.
    assert difference.max() <= (3 if suffix == "jpg" else mode == "I;16")


@pytest.mark.parametrize("suffix", ["jpg", "tif"])
def test_four_inks_are_kept_but_are_not_archival(tmp_path, suffix):
    picture("CMYK").save(file := tmp_path / f"scan.{suffix}")
    bind([scan_of(file)], tmp_path / "bound.pdf")
    drawn = shown(tmp_path / "bound.pdf", 0, (268, 134))
    assert drawn[100, 100].min() > 200 > 160 > drawn[20, 20].max()
    with pikepdf.open(tmp_path / "bound.pdf") as pdf:
        assert not is_archival(pdf.pages[0])


def test_a_picture_that_must_be_reduced_is_named(tmp_path):
    picture("L").convert("F").save(file := tmp_path / "scan.tif")
    assert bind([scan := scan_of(file)], tmp_path / "bound.pdf") == [scan]
    drawn = shown(tmp_path / "bound.pdf", 0, (268, 134))
    assert drawn[100, 100].min() > 250 > 60 > drawn[20, 20].max()


def test_compressed_pictures_and_pages_of_pdf_are_copied_byte_for_byte(tmp_path):
    files = [tmp_path / name for name in ("a.jpg", "b.jp2", "c.tif", "d.pdf")]
    for file in files[:2]:
        picture("RGB").save(file)
    picture("1").save(files[2], save_all=True, append_images=[picture("1").rotate(180)], **G4)
    picture("L").save(files[3], save_all=True, append_images=[picture("RGB").rotate(180)])
    wanted = [(0, 0), (1, 0), (2, 0), (2, 1), (3, 1)]
    bind([scan_of(files[number], index) for number, index in wanted], tmp_path / "bound.pdf")
    with pikepdf.open(tmp_path / "bound.pdf") as pdf:
        streams = [one.read_raw_bytes() for p in pdf.pages for one in p.Resources.XObject.values()]
        assert all(map(is_archival, pdf.pages))
    assert len(set(streams)) == 5
    assert all(s in files[n].read_bytes() for s, (n, _) in zip(streams, wanted, strict=True))
    assert Image.open(io.BytesIO(streams[-1])).mode == "RGB"


@pytest.mark.parametrize(
    ("dpi", "size"),
    [((100, 100), (192.96, 96.48)), ((72, 72), (737, 368.5)), (None, (737, 368.5))],
)
def test_the_page_has_the_size_of_the_paper_where_the_file_tells_it(tmp_path, dpi, size):
    picture("L").save(file := tmp_path / "scan.tif", **({"dpi": dpi} if dpi else {}))
    bind([scan_of(file)], tmp_path / "bound.pdf")
    with closing(pdfium.PdfDocument(tmp_path / "bound.pdf")) as document:
        assert document[0].get_size() == pytest.approx(size, abs=0.01)


def test_a_tiff_s_page_is_shown_and_not_its_thumbnail_or_its_negative(tmp_path):
    negative = Image.fromarray(65535 - np.asarray(picture("I;16")))
    with TiffImagePlugin.AppendingTiffWriter(file := tmp_path / "scan.tif", new=True) as tiff:
        for frame, tags in (picture("L").reduce(2), {254: 1}), (negative, {262: 0}):
            frame.save(tiff, "TIFF", tiffinfo=tags)
            tiff.newFrame()
    bind([scan_of(file)], tmp_path / "bound.pdf")
    drawn = shown(tmp_path / "bound.pdf", 0, (268, 134))
    assert abs(drawn - np.asarray(picture("L").convert("RGB"))).max() <= 1
