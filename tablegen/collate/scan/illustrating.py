"""The pictures for the report: the whole scan, and a crop of each cell that is remarked on."""

from dataclasses import replace
from pathlib import Path

import cv2

from tablegen.collate.matches import Box, Picture
from tablegen.collate.results import PageResult, Remark
from tablegen.collate.scan.clean import Pixels
from tablegen.collate.scan.words import TYPE_PX
from tablegen.files import write_file

__all__ = ["illustrate"]

LONGEST_SIDE_PX = 1800
JPEG_QUALITY = 60
MARGINS_PX = -8, -5, 8, 5  # so that a mark clears the digits


def illustrate(result: PageResult, picture: Pixels, path: Path) -> None:
    """Write the picture to `path`, where it waits for the report, and scale the boxes to it."""
    scale = min(1, LONGEST_SIDE_PX / max(picture.shape))
    small = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    write_file(
        path, cv2.imencode(".jpg", small, [cv2.IMWRITE_JPEG_QUALITY, JPEG_QUALITY])[1].tobytes()
    )
    result.match.picture = Picture(path, small.shape[1], small.shape[0])
    readings = result.match.readings
    remarked = {remark.place for remark in (*result.findings, *result.review)}
    for place, reading in readings.items():
        if reading.box:
            sides = zip(reading.box, MARGINS_PX, strict=True)
            left, top, right, bottom = (round((side + room) * scale, 1) for side, room in sides)
            crop = _crop(picture, reading.box) if place in remarked else b""
            readings[place] = reading._replace(box=(left, top, right, bottom), crop=crop)

    def shown(remarks: list[Remark]) -> list[Remark]:
        return [replace(remark, reading=readings[remark.place]) for remark in remarks]

    result.findings, result.review = shown(result.findings), shown(result.review)


def _crop(picture: Pixels, box: Box) -> bytes:
    """With room for a sign, and for whatever else the readers may have left out."""
    left, top, right, bottom = map(int, box)
    rows = slice(max(0, top - TYPE_PX // 4), max(0, bottom + TYPE_PX // 4))
    crop = picture[rows, max(0, left - 3 * TYPE_PX // 2) : right + 2 * TYPE_PX // 3]
    sixteen_greys = crop // 16 * 17
    return cv2.imencode(".png", sixteen_greys)[1].tobytes() if crop.size else b""
