"""Prints pip constraints that hold each dependency of the product at its lower bound."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
project = project["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["scan"]:
    if not (bounded := re.match(r"([\w.-]+)>=([\w.]+)", requirement)):
        raise SystemExit(f"{requirement} in pyproject.toml needs a lower bound")
    print(f"{bounded[1]}=={bounded[2]}")
