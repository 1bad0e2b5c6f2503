import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder


def test_a_wheel_builds_a_book_outside_the_checkout(tmp_path):
    [wheel] = WheelBuilder(str(Path(__file__).parent.parent)).build(
        directory=str(tmp_path), versions=["standard"]
    )
    zipfile.ZipFile(wheel).extractall(tmp_path / "site")
    program = """if True:
        import tablegen.cli
        print(tablegen.__file__)
        assert not tablegen.cli.main(["build", "interpolation", "gk1975", "--pages", "2"])
        assert not tablegen.cli.main(["sample"])"""
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    printed = subprocess.check_output(
        [sys.executable, "-c", program], cwd=tmp_path, env=environment
    )
    assert printed.startswith(os.fsencode(tmp_path / "site"))
    assert (tmp_path / "output/gk1975/gk1975.pdf").read_bytes().startswith(b"%PDF")
