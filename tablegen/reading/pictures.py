"""Telling an image or a PDF from text, by its first bytes."""

import re

__all__ = ["SIGNATURE_BYTES", "is_heic", "is_pdf", "is_picture"]

SIGNATURE_BYTES = 1040  # A PDF's header may come after 1024 bytes of anything.
_IMAGE = re.compile(
    rb"""\x89PNG | \xff\xd8\xff | II[*+]\0 | MM\0[*+] | GIF8[79]a | RIFF.{4}WEBP | .{4}ftypavif
    | \0{3}\x0cjP | \xff\x4f\xff\x51  # JPEG 2000, boxed and raw
    | BM.{4}\0{4}  # "BM" alone may begin a list of bench marks,
    | P[1-6] (?: (?:\s|\#[^\n]*+)++ \d{1,5} ){2} \s  # and "P1 345 678" a list of points.
      (?: [\d\s]{200} | (?:\d+\s)? (?: [^\r\n]{200} | .{0,400}[\0-\x08\xff] ) )""",
    re.DOTALL | re.VERBOSE,
)
_HEIC = re.compile(rb".{4}ftyp(?:hei[cxms]|mif1)", re.DOTALL)
_PDF = re.compile(rb"%PDF-|.{1,1024}%PDF-\d\.\d *[\r\n]", re.DOTALL)


def is_picture(data: bytes) -> bool:
    return bool(_IMAGE.match(data)) or is_heic(data) or is_pdf(data)


def is_pdf(data: bytes) -> bool:
    return bool(_PDF.match(data)) and not _IMAGE.match(data)


def is_heic(data: bytes) -> bool:
    return bool(_HEIC.match(data))
