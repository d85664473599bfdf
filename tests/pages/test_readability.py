"""Two checks of every worked example: its symbols are introduced, and its labels stand clear."""

import dataclasses
import re
import runpy
from functools import cache
from itertools import combinations, pairwise

import pytest
import sympy
from helpers import EXAMPLES, FORCE_METHODS, METHODS, MODELS, cantilever
from random_structures import random_structure

import energymethods as em
from energymethods.report.content.figures import Figure, Label, Stroke
from energymethods.report.content.steps import Claim, Line, identity

SCRIPTS = sorted(EXAMPLES.glob("*/*.py"))


@cache
def pages_of(path):
    """Return the pages of a script, or those of a model by two methods, which vary
    with the model.
    """
    if path.suffix == ".py":
        return runpy.run_path(str(path))["derivations"]
    model = em.read_model(path)
    number = MODELS.index(path)
    methods = [FORCE_METHODS[number % 4], METHODS[4 + number % 4]][bool(model.foundations) :]
    return [em.derive(model, next(iter(model.expect)), method) for method in methods]


def names_in(parts):
    found = (
        part.atoms(sympy.Symbol, sympy.core.function.AppliedUndef)
        for part in parts
        if isinstance(part, sympy.Basic)
    )
    return {each.name for own in found for each in own}


def not_introduced(page):
    """Return the symbols that a line uses before the words, a figure or a definition give them.

    A letter that is introduced stands for its subscripted forms too, as M does for M_AB.
    """
    known = names_in([*page.aim, *(part for each in page.assumptions for part in each)])
    missing = set()
    for step in page.steps:
        labels = (label for panel in step.figures() for label in panel.figure.labels)
        known |= names_in([*step.reasoning, *(part for label in labels for part in label.text)])
        cells = [cell for row in step.table.rows for cell in row] if step.table else []
        known |= names_in(step.table.header if step.table else ())
        for line in (*(cell for cell in cells if isinstance(cell, Line)), *step.lines):
            known |= names_in([*line.lead, *(step.closing if line.is_answer else ())])
            if line.claim is Claim.DEFINITION:
                known |= names_in(line.sides[:1])
            stems = {name: re.split("[_,]", name)[0] for name in names_in(line.sides)}
            missing |= {
                name
                for name, stem in stems.items()
                if not any(
                    name == each or name.startswith(each + ",") or stem == each for each in known
                )
            }
    return missing


def overlaps(figure):
    """Return each label that touches another label or a line. Lines are sampled every 0.2 mm."""
    found = [
        (first.text, second.text)
        for first, second in combinations(figure.labels, 2)
        if is_inside(first.at, second.at, first.half + second.half)
    ]
    for start, end in (pair for stroke in figure.strokes for pair in pairwise(stroke.points)):
        reach = complex(abs((end - start).real), abs((end - start).imag)) / 2
        count = int(abs(end - start) / 0.02) + 1
        for label in (
            each
            for each in figure.labels
            if is_inside((start + end) / 2, each.at, each.half + reach)
        ):
            points = (start + (end - start) * n / count for n in range(count + 1))
            found += [label.text] if any(is_inside(p, label.at, label.half) for p in points) else []
    return found


def is_inside(point, middle, half):
    return abs((point - middle).real) < half.real and abs((point - middle).imag) < half.imag


def figures_of(page):
    drawn = [panel.figure for step in page.steps for panel in step.figures()]
    return [figure for figure in (page.sketch and page.sketch(), *drawn) if figure]


@pytest.mark.parametrize("path", [*MODELS, *SCRIPTS], ids=lambda path: path.stem)
def test_symbols_are_introduced_and_labels_stand_clear(path):
    for page in pages_of(path):
        assert not not_introduced(page), page.title
        assert not [each for figure in figures_of(page) for each in overlaps(figure)], page.title


@pytest.mark.parametrize("seed", range(12))
def test_labels_stand_clear_on_random_structures(seed):
    structure = random_structure(seed, symbolic=False, beds=False)
    try:
        page = em.derive(structure, f"uy({list(structure.nodes)[-1]})", FORCE_METHODS[seed % 2])
    except em.EnergyMethodsError as refusal:
        pytest.skip(f"the structure is refused: {refusal}")
    assert figures_of(page) and not [
        each for figure in figures_of(page) for each in overlaps(figure)
    ]


def test_a_symbol_from_nowhere_is_seen():
    page = em.derive(cantilever(), "uy(B)")
    first, *rest = page.steps
    spoiled = first._replace(lines=(identity(sympy.Symbol("Z") + 1, 1), *first.lines))
    assert not_introduced(dataclasses.replace(page, steps=(spoiled, *rest))) == {"Z"}


def test_an_overlap_is_seen():
    one, other = Label(0, ("a",), half=1 + 1j), Label(1.5, ("b",), half=1 + 1j)
    assert overlaps(Figure((), (), (one, other))) == [(("a",), ("b",))]
    assert overlaps(Figure((Stroke((-3 - 2j, 3 + 2j)),), (), (one,))) == [("a",)]
    assert not overlaps(Figure((Stroke((-3 + 2j, 3 + 2j)),), (), (one,)))
