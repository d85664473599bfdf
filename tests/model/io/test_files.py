"""Model files as people save and type them, the expression parser, and the commands."""

import json

import pytest
import sympy
from helpers import EXAMPLES, MODELS, ROOT
from hypothesis import given, settings
from hypothesis import strategies as st
from random_structures import random_structure

import energymethods as em
from energymethods.algebra.parsing.values import expression
from energymethods.cli.main import main

CLEAN = """title = "Träger"
node = [{ name = "A", x = 0 }, { name = "B", x = "2*L" }]
beam = [{ start = "A", end = "B", EI = "alpha*L^2" }]
support = [{ node = "A", kind = "fixed" }]
load = [{ on = "B", Fy = "-P" }]
find = ["uy(B)"]
"""
ANSWER = "-8*L*P/(3*alpha)"


@pytest.fixture
def model(tmp_path):
    def saved(text=CLEAN, encoding="utf-8"):
        (tmp_path / "model.toml").write_bytes(text.encode(encoding))
        return str(tmp_path / "model.toml")

    return saved


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings_and_line_ends(model, encoding, ending):
    structure = em.read_model(model(CLEAN.replace("\n", ending), encoding))
    assert (structure.title, str(em.solve(structure)["uy(B)"])) == ("Träger", ANSWER)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("beam =", "Beam ="),
        ("EI =", "ei ="),
        ("fixed", "FIXED"),
        ("-P", "−P"),
        ("L^2", "L²"),
        ("alpha*", "α·"),
        ("2*L", "2L"),
        ('"-P"', "“-P”"),
    ],
)
def test_ways_of_typing(model, clean, typed):
    assert str(em.solve(em.read_model(model(CLEAN.replace(clean, typed))))["uy(B)"]) == ANSWER


@pytest.mark.parametrize(
    ("clean", "typed", "message"),
    [
        ("2*L", "1,5", r"model.toml: node entry 2.*Write 1\.5"),
        ("2*L", "1/2L", r"node entry 2.*ambiguous.*1/\(2\*L\)"),
        ("support =", "suport =", "There is no key 'suport'. Did you mean 'support'"),
        ("Fy =", "Fyy =", "load entry 1: There is no key 'Fyy'"),
        (', EI = "alpha*L^2"', "", "bending rigidity"),
        ("x = 0", "x = L", "not TOML.*quotes"),
        ("x = 0", "x = " + "[" * 5000, "nest too deeply"),
        ("uy(B)", "uy(C)", "no node or member 'C'"),
    ],
)
def test_faults_name_the_file_the_entry_and_the_likely_meaning(model, clean, typed, message):
    with pytest.raises(em.ModelError, match=message):
        em.read_model(model(CLEAN.replace(clean, typed)))


def test_a_likely_product_earns_a_warning(model):
    with pytest.warns(em.ModelWarning, match=r"PL is read as one symbol.*P\*L"):
        em.solve(em.read_model(model(CLEAN.replace('"-P"', '"-P", Mz = "PL"'))))


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "(" * 5000 + "1" + ")" * 5000,
        "0/0",
        "__import__('os').system('id')",
        "L.real",
        "1e999999",
        "sqrt(-1)",
        "log(0)",
        "2^L^",
        "",
        "-" * 5000 + "1",
        "exp(exp(exp(9)))",
        "acos(sin(1e900))",
        "1" * 5000,
    ],
    ids=lambda text: text[:12],
)
def test_hostile_expressions_are_refused(text):
    with pytest.raises(em.ModelError):
        expression(text)


TOKENS = "L q x 0 1 2 99 0.5 1e9 pi + - * / ^ ( ) ( )".split()
TOKENS += "sqrt( sin( exp( log( tan( acos( abs( ² √ , < −".split()


@settings(max_examples=300)
@given(st.lists(st.sampled_from(TOKENS), max_size=12).map("".join) | st.text(max_size=12))
def test_any_text_is_a_finite_expression_or_a_refusal(text):
    try:
        assert not expression(text).has(sympy.nan, sympy.zoo, sympy.oo, sympy.I)
    except em.ModelError as refusal:
        assert str(refusal).endswith((".", "?"))


def held(structure):
    parts = vars(structure) | {"members": sorted(structure.members.items())}  # a file goes by kind
    return {name: str(part) for name, part in parts.items() if not name.startswith("_")}


@pytest.mark.parametrize(
    "source", [*MODELS, *range(40)], ids=lambda each: getattr(each, "stem", each)
)
def test_writing_and_reading_back_loses_nothing(source, tmp_path):
    structure = (
        random_structure(source, wide=True) if isinstance(source, int) else em.read_model(source)
    )
    em.write_model(structure, tmp_path / "copy.toml")
    assert held(em.read_model(tmp_path / "copy.toml")) == held(structure)


def test_the_first_file_format_opens_whole(tmp_path):
    structure = em.read_model(ROOT / "tests/formats/first.toml")
    added_since = {"style"}
    public = {name for name in vars(structure) if not name.startswith("_")}
    assert all(getattr(structure, name) for name in public - added_since)
    em.write_model(structure, tmp_path / "copy.toml")
    assert held(em.read_model(tmp_path / "copy.toml")) == held(structure)


class TestCommands:
    def test_solve(self, model, capsys):
        assert (
            main(
                [
                    "solve",
                    model(),
                    "--json",
                    "--set",
                    "L=3",
                    "--find",
                    "uy(B)",
                    "--find",
                    "M(AB, L)",
                ]
            )
            == 0
        )
        assert json.loads(capsys.readouterr().out) == {
            "results": {"uy(B)": "-8*P/alpha", "M(AB, L)": "-3*P"}
        }

    def test_derive(self, model, capsys, tmp_path):
        assert main(["derive", model(), "--method", "betti"]) == 0
        assert "The reciprocal works" in capsys.readouterr().out
        assert main(["derive", model(), "-o", str(tmp_path / "out.tex")]) == 0
        assert r"\boxed" in (tmp_path / "out.tex").read_text()

    @pytest.mark.parametrize(
        ("ending", "mark"), [("svg", b"<svg"), ("png", b"PNG"), ("pdf", b"%PDF")]
    )
    def test_plot(self, model, tmp_path, ending, mark):
        assert main(["plot", model(), "-o", str(tmp_path / f"out.{ending}")]) == 0
        assert mark in (tmp_path / f"out.{ending}").read_bytes()[:400]

    def test_check(self, model, capsys):
        assert main(["check", str(EXAMPLES / "space")]) == 0
        assert main(["check", model(CLEAN + '[expect]\n"uy(B)" = "-P*L/alpha"')]) == 1
        assert "not -P*L/alpha" in capsys.readouterr().out

    @pytest.mark.parametrize(
        "arguments",
        [
            "solve missing.toml",
            "solve {} --set Z=1",
            "solve {} --set L=-1",
            "solve {} --find uy",
            "derive {} -o out.doc",
            "derive {} -o no/such/out.tex",
            "plot {} -o out.png --show Q",
        ],
    )
    def test_bad_input_gets_a_message_and_status_2(self, model, capsys, arguments):
        assert main(arguments.format(model()).split()) == 2
        assert capsys.readouterr().err.startswith("ModelError: ")
