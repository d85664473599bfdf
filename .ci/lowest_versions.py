"""Prints pip requirements for the lowest version of each dependency that pyproject.toml allows."""

import re
import sys
import tomllib
from pathlib import Path

PYPROJECT = Path(__file__).parent.parent / "pyproject.toml"


def lowest(requirement: str) -> str:
    """Turn "pint>=0.24.4" into "pint==0.24.4". An upper limit goes, and a marker stays."""
    versions, separator, marker = requirement.partition(";")
    name = re.match(r"[\w.\[\],-]+", versions)
    floor = re.search(r"(?:>=|~=|==)\s*([\w.]+)", versions)
    if name is None or floor is None:
        sys.exit(f"{requirement!r} in pyproject.toml has no lowest version. Give it one with >=.")
    return f"{name[0]}=={floor[1]}{separator}{marker}"


if __name__ == "__main__":
    project = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
    print("\n".join(lowest(requirement) for requirement in project["dependencies"]))
