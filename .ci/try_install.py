"""Runs the README's examples and every command on an installed copy, in the current folder."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import energymethods

checkout, package = Path(sys.argv[1]), Path(energymethods.__file__).parent
assert checkout not in package.parents, "this is the checkout, not an installed copy"
assert (package / "py.typed").exists()

exec("\n".join(re.findall(r"```python\n(.*?)```", (checkout / "README.md").read_text(), re.S)), {})
shutil.copy(checkout / "worked_examples/indeterminate_beams/cantilever_on_spring.toml", "beam.toml")
command = str(Path(sys.executable).with_name("energymethods"))
for arguments in (
    "--version",
    "solve beam.toml --json",
    "derive beam.toml -o beam.pdf",
    "plot beam.toml -o beam.png",
    "envelope beam.toml --numbers -o envelope.png",
    "check beam.toml",
):
    subprocess.run([command, *arguments.split()], check=True)
subprocess.run([sys.executable, "-m", "energymethods", "--help"], check=True, capture_output=True)
print("the installed copy works")
