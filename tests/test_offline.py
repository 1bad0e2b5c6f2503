"""No network, and no files but our own. strace watches the system calls, so native code counts."""

import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("strace"), reason="strace is not on PATH")

# A name is looked up by these too: over UDP, or through a local service's socket.
NETWORK_CALLS = "connect,sendto,sendmsg,sendmmsg"
CHANGING_CALLS = "?creat,?mkdir,mkdirat,?rename,?renameat,renameat2,?link,linkat,?symlink,symlinkat"
OPENING_CALLS = "?open,openat"
SETTINGS = re.compile("XDG_|ORT_|HOME$|TMPDIR$")


def watched(arguments, folder):
    """Run Python in a fresh home, with every network call made to fail.

    Returns its network calls, and the paths that it tried to make or to write.
    """
    for name in ("home", "tmp", "work"):
        (folder / name).mkdir()
    environment = {name: value for name, value in os.environ.items() if not SETTINGS.match(name)}
    environment |= {"HOME": str(folder / "home"), "TMPDIR": str(folder / "tmp")}
    log = folder / "calls"
    strace = ["strace", "--follow-forks", "--seccomp-bpf", "--decode-fds=path", f"--output={log}"]
    strace += [f"--trace={NETWORK_CALLS},{CHANGING_CALLS},{OPENING_CALLS}"]
    strace += [f"--inject={NETWORK_CALLS}:error=ENETUNREACH"]
    environment["PYTHONDONTWRITEBYTECODE"] = "1"
    command = [*strace, sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, cwd=folder / "work", env=environment, capture_output=True, text=True, check=False
    )
    if "PTRACE_" in done.stderr:
        pytest.skip("this system lets no process trace another")
    assert done.returncode == 0, done.stdout + done.stderr
    network, written = [], set()
    for call, rest in re.findall(r"(?m)^\d+ +(\w+)\((.*)", log.read_text()):
        if call in NETWORK_CALLS.split(","):
            network.append(f"{call}({rest}")
        elif not call.startswith("open") or re.search("O_WRONLY|O_RDWR|O_CREAT", rest):
            within, name = re.findall(r'(?:<([^>]*)>, )?"([^"]*)"', rest)[-1]
            written.add(Path(within or folder / "work", name))
    return network, written


def test_the_watch_sees_what_native_code_does(tmp_path):
    script = """if True:
        import ctypes, os, struct, sys
        libc = ctypes.CDLL(None)
        address = struct.pack("=H", 2) + struct.pack("!H4B8x", int(sys.argv[1]), 127, 0, 0, 1)
        assert libc.connect(libc.socket(2, 1, 0), address, len(address)) == -1
        libc.fopen(os.fsencode(os.path.expanduser("~/device-id")), b"w")"""
    with socket.create_server(("127.0.0.1", 0)) as server:
        network, written = watched(["-c", script, server.getsockname()[1]], tmp_path)
    assert ["127.0.0.1" in call for call in network] == [True]
    assert written == {tmp_path / "home/device-id"}


def assert_keeps_to_itself(arguments, folder):
    network, written = watched(arguments, folder)
    assert network == []
    cache = folder / "home/.cache/tablegen"
    # WeasyPrint keeps its fonts in a temporary folder, which must be gone at the end.
    allowed = cache, folder / "work", folder / "tmp", Path(os.devnull)
    strays = {path for path in written if not any(map(path.is_relative_to, allowed))}
    assert strays <= {cache.parent}
    assert not any((folder / "tmp").iterdir())


def test_reading_a_scan(tmp_path, small_scan):
    scan, grid = small_scan
    script = """if True:
        import sys, tablegen
        scan, grid = sys.argv[1:]
        result = tablegen.diff(scan, against=grid, report="report", facsimile="facsimile.pdf")
        assert result.pages[0].cells == 14"""
    assert_keeps_to_itself(["-c", script, scan, grid], tmp_path)
    assert (tmp_path / "work/facsimile.pdf").exists()
    assert any((tmp_path / "home/.cache/tablegen").iterdir())


def test_a_command_and_its_workers(tmp_path):
    command = "-m tablegen build interpolation gk1975 --pages 2 --format csv"
    assert_keeps_to_itself(command.split(), tmp_path)
