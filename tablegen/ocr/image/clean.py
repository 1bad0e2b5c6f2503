"""Telling ink from paper, and measuring the type."""

import cv2
import numpy as np

from tablegen.ocr.image.blobs import Array, Blobs, Pixels, block, dilated

__all__ = ["Array", "Pixels", "cleaned", "evenly_lit", "inked", "type_heights", "whiten"]


class Settings:
    ink_below = 150  # on a whitened page: a little above half, since thin strokes blur pale
    # Paper darker than this share of the page's is a black border, whose grain would pass for ink.
    border = 0.22
    least_contrast = 40  # in grey levels, or a blank page's grain would be stretched into ink
    paper_grain = 0.06  # This share of the way from paper to ink is still white.
    lighting_reach = 1 / 40  # of the picture: wider than any stroke, narrower than a shadow

    # The book is told from the desk on a thumbnail, where print is too fine to look like a pattern.
    thumbnail_px = 600
    smallest_sheet = 0.03  # of the picture
    blank_in_a_sheet = 0.58  # Even a dense table leaves this share of its paper blank.
    least_surroundings = 0.08  # With less of the picture outside the book, nothing is masked,
    blank_surroundings = 0.7  # nor if so much of that is blank.

    speck_px2 = 4
    most_specks = 3000  # More, and twice as many as other blobs, are a 1-bit copy's grey paper.
    grain_px = 1.1  # This much blur turns such grain back into grey.
    hairline_gamma = 1.9  # darkens faint hairlines enough to join a digit's pieces
    mended_growth = 1.4  # Type that had fallen into pieces grows so much when they are joined.
    mended_count = 0.6  # Lines that run together grow too, but become fewer than this share.

    smallest_type_px = 5
    same_size = 0.12  # Blobs of one size of type differ in height by less than this share.
    fewest_characters = 8


def cleaned(grey: Pixels) -> tuple[Pixels, Array]:
    """The picture as dark print on light paper, ready to be straightened; and its blobs' stats."""
    return _restored(_without_surroundings(_dark_on_light(grey)))


def _dark_on_light(grey: Pixels) -> Pixels:
    """Invert a negative, whose rare, far-off greys are on the light side of their surroundings."""
    step = 1 + max(grey.shape) // 500
    small = np.ascontiguousarray(grey[::step, ::step])
    low, high = np.percentile(small.astype(int) - cv2.medianBlur(small, 15), [1, 99])
    return 255 - grey if high > 10 - 2 * low else grey


def evenly_lit(grey: Pixels, reach_px: float) -> Pixels:
    """Make the paper equally white. Shadows and borders broader than `reach_px` become paper."""
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, block(reach_px, reach_px))
    even = cv2.divide(grey, paper, scale=255)
    even[paper < int(np.ceil(Settings.border * np.percentile(paper[::8, ::8], 90)))] = 255
    return even


def _without_surroundings(grey: Pixels) -> Pixels:
    """Make a patterned desk or cloth round the book black, as a scanner's lid is."""
    size = np.ceil(np.array(grey.shape[::-1]) * Settings.thumbnail_px / max(grey.shape))
    small = cv2.resize(grey, size.astype(int).tolist(), interpolation=cv2.INTER_AREA)
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(11, 11))
    is_blank = small >= 0.9 * paper
    smooth = Blobs(cv2.morphologyEx(paper, cv2.MORPH_GRADIENT, block(3, 3)) < 0.08 * paper)
    large = np.flatnonzero(smooth.area > Settings.smallest_sheet * small.size)
    regions = [smooth.labels == index + 1 for index in large]
    if not regions:
        return grey
    brightest = max(paper[region].mean() for region in regions)
    sheets = [
        region
        for region in regions
        if is_blank[region].mean() > Settings.blank_in_a_sheet
        or paper[region].mean() > 0.9 * brightest
    ]
    outline = cv2.convexHull(np.argwhere(np.any(sheets, axis=0).T).astype(np.int32))
    book = dilated(cv2.fillConvexPoly(np.zeros_like(small), outline, (255,)), 5, 5)
    outside = book == 0
    if (
        outside.mean() < Settings.least_surroundings
        or is_blank[outside].mean() > Settings.blank_surroundings
    ):
        return grey
    return cv2.min(grey, cv2.resize(book, grey.shape[::-1], interpolation=cv2.INTER_NEAREST))


def whiten(even: Pixels) -> Pixels:
    """Stretch an evenly lit page to black ink on white paper."""
    sample = even[::3, ::3]
    split, _ = cv2.threshold(sample, 0, 255, cv2.THRESH_OTSU)
    white = float(np.median(sample))
    dark = sample[sample <= split]
    black = min(float(np.percentile(dark, 15)) if dark.size else 0, white - Settings.least_contrast)
    palest = white - Settings.paper_grain * (white - black)
    return cv2.LUT(even, np.interp(np.arange(256), [black, palest], [0, 255]).astype(np.uint8))


def inked(page: Pixels) -> Array:
    """1 where a whitened page has ink, else 0."""
    return (page < Settings.ink_below).view(np.uint8)


def _restored(grey: Pixels) -> tuple[Pixels, Array]:
    """Smooth a photocopy's grain, or darken hairlines that have let the type fall apart."""
    reach_px = Settings.lighting_reach * max(grey.shape)
    page = whiten(evenly_lit(grey, reach_px))
    ink = Blobs(inked(page)).stats
    specks = int((ink[:, 4] <= Settings.speck_px2).sum())
    if specks > max(Settings.most_specks, 2 * (len(ink) - specks)):
        grey = cv2.GaussianBlur(grey, (0, 0), Settings.grain_px)
        return grey, Blobs(inked(whiten(evenly_lit(grey, reach_px)))).stats
    levels = 255 * np.linspace(0, 1, 256) ** Settings.hairline_gamma
    darker = cv2.LUT(page, levels.astype(np.uint8))
    joined = Blobs(inked(darker)).stats
    before, after = ([*type_heights(each), np.nan][0] for each in (ink, joined))
    has_grown = after > Settings.mended_growth * before
    if has_grown and len(joined) > Settings.mended_count * len(ink):
        return darker, joined
    return grey, ink


def type_heights(stats: Array) -> list[float]:
    """The commonest height of the blobs that are like characters, and the commonest well below it.

    The second is the true one where characters touch those above and below them.
    """
    _, _, width, height, area = stats.T
    has_their_shape = (
        (width > 0.25 * height) & (width < 4 * height) & (area > 0.12 * width * height)
    )
    heights = np.sort(height[has_their_shape & (height >= Settings.smallest_type_px)])
    sizes = np.unique(heights)
    lowest, highest = sizes * (1 - Settings.same_size), sizes * (1 + Settings.same_size) + 0.5
    starts, ends = np.searchsorted(heights, lowest), np.searchsorted(heights, highest)
    counts = np.where(ends - starts >= Settings.fewest_characters, ends - starts, 0)
    if not counts.any():
        return []
    # Weighted by area, or dust and the dots of leaders would outvote the type.
    chosen = [(counts * sizes.astype(float) ** 2).argmax()]
    smaller = np.where(sizes < 0.6 * sizes[chosen[0]], counts * sizes, 0)
    chosen += [smaller.argmax()] if smaller.any() else []
    return [float(heights[starts[index] : ends[index]].mean()) for index in chosen]
