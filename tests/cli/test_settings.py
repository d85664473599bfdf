"""`--set` reaches every argument, and is checked as a typed value is."""

import re

import pytest

from energymethods.cli.main import main

MODEL = """
units = "kN m"
node = [{ name = "A", x = 0 }, { name = "B", x = "L" }]
beam = [{ start = "A", end = "B", EI = "E*I" }]
support = [{ node = "A", kind = "fixed" }, { node = "B", kind = "roller" }]
spring = [{ node = "B", krz = "k - c" }]
line_load = [{ on = "AB", qy = "-q", case = "live" }]
combination = [{ name = "ULS", factors = { live = "g" } }]
values = { E = "200 GPa" }
"""


@pytest.fixture
def run(tmp_path, capsys):
    (tmp_path / "m.toml").write_text(MODEL)

    def command(name, *arguments, **settings):
        settings = {"k": 0, "c": 0} | settings
        pairs = [part for pair in settings.items() for part in ("--set", "{}={}".format(*pair))]
        status = main([name, str(tmp_path / "m.toml"), *arguments, *pairs])
        return status, "".join(capsys.readouterr())

    return command


@pytest.mark.parametrize("combination", [[], ["--combination", "live=g"]])
def test_it_reaches_the_question_and_the_factors_of_an_envelope(run, combination):
    status, said = run("envelope", "--find", "M(AB, L/2)", *combination, L=8, q=1, g=2)
    assert status == 0
    assert "at most 8 kN m on AB at 4" in said  # the factor times q L^2/16


def test_it_reaches_a_redundant(run):
    status, said = run("derive", "--find", "Fy(B)", "--redundant", "M(AB, L/2)", L=8, q=1)
    assert status == 0
    assert not re.search(r"\bL\b", said)


def test_it_reaches_the_factor_of_a_named_combination(run):
    assert (
        "Fy(B) = 6 kN" in run("solve", "--find", "Fy(B)", "--combination", "ULS", L=8, q=1, g=2)[1]
    )


def test_an_expression_is_checked_for_its_dimension(run):
    status, said = run("solve", q="2*E")
    assert status == 2
    assert "is a stress" in said


def test_a_value_that_would_be_refused_in_the_file_is_refused(run):
    status, said = run("solve", k=1, c=2)
    assert status == 2
    assert "not positive" in said
