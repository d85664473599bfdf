"""The advice of an error can be typed, in Python and in a model file, and it mends the fault."""

import ast
import inspect
import re
from pathlib import Path

import pytest
from acceptance.surface import public_calls

import energymethods as em
from energymethods.cli.advice import for_command_line
from energymethods.cli.main import main
from energymethods.model.io.advice import in_file_terms

PACKAGE = Path(em.__file__).parent


def examples_in(source):
    """Yield the examples of each message. A value that is filled in later stands as X."""
    tree = ast.parse(source)
    docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    formatted = [node for node in ast.walk(tree) if isinstance(node, ast.JoinedStr)]
    skipped = docstrings | {id(part) for node in formatted for part in node.values}
    for node in ast.walk(tree):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        if id(node) not in skipped and isinstance(node, ast.JoinedStr | ast.Constant):
            text = "".join(
                str(part.value) if isinstance(part, ast.Constant) else "X" for part in parts
            )
            yield from re.findall("`([^`]+)`", text)


def every_keyword():
    found = {"steps", "max_iterations", "control"}  # fem.solve takes these behind **
    for call in public_calls().values():
        try:
            found |= set(inspect.signature(call).parameters)
        except ValueError:
            continue
    return found


def fault_of(example, keywords):
    """Say what an example names that does not exist."""
    for name in re.findall(r"(\w+)=(?!=)", example):
        if name not in keywords | {"X"}:
            return f"no keyword {name}"
    for name in re.findall(r"\badd_\w+", example):
        if not hasattr(em.Structure, name):
            return f"no method {name}"
    for path in re.findall(r"\bem\.([\w.]+)", example):
        found = em
        for name in path.split("."):
            if not hasattr(found, name):
                return f"no em.{path}"
            found = getattr(found, name)
    return None


def test_every_example_names_real_calls_and_keywords():
    files = (file for file in PACKAGE.rglob("*.py") if file.name != "advice.py")
    examples = {each for file in files for each in examples_in(file.read_text())}
    keywords = every_keyword()
    assert len(examples) > 150
    assert {each: fault for each in examples if (fault := fault_of(each, keywords))} == {}


@pytest.mark.parametrize("spoiled", ['add_force("B")', "em.fem.slove(s)", "redundant=", "em.rits"])
def test_a_wrong_example_would_be_caught(spoiled):
    (example,) = examples_in(f"raise ModelError('No.', advice='Use `{spoiled}`.')")
    assert fault_of(example, every_keyword())


@pytest.mark.parametrize(
    ("python", "command_line"),
    [
        ('add_load("B", Fx="-P")', '`load = [{ on = "B", Fx = "-P" }]`'),
        ("add_mass", "an entry in `mass`"),
        ('assume("a < L")', '`assume = ["a < L"]`'),
        ("free=True", "`free = true`"),
        ("up=(0, 1, 0)", "`up = [0, 1, 0]`"),
        ('em.Law(force="K*e^3")', '`{ force = "K*e^3" }`'),
        ('em.sections.circle("r", E="E")', '`{ shape = "circle", radius = "r", E = "E" }`'),
        ('values={"L": 3, "q": 1}', "`--set L=3 --set q=1`"),
        ('method="unit_load"', "`--method unit_load`"),
        ('combination={"dead": 1.35, "live": 1.5}', "`--combination dead=1.35,live=1.5`"),
        ("em.set_size_limit(2000)", "`--size-limit 2000`"),
        ("em.ritz(structure)", "`em.ritz(structure)` (in Python)"),
        ("terms=", "`terms=` (in Python)"),
    ],
)
def test_the_command_line_has_its_own_terms(python, command_line):
    error = em.ModelError("It failed.", advice=f"Use `{python}`.")
    assert for_command_line(error) == f"It failed. Use {command_line}."


NODES = 'node = [{ name = "A", x = 0 }, { name = "B", x = "L" }]\n'
BEAM = 'beam = [{ start = "A", end = "B", EI = "EI" }]\n'
FIXED = 'support = [{ node = "A", kind = "fixed" }]\n'


def written(tmp_path, text):
    (tmp_path / "model.toml").write_text(text)
    return em.read_model(tmp_path / "model.toml")


def first_example(error):
    return re.search("`([^`]+)`", error.advice)[1]


def test_following_the_advice_holds_a_mechanism(tmp_path):
    """Each round adds the support that is named, so the advice cannot lead round in a circle."""
    beam = written(tmp_path, NODES + BEAM + 'load = [{ on = "B", Fx = "H", Fy = "-P" }]')
    followed = []
    while True:
        try:
            solution = em.solve(beam)
            break
        except em.MechanismError as error:
            assert first_example(error) not in followed
            followed.append(first_example(error))
            eval(f"beam.{followed[-1]}")
    assert len(followed) == 3
    assert solution.degree_of_indeterminacy == 0


def test_following_the_advice_in_a_file_makes_a_column_buckle(tmp_path):
    with pytest.raises(em.ModelError) as refusal:
        em.buckling_equation(written(tmp_path, NODES + BEAM + FIXED))
    line = re.search("`([^`]+)`", in_file_terms(refusal.value, {}))[1]
    (factor,) = em.buckling_equation(written(tmp_path, NODES + BEAM + FIXED + line)).values
    assert str(factor) == "pi**2*EI/(4*L**2*P)"  # Euler's load of a cantilever


def test_following_the_advice_gives_a_heated_member_its_force(tmp_path):
    held = 'support = [{ node = "A", kind = "fixed" }, { node = "B", kind = "fixed" }]\n'
    heat = 'temperature = [{ on = "AB", alpha = "alpha", change = "T" }]'
    with pytest.raises(em.ModelError) as refusal:
        em.solve(written(tmp_path, NODES + BEAM + held + heat))
    key = re.search("`([^`]+)`", in_file_terms(refusal.value, {}))[1]
    mended = written(tmp_path, NODES + BEAM.replace(" }", f", {key} }}") + held + heat)
    assert str(em.solve(mended)["N(AB)"]) == "-EA*T*alpha"


def test_following_the_advice_on_the_command_line_finds_a_method(tmp_path, capsys):
    written(
        tmp_path,
        NODES
        + BEAM
        + FIXED
        + 'foundation = [{ on = "AB", ky = "k" }]\nload = [{ on = "B", Fy = "-P" }]',
    )
    command = ["derive", str(tmp_path / "model.toml"), "--find", "uy(B)"]
    assert main([*command, "--method", "unit_load"]) == 2
    option = re.search("`([^`]+)`", capsys.readouterr().err)[1]
    assert main([*command, *option.split()]) == 0
