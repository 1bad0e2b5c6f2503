"""Runs each book's job in a process of its own, as many at once as there are cores.

They are plain subprocesses because multiprocessing would run the caller's script again.
"""

import ctypes.util
import dataclasses
import gc
import json
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from tablegen.errors import TablegenError
from tablegen.files import is_out_of_room
from tablegen.publish.job import Job
from tablegen.publish.volume import write_volume
from tablegen.typeset.pango import missing_pango

__all__ = ["run_jobs", "serve"]

_START = "import sys, json; sys.path = json.loads(sys.argv[1]); import {0} as w; w.serve()"


def run_jobs(jobs: Sequence[Job], out: Path, progress: Callable[[int, int], None]) -> None:
    """Each book goes into a folder of its name in `out`."""
    total = sum(len(job.selected) * (1 + ("pdf" in job.formats)) for job in jobs)
    done, lock = 0, threading.Lock()

    def step() -> None:
        nonlocal done
        with lock:
            done += 1
            progress(done, total)

    if len(jobs) == 1:
        write_volume(jobs[0], out / jobs[0].book.name, step)
        return
    crew = _Crew(out, step)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        longest_first = sorted(jobs, key=lambda job: -len(job.selected))
        try:
            for finished in as_completed([pool.submit(crew.run, job) for job in longest_first]):
                finished.result()
        finally:
            crew.stop()


class _Crew:
    def __init__(self, out: Path, step: Callable[[], None]) -> None:
        self._out, self._step = out, step
        self._processes: list[subprocess.Popen[bytes]] = []
        self._lock, self._stopped = threading.Lock(), False

    def run(self, job: Job) -> None:
        name = job.book.name
        order = [dataclasses.asdict(job), str(self._out / name)]
        command = [sys.executable, "-c", _START.format(__name__)]
        command += [json.dumps(list(map(str, sys.path))), json.dumps(order)]
        with self._lock:
            if self._stopped:
                return
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
            self._processes.append(process)
        with process:
            assert process.stdout
            for line in process.stdout:
                if complaint := json.loads(line):
                    is_worded = isinstance(complaint, str)
                    raise TablegenError(complaint) if is_worded else OSError(*complaint)
                self._step()
        if process.returncode:
            raise TablegenError(f"building {name} stopped with status {process.returncode}")

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for process in self._processes:
                process.terminate()


def _load_pango_directly() -> None:
    """WeasyPrint tries each library's Windows and macOS names before its Linux one, and ctypes
    runs a compiler and a linker to search for each: fifty processes in all. A worker has no other
    threads, so it can turn that search off for a moment.
    """
    search, ctypes.util.find_library = ctypes.util.find_library, lambda name: None
    try:
        missing_pango()
    finally:
        ctypes.util.find_library = search


def serve() -> None:
    """The worker. It writes a line for each step: null, or the error that ends it."""
    fields, folder = json.loads(sys.argv[2])
    # A user's book may print, and that must not reach the pipe.
    with os.fdopen(os.dup(1), "w", buffering=1) as pipe:
        os.dup2(2, 1)
        job = Job(**fields)
        try:
            if "pdf" in job.formats and sys.platform == "linux":
                _load_pango_directly()
            write_volume(job, Path(folder), lambda: print("null", file=pipe))
        except (KeyboardInterrupt, BrokenPipeError):
            os._exit(130)
        except (TablegenError, OSError) as error:
            complaint = error.args if is_out_of_room(error) else f"{job.book.name}: {error}"
            print(json.dumps(complaint), file=pipe)
    # Collecting a whole book on the way out would add a twentieth to its time.
    gc.freeze()
