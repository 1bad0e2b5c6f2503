"""The simulator's scanners, photocopiers and cameras."""

import io
from dataclasses import dataclass

import cv2
import numpy as np
from PIL import Image

from benchmarks.scan_printer import DRAWING_DPI


@dataclass(frozen=True)
class Wear:
    dpi: int = 300
    skew_degrees: float = 0.6
    curl_mm: float = 0
    blur_mm: float = 0.04
    spread: float = 0  # of the ink: from −1, starved, to 1, clogged
    noise: float = 4  # in grey levels
    border: bool = False  # the scanner's dark lid, and a strip of the facing page
    mode: str = "L"  # or "RGB", "1"
    quarter_turns: int = 0
    show_through: float = 0  # the strength of the print on the back
    specks: int = 120
    recession: tuple[float, float] = (0, 0)  # of a photograph: the change of distance across, down

    @classmethod
    def drawn(cls, chance, dpi):
        return cls(
            dpi=dpi,
            skew_degrees=chance.uniform(-2.5, 2.5),
            curl_mm=chance.choice([0, 1, 2.5]),
            blur_mm=chance.uniform(0.03, 0.07),
            spread=chance.uniform(-0.4, 0.8),
            noise=chance.uniform(2, 9),
            border=chance.random() < 0.5,
            mode=chance.choice(["L", "RGB", "1"]),
            quarter_turns=chance.choice([0, 0, 0, 0, 0, 1, 2, 3]),
            show_through=chance.choice([0, 0, 0.15]),
        )


def scan(ink, wear, seed=0):
    """What a scanner would make of the printed page, as a Pillow image."""
    chance = np.random.default_rng(seed)
    if wear.border:
        ink = np.hstack([np.roll(ink, 37, axis=0)[:, -ink.shape[1] // 7 :], ink])
    if wear.show_through:
        back = cv2.blur(np.roll(ink[:, ::-1], 21, axis=0), (5, 5))
        ink = cv2.addWeighted(ink, 1, back, wear.show_through, 0)
    ink = cv2.GaussianBlur(ink, (0, 0), wear.blur_mm / 25.4 * DRAWING_DPI)
    ink = cv2.LUT(ink, (255 * np.linspace(0, 1, 256) ** 2**-wear.spread).astype(np.uint8))
    scale = wear.dpi / DRAWING_DPI
    ink = cv2.resize(ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    height, width = ink.shape
    blotches = cv2.resize(chance.uniform(0.8, 1, (24, 16)).astype(np.float32), (width, height))
    grey = 228 - ink * blotches * np.float32(0.8)
    for x, y in chance.uniform(0, (width, height), (wear.specks, 2)).astype(int):
        cv2.circle(grey, (x, y), int(chance.integers(0, 1 + wear.dpi // 150)), 90, -1)
    grey = _laid_down(grey, wear, chance)
    grey += chance.standard_normal(grey.shape, np.float32) * wear.noise
    grey = np.rot90(np.clip(grey, 0, 255), wear.quarter_turns)
    if wear.mode == "1":
        return Image.fromarray(grey > 165)
    if wear.mode == "RGB":
        grey = grey[..., None] * np.float32([1, 0.93, 0.78])
    jpeg = io.BytesIO()
    Image.fromarray(grey.astype(np.uint8)).save(jpeg, "JPEG", quality=70)
    return Image.open(jpeg)


def _laid_down(grey, wear, chance):
    """The page skewed, curled toward its spine, and seen by a scanner or an oblique camera."""
    height, width = grey.shape
    is_photograph = any(wear.recession)
    reach = 0.7 if is_photograph else 0.53
    x, y = np.meshgrid(*(np.linspace(-reach, reach, n, dtype=np.float32) for n in (width, height)))
    nearness = 1 + wear.recession[0] * x + wear.recession[1] * y
    x, y = x / nearness, y / nearness
    to_spine = np.clip(0.5 - x, 0, 1) ** 5
    x, y, tilt = x * width, y * height, float(np.radians(wear.skew_degrees))
    curl = wear.curl_mm / 25.4 * wear.dpi * to_spine * (0.3 + 2 * y / height)
    source = x + tilt * y + width / 2, y - tilt * x + curl + height / 2
    if is_photograph:
        desk = cv2.resize(chance.normal(80, 15, (300, 20)).astype(np.float32), (width, height))
        light = cv2.resize(chance.uniform(0.6, 1, (3, 3)).astype(np.float32), (width, height))
        return light * cv2.remap(grey, *source, cv2.INTER_CUBIC, desk, cv2.BORDER_TRANSPARENT)
    grey = cv2.remap(grey, *source, cv2.INTER_CUBIC, borderValue=25 if wear.border else 228)
    # A bitonal scanner's threshold follows the light.
    return grey if wear.mode == "1" else grey * (1 - 0.12 * wear.curl_mm * to_spine)


def spread(inks, chance):
    """Two pages side by side, each askew in its own way, with the spine's line between them."""
    height, width = inks[0].shape
    halves = []
    for ink in inks:
        move = cv2.getRotationMatrix2D((width / 2, height / 2), chance.uniform(-2, 2), 1)
        move[1, 2] += chance.uniform(0, 0.02 * height)
        halves.append(cv2.warpAffine(ink, move, (width, height)))
    return np.hstack([halves[0], np.full((height, 12), 160, np.uint8), halves[1]])
