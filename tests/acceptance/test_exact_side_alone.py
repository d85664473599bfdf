"""The exact side needs no NumPy, SciPy or Matplotlib. What does need them says what to install."""

import ast
import re
import subprocess
import sys

from helpers import EXAMPLES

WITHOUT = """
import sys

class Absent:
    def find_spec(self, name, *_):
        if name.partition(".")[0] in ("numpy", "scipy", "matplotlib"):
            raise ModuleNotFoundError(name, name=name)

sys.meta_path.insert(0, Absent())
import energymethods as em
"""


def run(code, *arguments):
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT + code, *arguments], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def exact_part(script):
    """Leave out the statements that use finite elements or plots, or what those gave."""
    kept, numeric = [], [r"em\.(fem|cross_check|plot)"]
    for statement in ast.parse(script.read_text()).body:
        if not re.search("|".join(numeric), text := ast.unparse(statement)):
            kept.append(text)
        elif isinstance(statement, ast.Assign):
            numeric += [rf"\b{ast.unparse(target)}\b" for target in statement.targets]
    return "\n".join([*kept, "[each.html() for each in derivations[:1]]"])


def test_roots_and_eigenvalues():
    folders = (EXAMPLES / name for name in ("nonlinear", "stability_and_vibration"))
    scripts = [exact_part(file) for folder in folders for file in folder.glob("*.py")]
    assert len(scripts) > 10
    run("for script in sys.argv[1:]: exec(script, {})", *scripts)


def test_what_needs_a_library_says_which():
    said = run(
        """
from energymethods.cli.main import main
beam = em.read_model(sys.argv[1])
assert "data:image" in em.solve(beam)._repr_markdown_()
works = lambda: em.fem, lambda: em.cross_check, lambda: em.plot(beam), lambda: em.as_function("a")
for work in works:
    try:
        work()
    except em.EnergyMethodsError as error:
        print(error)
assert main(["solve", sys.argv[1]]) == 0
assert main(["plot", sys.argv[1], "-o", "unwritten.png"]) == main(["check", sys.argv[1]]) == 2
""",
        EXAMPLES / "indeterminate_beams/cantilever_on_spring.toml",
    )
    assert said.count("Run: pip install") == 6
