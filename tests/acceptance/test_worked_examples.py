"""Every file under worked_examples/ is found and checked, with no list to maintain."""

import runpy

import pytest
import sympy
from helpers import EXAMPLES, FORCE_METHODS, METHODS, MODELS, ROOT, at

import energymethods as em

REFUSED = sorted((ROOT / "tests/refused").glob("*.toml"))


def stems(path):
    return path.stem


def agrees(model, found, known):
    point = model.values | {"x": 0.31, "theta": 0.31}
    return abs(at(found, point) - at(known, point)) < 1e-20


@pytest.mark.parametrize("path", MODELS, ids=stems)
def test_solve_gives_the_known_answers_in_plain_form(path):
    model = em.read_model(path)
    solution = em.solve(model)
    assert model.expect
    for question, known in model.expect.items():
        assert agrees(model, solution[question], known), question
        assert not solution[question].has(sympy.Float, sympy.Abs, sympy.Min, sympy.Integral)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("path", MODELS, ids=stems)
def test_every_method_gives_the_known_answers_and_verifies(path, method):
    model = em.read_model(path)
    for question, known in model.expect.items():
        if model.foundations and method in FORCE_METHODS:
            with pytest.raises(em.ModelError, match="foundation.*Use .*castigliano1"):
                em.derive(model, question, method)
            continue
        derivation = em.derive(model, question, method)
        assert agrees(model, derivation.result, known), question
        assert derivation.verify()


@pytest.mark.parametrize("path", MODELS, ids=stems)
def test_finite_elements_agree(path):
    assert em.cross_check(em.read_model(path)).passed


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*/*.py")), ids=stems)
def test_scripts_hold_their_own_assertions_and_verify(path):
    derivations = runpy.run_path(str(path))["derivations"]
    assert derivations
    assert all(derivation.verify() for derivation in derivations)


@pytest.mark.parametrize("path", REFUSED, ids=stems)
def test_refused_models_get_the_error_that_they_name(path):
    name = path.read_text().split(":")[0].lstrip("# ")
    with pytest.raises(getattr(em, name)):
        em.solve(em.read_model(path))


def test_the_index_is_up_to_date():
    index = runpy.run_path(str(EXAMPLES / "book.py"))["index"]()
    assert index == (EXAMPLES / "README.md").read_text(encoding="utf-8"), "run `make book`"
