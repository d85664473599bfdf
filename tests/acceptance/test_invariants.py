"""What must not change an answer: a trip through a file, the time of giving numbers, and units."""

import random
import warnings

import pytest
from random_structures import random_structure
from stated_structures import stated_structure
from typed_models import typed_model

import energymethods as em
from energymethods.model.variants.samples import sample_values

pytestmark = pytest.mark.filterwarnings("ignore::energymethods.ModelWarning")
REFUSED = "refused"


def outcome(build, questions, values=None):
    """Return the number that answers each question, or REFUSED."""
    try:
        solution = em.solve(build())
        return [solution.value(question, unit, values) for question, unit in questions.items()]
    except em.EnergyMethodsError:
        return REFUSED


def agree(first, second):
    if REFUSED in (first, second):
        return first == second
    return first == pytest.approx(second, rel=1e-9, abs=1e-12)


def through_a_file(structure, folder):
    em.write_model(structure, folder / "model.toml")
    return em.read_model(folder / "model.toml")


def late_symbols(model, seed, count=2):
    sizes = [size for size in model.sizes() if size.may_be_late]
    chosen = random.Random(seed).sample(sizes, count)
    return {size: f"p{number}" for number, size in enumerate(chosen)}


def test_most_of_the_typed_models_have_answers():
    outcomes = [outcome(model.built, model.questions) for model in map(typed_model, range(25))]
    assert outcomes.count(REFUSED) <= 2


@pytest.mark.parametrize("seed", range(25))
def test_the_choice_of_units_changes_no_physical_answer(seed):
    model = typed_model(seed)
    units = random.Random(seed).choice(["N mm", "kip in", "lbf ft", "MN cm", "tf m"])
    in_other_units = outcome(lambda: model.built(units), model.questions)
    assert agree(in_other_units, outcome(model.built, model.questions))


@pytest.mark.parametrize("seed", range(40))
def test_numbers_put_in_early_or_late_give_the_same_outcome(seed):
    model = typed_model(seed)
    if seed % 2:  # a size of another sign or scale, which the model may not be able to have
        (size,) = late_symbols(model, seed, 1)
        spoiled = size._replace(number=size.number * random.Random(seed).choice([-1, -1, 40]))
        model = model.with_size(size, spoiled)
        symbols = {spoiled: "p0"}
    else:
        symbols = late_symbols(model, seed)
    values = {name: size.quantity for size, name in symbols.items()}
    late = outcome(lambda: model.built(symbols=symbols), model.questions, values)
    assert agree(late, outcome(model.built, model.questions))


@pytest.mark.parametrize("seed", range(20))
def test_a_model_with_units_reads_back_with_the_same_answers(seed, tmp_path):
    model = typed_model(seed)
    symbols = late_symbols(model, seed, 1)
    structure = model.built("N mm", symbols)
    structure.values = {name: size.quantity for size, name in symbols.items()}
    twin = through_a_file(structure, tmp_path)
    before = outcome(lambda: structure, model.questions, structure.values)
    assert agree(outcome(lambda: twin, model.questions, twin.values), before)


@pytest.mark.parametrize("seed", range(40))
def test_a_model_in_symbols_reads_back_with_the_same_answers(seed, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        structure = stated_structure(seed)[0] if seed % 2 else random_structure(seed, wide=True)
    twin = through_a_file(structure, tmp_path)
    values = sample_values(structure)

    def displacements(model):
        try:
            solution = em.fem.solve(model, values)
            return [solution[f"{c}({node})"] for node in structure.nodes for c in ("ux", "uy")]
        except em.EnergyMethodsError:
            return REFUSED

    assert agree(displacements(twin), displacements(structure))


def test_a_change_of_one_size_is_noticed():
    model = typed_model(0)
    load = next(size for size in model.sizes() if size.unit in ("kN", "kip") and size.number < 0)
    other = model.with_size(load, load._replace(number=load.number * 1.000001))
    assert not agree(outcome(other.built, model.questions), outcome(model.built, model.questions))
