"""The page of the general term of a sine series."""

from energymethods.algebra.unevaluated import partial
from energymethods.pages.functionals.frame import Frame
from energymethods.report.content.steps import Step, condition, definition, prose, solution
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.variational.ritz.series import GeneralTerm


def series_page(term: GeneralTerm, frame: Frame) -> Derivation:
    problem = frame.problem
    name = frame.problem.namer()
    size = name("c_" + "".join(index.name[0] for index in term.indices))
    energy = name(frame.name)
    value = size**2 * term.stiffness / 2 - size * term.coefficient * term.stiffness
    alone = (definition(f, size * term.shape if f == term.field else 0) for f in problem.fields)
    steps = [
        Step(
            "One wave",
            prose(
                "The waves meet the essential conditions, and no two do work on each other. So "
                "each can be found alone."
            ),
            tuple(alone),
        ),
        Step(
            "Its energy",
            prose("Put the wave into the functional and integrate."),
            (definition(energy, problem.written(), value),),
        ),
        Step(
            "The general term",
            prose("The energy is stationary in {} when:", size),
            (solution(size, term.coefficient),),
            checks=lambda: [condition(partial(energy, size), 0)],
        ),
    ]
    aim = prose("Find the general term of the series for {}.", term.field)
    ranks = {size.name: notation.UNKNOWN}
    return frame.around("A sine series", aim, steps, term.coefficient, ranks)
