"""Times a tablegen command in a process of its own."""

import os
import subprocess
import sys
import time


def command(*arguments, checkout=None, statuses=(0,)):
    """Wall seconds, CPU seconds, and the megabytes of its largest process.

    It must exit with one of the `statuses`.
    `checkout` is the folder of another version to run, for comparison.
    """
    environment = {**os.environ, **({"PYTHONPATH": str(checkout)} if checkout else {})}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed program is compiled.
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "tablegen", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        cwd=checkout,
        env=environment,
    )
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode not in statuses:
        raise SystemExit(f"tablegen {arguments[0]} failed")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes
