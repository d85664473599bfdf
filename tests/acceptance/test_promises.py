"""A program written against a release keeps working, and a file that it wrote still opens."""

import importlib
import json
import pkgutil
import re
import subprocess
import sys

import pytest
from acceptance.surface import RELEASED, results, surface
from helpers import ROOT

import energymethods as em
from energymethods import analysis
from energymethods.analysis.functionals.formulations import StructureFormulation
from energymethods.cli.main import main
from energymethods.model.structure.checked import CheckedStructure
from energymethods.results import Shown

NOT_CONSTRUCTED = {"fem.NumericSolution"}  # only em.fem.solve makes one


def breaks(old, new):
    """Return what a call that fitted the old parameters would now trip on."""
    found = []
    for place, parameter in enumerate(old):
        name, _, default = parameter.partition("=")
        if name.startswith("**"):
            kept = any(each.startswith("**") for each in new)
        else:
            candidates = new if name.startswith("*") else new[place : place + 1]
            kept = any(
                each.lstrip("*").partition("=")[0] == name.lstrip("*")
                and (name.startswith("*") or each[0] != "*")
                and (not default or each.partition("=")[2] == default)
                for each in candidates
            )
        if not kept:
            found.append(parameter)
    known = {parameter.lstrip("*").partition("=")[0] for parameter in old}
    required = (each for each in new if "=" not in each and not each.startswith("**"))
    return found + [each for each in required if each.lstrip("*") not in known]


def test_every_released_name_and_signature_is_kept():
    now, released = surface(), json.loads(RELEASED.read_text())
    assert not released.keys() - now.keys()
    broken = {name: breaks(old, now[name]) for name, old in released.items()}
    assert not {name: lost for name, lost in broken.items() if lost and name not in NOT_CONSTRUCTED}


def kinds_of(base):
    """Yield the classes that derive from a class, and from which no other derives."""
    for kind in base.__subclasses__():
        yield from kinds_of(kind) if kind.__subclasses__() else [kind]


def test_the_described_interface_holds_every_kind_of_result():
    for module in pkgutil.walk_packages(analysis.__path__, "energymethods.analysis."):
        importlib.import_module(module.name)
    described = {type(result) for result in results().values()}
    assert set(kinds_of(Shown)) - described == {StructureFormulation, CheckedStructure}  # internal


@pytest.mark.parametrize("name", [name for name in em.__all__ if name.endswith("Error")])
def test_each_error_is_caught_as_the_base_error(name):
    assert issubclass(getattr(em, name), em.EnergyMethodsError)


@pytest.mark.parametrize(
    "new", [["b", "a=1", "*c=2"], ["a", "b=0", "*c=2"], ["a", "*b=1", "*c=2"], ["a", "b=1", "*d"]]
)
def test_a_changed_signature_is_noticed(new):
    assert breaks(["a", "b=1", "*c=2"], new)


@pytest.mark.parametrize("path", sorted((ROOT / "tests/formats").glob("*.toml")), ids=str)
def test_each_released_format_opens_and_is_written_again(path, tmp_path):
    structure = em.read_model(path)
    em.write_model(structure, tmp_path / "copy.toml")
    twin = em.read_model(tmp_path / "copy.toml")
    for name in vars(structure):
        if name != "_register":
            assert getattr(twin, name) == getattr(structure, name), name


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("", "--version solve derive plot envelope check"),
        ("solve", "--find --json --set --size-limit --numbers --combination --second-order"),
        ("derive", "--find --method --redundant --output -o --set --size-limit"),
        ("derive", "--numbers --unit --combination --second-order"),
        ("plot", "--output -o --show --set --size-limit --combination --second-order"),
        ("envelope", "--find --pattern --combination --numbers --output -o --set --size-limit"),
        ("check", "--size-limit"),
    ],
)
def test_the_released_commands_and_flags_are_kept(command, flags, capsys):
    with pytest.raises(SystemExit) as stop:
        main([*command.split(), "--help"])
    assert stop.value.code == 0
    # Only the start of an entry counts, since a description or an example may name a flag too.
    entries = re.findall(r"^ {2,4}(\S.*?)(?: {2}|$)", capsys.readouterr().out, re.MULTILINE)
    listed = {spelling.split()[0] for entry in entries for spelling in entry.split(", ")}
    assert set(flags.split()) <= listed


def test_a_users_type_checker_knows_the_names(tmp_path):
    pytest.importorskip("mypy")
    program = tmp_path / "program.py"
    program.write_text(
        "import energymethods as em\nreveal_type(em.solve(em.Structure()))\nem.slove\n"
    )
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", str(program)]
    report = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert 'solution.Solution"' in report and 'no attribute "slove"' in report
