"""Telling an image or a PDF from text, by its first bytes."""

import re

__all__ = ["SIGNATURE_BYTES", "is_picture"]

SIGNATURE_BYTES = 12
# PNG, JPEG, TIFF, PDF, GIF, WebP, JPEG 2000 and BMP. "BM" alone may begin a list of bench marks.
_SIGNATURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|%PDF-|GIF8[79]a|RIFF.{4}WEBP|\0{3}\x0cjP|BM.{4}\0{4}",
    re.DOTALL,
)


def is_picture(data: bytes) -> bool:
    return bool(_SIGNATURE.match(data))
