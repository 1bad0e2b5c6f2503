import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import tablegen
from tablegen import Column, mp
from tablegen.arithmetic import per_precision

# In a process of its own, where no second thread has been seen yet.
FIRST_THREAD = """
import threading
from tablegen import mp
one, raised, seen = mp.mpf(1), threading.Event(), []
thread = threading.Thread(target=lambda: (raised.wait(), seen.append((one / 3).man.bit_length())))
thread.start()
with mp.workdps(60):
    raised.set()
    thread.join()
    print(seen[0], (one / 3).man.bit_length())
"""


def test_a_thread_keeps_its_precision_while_another_raises_its_own():
    done = subprocess.run([sys.executable, "-c", FIRST_THREAD], capture_output=True, check=True)
    assert done.stdout.split() == [b"103", b"203"]


def test_precisions_that_overlap_in_time_are_each_restored_and_cached_apart():
    third = per_precision()(lambda: mp.mpf(1) / 3)
    together = threading.Barrier(3, timeout=60)

    def work(digits):
        with mp.workdps(digits):
            together.wait()
            error = abs(third() * 3 - 1) + abs(mp.fsub(third(), mp.mpf(1) / 3, exact=True))
            together.wait()
        return mp.dps, error

    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(work, [10, 30, 80])) == [(30, 0)] * 3
    assert mp.dps == 30


def test_calls_from_many_threads_give_what_they_give_alone():
    def work(n):
        ellipsoid = tablegen.parse_ellipsoid(f"{6378100 + n % 2},298")
        x = tablegen.exact_mapping(ellipsoid).forward(100_000 + n, 5000).x
        return x, Column("root", mp.sqrt, 45).cell(n).text, mp.dps

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(work, range(24)))
    finally:
        sys.setswitchinterval(interval)
    assert together == list(map(work, range(24)))
    assert mp.dps == 30
