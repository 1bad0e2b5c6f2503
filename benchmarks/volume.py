"""A whole volume, from its scans through the review page to its facsimile.

python -m benchmarks.volume [--pages 284] [--wrong-every N] [--keep FOLDER]

The first run is killed a third of the way through, and resumed. A script then answers every
question of the report truthfully, in Chromium. Last, the volume is compared with the wrong
ellipsoid, on which nearly every figure differs. It needs `ps`, and ends in an error on any miss.
"""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from statistics import mean
from typing import NamedTuple

from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from benchmarks.volume_scans import BOOK, make_volume

MOST_MEGABYTES = 1500
MOST_OPENING_SECONDS = 3
MOST_SLOWING = 1.5
"""The last pages of a kind may take so many times as long as the first."""

# It prints the CPU seconds spent so far as each picture is done, and at the end the result.
DIFF = """
import json, os, sys, tablegen
def progress(done, total):
    print(sum(os.times()[:4]), flush=True)
result = tablegen.diff(*sys.argv[2:], progress=progress, **json.loads(sys.argv[1]))
progress(0, 0)
open("result.json", "w").write(json.dumps(result.data()))
"""


class Run(NamedTuple):
    page_seconds: list[float]
    """Of CPU, for each picture."""
    later_seconds: float
    """For the diagnoses, the report and the facsimile."""
    megabytes: float
    data: dict


class Benchmark:
    def __init__(self, folder, count):
        self.folder, self.misses = folder, []
        self.printed = make_volume(folder / "scans", count)
        self.names = sorted(path.name for path in (folder / "scans").iterdir())
        self.count = len(self.names)
        self.planted = {key: cell for key, cell in self.printed.items() if cell.is_misprint}
        print(f"{self.count} pages, with {len(self.planted)} misprints planted", flush=True)

    def say(self, text, is_met=True):
        print(text if is_met else f"MISS: {text}", flush=True)
        if not is_met:
            self.misses.append(text)

    def diff(self, name, kill_after=None, every=1, **options):
        """Run diff in a process group of its own, and watch the memory of all that is in it."""
        log, peak = self.folder / "progress.txt", 0
        cache = {"XDG_CACHE_HOME": str(self.folder / "cache")}
        command = [sys.executable, "-c", DIFF, json.dumps({"book": BOOK, **options})]
        command += [f"scans/{name}" for name in self.names[::every]]
        with log.open("w") as output:
            child = subprocess.Popen(
                command, stdout=output, cwd=self.folder, env=os.environ | cache, process_group=0
            )
        while child.poll() is None:
            peak = max(peak, _megabytes_of_group(child.pid))
            if kill_after and len(log.read_text().split()) > kill_after:
                os.killpg(child.pid, signal.SIGKILL)
            time.sleep(0.25)
        seconds = [
            after - before for before, after in pairwise(map(float, log.read_text().split()))
        ]
        if kill_after:
            return Run(seconds, 0, peak, {})
        if child.returncode:
            raise SystemExit(f"{name} failed")
        run = Run(
            seconds[:-1], seconds[-1], peak, json.loads((self.folder / "result.json").read_text())
        )
        self.say(
            f"{name}: {sum(run.page_seconds):.0f} CPU s for the pages, {run.later_seconds:.0f} s "
            f"after them; {peak:.0f} MB. {_counts(run.data)}",
            peak < MOST_MEGABYTES and not run.data["errors"],
        )
        return run

    def read_with_a_kill(self):
        killed = self.diff("killed", kill_after=self.count // 3)
        done = len(killed.page_seconds)
        kept = {path: path.stat().st_mtime_ns for path in (self.folder / "cache").rglob("scans/*")}
        resumed = self.diff("resumed", report="report")
        pictures = {path.name[:64] for path in kept if path.suffix == ".words"}
        rewritten = [path for path, time in kept.items() if path.stat().st_mtime_ns != time]
        self.say(
            f"killed after {done} pages, at {killed.megabytes:.0f} MB: readings of {len(pictures)} "
            f"were kept, and {len(rewritten)} records were written again. Those pages took "
            f"{sum(killed.page_seconds):.0f} CPU s, and {sum(resumed.page_seconds[:done]):.0f} s "
            "when resumed",
            len(pictures) >= done and len(rewritten) <= 2,
        )
        self.check_growth([*killed.page_seconds, *resumed.page_seconds[done:]], resumed.data)
        return resumed.data

    def check_growth(self, seconds, data):
        """Compare the time that a cell takes in each quarter of the volume."""
        cells = {int(Path(page["source"]).stem) - 1: page["cells"] for page in data["pages"]}
        tables = sorted(cells)[1:]  # The first pays for the index of the book.
        quarters = [tables[n * len(tables) // 4 : (n + 1) * len(tables) // 4] for n in range(4)]
        per_page = [mean(seconds[index] for index in quarter) for quarter in quarters]
        per_cell = [
            1000 * time / mean(cells[index] for index in quarter)
            for time, quarter in zip(per_page, quarters, strict=True)
        ]
        self.say(
            f"CPU by quarter: {', '.join(f'{s:.1f}' for s in per_page)} s a page; "
            f"{', '.join(f'{ms:.0f}' for ms in per_cell)} ms a cell",
            min(per_page[-1] / per_page[0], per_cell[-1] / per_cell[0]) < MOST_SLOWING,
        )

    def check_slip(self, name, pdf, data, every=1):
        """Each planted misprint must be on the slip under its printed folio, or in review."""
        text = "\n".join(page.extract_text() for page in PdfReader(self.folder / pdf).pages)
        lines = [re.sub(r"\s", "", line) for line in text.partition("Appendix")[0].splitlines()]
        in_review, findings = _cells_in(data, "review"), _cells_in(data, "findings")
        cited, inferred, lost = 0, 0, []
        planted = {key: cell for key, cell in self.planted.items() if key[0] in self.names[::every]}
        for key, cell in planted.items():
            place = re.escape(re.sub(r"\s", "", key[2] + key[3]))
            starts = [
                m[1] for line in lines if (m := re.match(rf"(\[?{cell.folio}\]?).*{place}", line))
            ]
            if starts and key in findings:
                cited += 1
                inferred += starts[0] != cell.folio
            elif key not in in_review:
                lost.append(key)
        false = [
            key
            for key, found in findings.items()
            if "cause" not in found and key not in self.planted
        ]
        self.say(
            f"{name}: {cited} planted misprints are on the slip under their folio ({inferred} in "
            f"brackets), {len(planted) - cited - len(lost)} are in review, and {len(lost)} "
            f"are neither {lost[:5]}; {len(false)} other findings are listed {false[:5]}",
            not lost,
        )

    @contextmanager
    def opened(self, report):
        """Yield the report in Chromium, having measured its main thread's time to open it."""
        html = self.folder / report / "index.html"
        with sync_playwright() as playwright:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            session = page.context.new_cdp_session(page)
            session.send("Performance.enable", {"timeDomain": "threadTicks"})
            page.goto(html.as_uri(), timeout=0)
            page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
            metrics = session.send("Performance.getMetrics")["metrics"]
            seconds = next(each["value"] for each in metrics if each["name"] == "TaskDuration")
            self.say(
                f"{report}: {html.stat().st_size / 1e6:.1f} MB and {page.locator('.crop').count()} "
                f"crops; it opens in {seconds:.1f} s of Chromium's main thread",
                seconds < MOST_OPENING_SECONDS,
            )
            yield page

    def review(self):
        with self.opened("report") as page:
            page.set_default_timeout(600_000)
            questions = json.loads(page.text_content("#data"))["questions"]
            for cell in (question["cell"] for question in questions):
                key = Path(cell["source"]).name, cell["table"], cell["row"], cell["column"]
                is_head = key not in self.printed
                page.keyboard.insert_text(cell["computed"] if is_head else self.printed[key].text)
                page.keyboard.press("Enter")
            with page.expect_download() as download:
                page.keyboard.press("Control+s")
            download.value.save_as(self.folder / "decisions.json")
            self.say(f"{len(questions)} questions were answered", page.is_visible("#finished"))

    def publish(self, name, every=1, **options):
        data = self.diff(name, every=every, report=name, facsimile=f"{name}.pdf", **options).data
        self.check_slip(name, f"{name}/errata.pdf", data, every)
        scans = sum((self.folder / "scans" / each).stat().st_size for each in self.names[::every])
        facsimile = self.folder / f"{name}.pdf"
        self.say(
            f"{name}.pdf: {len(PdfReader(facsimile).pages)} pages, "
            f"{facsimile.stat().st_size / 1e6:.0f} MB from {scans / 1e6:.0f} MB of scans"
        )


def _megabytes_of_group(group):
    lines = subprocess.check_output(["ps", "-A", "-o", "pgid=,rss="], text=True).splitlines()
    return sum(int(size) for own, size in map(str.split, lines) if int(own) == group) / 1000


def _cells_in(data, kind):
    return {
        (Path(page["source"]).name, cell["table"], cell["row"], cell["column"]): cell
        for page in data["pages"]
        for cell in page[kind]
    }


def _counts(data):
    pages = data["pages"]
    explained = sum("cause" in finding for page in pages for finding in page["findings"])
    totals = [
        f"{sum(len(page[kind]) for page in pages)} {kind}"
        for kind in ("findings", "labels", "review", "missing")
    ]
    return (
        f"{len(pages)} table pages, {len(data['skipped'])} skipped; "
        f"{sum(page['cells'] for page in pages)} cells, {', '.join(totals)}, {explained} explained"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=284)
    parser.add_argument("--wrong-every", type=int, default=1, help="for the wrong ellipsoid")
    parser.add_argument("--keep", type=Path, help="a new folder, in which all files are left")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        benchmark = Benchmark((options.keep or Path(temporary)).resolve(), options.pages)
        benchmark.check_slip("before review", "report/errata.pdf", benchmark.read_with_a_kill())
        benchmark.review()
        benchmark.publish("reviewed", decisions="decisions.json")
        benchmark.publish("wrong-ellipsoid", options.wrong_every, ellipsoid="WGS84")
        with benchmark.opened("wrong-ellipsoid"):
            pass
    if benchmark.misses:
        raise SystemExit(f"{len(benchmark.misses)} targets were missed")


if __name__ == "__main__":
    main()
