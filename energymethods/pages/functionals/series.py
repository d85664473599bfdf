"""The page of the general term of a sine series."""

from energymethods.algebra.unevaluated import partial
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import Step, condition, definition, listed, solution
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
            "One term of the series",
            text.ONE_TERM(c=size, n=listed(term.indices)),
            tuple(alone),
        ),
        Step(
            "The energy of that term",
            text.INTEGRATE(kind="sine", name=frame.energy_in_words, Pi=energy, how=""),
            (definition(energy, problem.written(), value),),
        ),
        Step(
            "The general term",
            text.STATIONARY(Pi=energy),
            (solution(size, term.coefficient),),
            checks=lambda: [condition(partial(energy, size), 0)],
        ),
    ]
    aim = text.FIND_SERIES(field=term.field)
    ranks = {size.name: notation.UNKNOWN}
    return frame.around("A sine series", aim, steps, term.coefficient, ranks)
