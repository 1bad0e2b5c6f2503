"""How well `read` does on simulated scans, with no knowledge of their values.

python -m benchmarks.scan_reading [--fonts FOLDER] [--seeds FIRST COUNT]
"""

import argparse
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.scan_simulator import FONTS, trial
from tablegen.collate.pipeline import Options, proofread_tables

SAME_MARKS = str.maketrans("−·E", "-.e", " ")


def counted(texts):
    return Counter(text.translate(SAME_MARKS) for text in texts)


def score(path, made):
    """Compare texts, marks and all. Returns the counts, and the texts that were misread.

    A misprint that came out corrected is misread too, since no such text is printed.
    """
    result = proofread_tables([str(path)], Options())
    entries = [e for page in result.pages for table in page.tables for _, _, e in table.entries()]
    trusted = counted(e.reading.text for e in entries if result.verdict(e).status != "review")
    printed = counted(made.entries)
    # A label may be printed on both sides, and a folio is no entry; either may be taken for one.
    others = counted([*made.margins, *made.margins, *map(str, made.pages)])
    misread = trusted - printed - others
    planted = counted(misprint.printed for misprint in made.misprints)
    counts = Counter(
        entries=printed.total(),
        right=(trusted & printed).total(),
        review=len(entries) - trusted.total(),
        misread=misread.total(),
        planted=planted.total(),
        planted_as_printed=(trusted & planted).total(),
        corrected=(misread & counted(made.before_misprints)).total(),
    )
    return counts, list(misread)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fonts", type=Path, help="a folder of typefaces to set the pages in")
    parser.add_argument("--seeds", type=int, nargs=2, default=(52000, 40))
    options = parser.parse_args()
    fonts = sorted(map(str, options.fonts.glob("*.[ot]tf"))) if options.fonts else FONTS
    first, count = options.seeds
    total = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, first + count):
            made, path = trial(seed, fonts), Path(folder) / "scan.png"
            made.image.save(path, compress_level=1)
            counts, misread = score(path, made)
            total.update(counts)
            print(seed, made.kind, Path(made.style.font).stem, dict(+counts), *misread, flush=True)
    print("in all:", dict(total))


if __name__ == "__main__":
    main()
