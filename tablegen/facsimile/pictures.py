"""A picture as a page of PDF. What PDF can hold as it stands is copied; the rest is packed anew
without loss.
"""

import io
import struct
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pikepdf import Array, Dictionary, Name, Object, Pdf
from PIL import ExifTags, Image, ImageCms, ImageFile, ImageOps, TiffImagePlugin

from tablegen.collate.matches import Scan
from tablegen.reading.tiff import is_negative, page_frames

__all__ = ["picture_page"]

Tag = ExifTags.Base
_SPACES = {1: Name.DeviceGray, 3: Name.DeviceRGB, 4: Name.DeviceCMYK}
_PROFILE_COLOURS = {"GRAY": 1, "RGB ": 3, "CMYK": 4}
_PNG_COLOURS = {0: 1, 2: 3, 3: 1}
_PNG_PALETTE = 3
_REVERSED_BITS = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
# By Exif's orientation: the matrix that sets the unit square the right way round.
_ORIENTATIONS = {
    2: "-1 0 0 1 1 0",
    3: "-1 0 0 -1 1 1",
    4: "1 0 0 -1 0 1",
    5: "0 -1 -1 0 1 1",
    6: "0 -1 1 0 0 1",
    7: "0 1 1 0 0 0",
    8: "0 1 -1 0 1 0",
}
_BOOK_PT, _LEAST_PT, _MOST_PT = 737, 140, 2900
_SCREEN_DPI = 100
_WHITE = 2**16 - 1


class Packed(NamedTuple):
    data: bytes
    size: tuple[int, int]
    colours: int
    entries: dict[str, Any]
    """Of the image's dictionary."""
    palette: bytes = b""


def picture_page(scan: Scan) -> tuple[bytes, bool]:
    """A PDF of one page, the way round that the scan was loaded, and whether it is exact."""
    # Given a name, Pillow maps an uncompressed TIFF to memory, and garbles one that is turned.
    with (
        warnings.catch_warnings(action="ignore"),
        scan.path.open("rb") as file,
        Image.open(file) as image,
        Pdf.new() as pdf,
    ):
        image.seek(page_frames(image)[scan.index_in_file])
        width, height = _size_pt(scan, image)
        profile, is_exact = image.info.get("icc_profile"), True
        if packed := _as_it_stands(image, scan.path):
            orientation = _ORIENTATIONS.get(image.getexif().get(Tag.Orientation, 1), "1 0 0 1 0 0")
        else:
            plain, is_exact = _plain(image)
            packed, orientation = _packed_anew(plain), "1 0 0 1 0 0"
        picture = pdf.make_stream(
            packed.data,
            Subtype=Name.Image,
            Width=packed.size[0],
            Height=packed.size[1],
            **{"ColorSpace": _colour_space(pdf, packed, profile), **packed.entries},
        )
        if is_negative(image):
            picture.Decode = [1, 0]
        if picture.Filter == Name.JPXDecode:
            del picture.ColorSpace  # It names its own.
        page = pdf.add_blank_page(page_size=(width, height))
        page.Resources = Dictionary(XObject=Dictionary(Scan=picture))
        drawing = f"{width} 0 0 {height} 0 0 cm {orientation} cm /Scan Do"
        page.Contents = pdf.make_stream(drawing.encode())
        pdf.save(saved := io.BytesIO())
    return saved.getvalue(), is_exact


def _size_pt(scan: Scan, image: Image.Image) -> tuple[float, float]:
    """The paper's, if the file gives a resolution that a scanner might have; or else a book's."""
    dpi = [float(part) for part in image.info.get("dpi", (0, 0))]
    longest = 0.0
    if min(dpi) > 0 and max(dpi) >= _SCREEN_DPI:
        longest = max(72 * pixels / each for pixels, each in zip(image.size, dpi, strict=True))
    scale = (longest if _LEAST_PT < longest < _MOST_PT else _BOOK_PT) / max(scan.width, scan.height)
    return max(round(scan.width * scale, 3), 3), max(round(scan.height * scale, 3), 3)


def _as_it_stands(image: Image.Image, path: Path) -> Packed | None:
    colours = len(image.getbands())
    if image.format in ("JPEG", "MPO"):
        entries = {"Filter": Name.DCTDecode, "BitsPerComponent": 8}
        inverted = {"Decode": [1, 0] * 4} if colours == 4 and "adobe" in image.info else {}
        return Packed(path.read_bytes(), image.size, colours, entries | inverted)
    # PDF/A wants JPEG 2000 with its boxes, not as a bare code stream.
    if getattr(image, "codec", "") == "jp2" and not image.has_transparency_data:
        return Packed(path.read_bytes(), image.size, colours, {"Filter": Name.JPXDecode})
    if image.format == "PNG" and not (image.has_transparency_data or image.info.get("interlace")):
        return _png(path.read_bytes())
    if isinstance(image, TiffImagePlugin.TiffImageFile):
        return _fax(image)
    return None


