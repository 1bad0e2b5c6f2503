import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parent.parent


def project_name(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def imported_packages():
    for path in (ROOT / "tablegen").rglob("*.py"):
        for line in re.findall(
            r"(?m)^ *(import [\w.]+|from [\w.]+ import) ?", path.read_text("utf-8")
        ):
            yield line.split()[1].partition(".")[0]


def test_every_package_that_is_imported_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = project["dependencies"] + project["optional-dependencies"]["scan"]
    declared, providers = set(map(project_name, requirements)), packages_distributions()
    foreign = set(imported_packages()) - {*sys.stdlib_module_names, "tablegen", "_typeshed"}
    assert "mpmath" in foreign
    undeclared = {
        name for name in foreign if declared.isdisjoint(map(project_name, providers.get(name, ())))
    }
    assert undeclared == set()