def _png(file: bytes) -> Packed:
    chunks: dict[bytes, list[bytes]] = {b"PLTE": [b""]}
    for name, body in _png_chunks(file):
        chunks.setdefault(name, []).append(body)
    width, height, bits, kind = struct.unpack_from(">IIBB", chunks[b"IHDR"][0])
    colours = _PNG_COLOURS[kind]
    rows = Dictionary(Predictor=15, Colors=colours, BitsPerComponent=bits, Columns=width)
    entries = {"Filter": Name.FlateDecode, "DecodeParms": rows, "BitsPerComponent": bits}
    palette = chunks[b"PLTE"][-1] if kind == _PNG_PALETTE else b""
    data = b"".join(chunks[b"IDAT"])
    return Packed(data, (width, height), 3 if palette else colours, entries, palette)


def _png_chunks(file: bytes) -> Iterator[tuple[bytes, bytes]]:
    start = 8
    while start + 8 <= len(file):
        size, name = struct.unpack_from(">I4s", file, start)
        yield name, file[start + 8 : start + 8 + size]
        start += size + 12


def _fax(image: TiffImagePlugin.TiffImageFile) -> Packed | None:
    """Group 4 starts afresh in each strip, so only a picture of one strip can be copied."""
    tags = image.tag_v2
    strips = tags.get(Tag.StripOffsets, ())
    if image.info["compression"] != "group4" or len(strips) != 1 or not image.fp:
        return None
    image.fp.seek(strips[0])
    data = image.fp.read(tags.get(Tag.StripByteCounts, [-1])[0])
    if tags.get(Tag.FillOrder) == 2:
        data = data.translate(_REVERSED_BITS)
    size = tags[Tag.ImageWidth], tags[Tag.ImageLength]
    black_is_zero = tags.get(Tag.PhotometricInterpretation) == 1
    rows = Dictionary(K=-1, Columns=size[0], Rows=size[1], BlackIs1=black_is_zero)
    entries = {"Filter": Name.CCITTFaxDecode, "DecodeParms": rows, "BitsPerComponent": 1}
    return Packed(data, size, 1, entries)


def _plain(file: ImageFile.ImageFile) -> tuple[Image.Image, bool]:
    """Upright, on white paper, and in a mode that PDF has; and whether that lost nothing."""
    # Pillow keeps only 8 bits of each colour, and says how many there were only before it loads.
    is_exact = file.mode.startswith("I") or ";16" not in str(file.tile)
    image = ImageOps.exif_transpose(file)
    if image.has_transparency_data:
        seen = image.convert("RGBA")
        on_paper = Image.alpha_composite(Image.new("RGBA", seen.size, "white"), seen)
        return on_paper.convert("L" if image.mode in ("1", "L", "LA") else "RGB"), is_exact
    if image.mode in ("1", "L", "P", "RGB", "CMYK", "I;16", "I;16B"):
        return image, is_exact
    if image.mode in ("I", "F"):
        deep = np.asarray(image).clip(0)
        fits = image.mode == "I" and bool(deep.max() <= _WHITE)
        scale = 1 if fits else _WHITE / max(deep.max(), 1e-9)
        return Image.fromarray((deep * scale).astype(np.uint16)), fits
    return image.convert("RGB"), False


def _packed_anew(image: Image.Image) -> Packed:
    if image.mode == "CMYK":
        entries = {"Filter": Name.FlateDecode, "BitsPerComponent": 8}
        return Packed(zlib.compress(image.tobytes()), image.size, 4, entries)
    png, tiff = io.BytesIO(), io.BytesIO()
    image.save(png, "PNG")
    packed = _png(png.getvalue())
    if image.mode == "1":
        # Group 4's short codes are for long runs of zeros, which must therefore be the paper.
        ink = ImageOps.invert(image)
        ink.save(tiff, "TIFF", compression="group4", strip_size=2**31 - 1)
        fax = _fax(TiffImagePlugin.TiffImageFile(io.BytesIO(tiff.getvalue())))
        if fax and len(fax.data) < len(packed.data):
            fax.entries["DecodeParms"].BlackIs1 = False
            return fax
    return packed


def _colour_space(pdf: Pdf, packed: Packed, profile: bytes | None) -> Object:
    space: Object = _SPACES[packed.colours]
    if profile and _profile_colours(profile) == packed.colours:
        space = Array([Name.ICCBased, pdf.make_stream(profile, N=packed.colours)])
    if packed.palette:
        return Array([Name.Indexed, space, len(packed.palette) // 3 - 1, packed.palette])
    return space


def _profile_colours(profile: bytes) -> int | None:
    try:
        return _PROFILE_COLOURS.get(
            ImageCms.ImageCmsProfile(io.BytesIO(profile)).profile.xcolor_space
        )
    except OSError:
        return None
