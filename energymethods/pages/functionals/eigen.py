"""The page of eigenvalues by Rayleigh and Ritz."""

from typing import NamedTuple

import sympy

from energymethods.algebra.names import subscripted
from energymethods.algebra.unevaluated import partial
from energymethods.pages.functionals.frame import Frame
from energymethods.pages.functionals.trial import TrialPage
from energymethods.report.content.steps import (
    Prose,
    Step,
    condition,
    definition,
    identity,
    listed,
    prose,
    solution,
)
from energymethods.report.derivation import Derivation
from energymethods.report.notation import notation
from energymethods.variational.ritz.eigenvalues import EIGENVALUE, Pencil

_MOST_SHOWN = 4  # rows of a matrix on a page


class Quotient(NamedTuple):
    """What Rayleigh's quotient is called on a page."""

    title: str
    value: str  # the symbol of an eigenvalue
    values: str  # in words
    label: str  # in a plot
    below: str  # the symbol of the denominator
    reason: str  # what the denominator is
    stored: str = "the strain energy"
    is_bound: bool = True


BUCKLING = Quotient(
    "Buckling",
    "lambda",
    "load factors at buckling",
    "load factor",
    "W",
    "the work that the axial forces of the loads do as the members bow",
)
VIBRATION = Quotient(
    "Vibration",
    "Omega",
    "squares of the circular frequencies",
    "ω²",
    "T",
    "the greatest kinetic energy per unit of squared circular frequency",
)
PRELOADED = VIBRATION._replace(stored="the strain energy, less the work of the axial forces")


def quotient_for(parameter: sympy.Symbol) -> Quotient:
    name = parameter.name
    return Quotient(
        "Eigenvalues",
        name,
        f"eigenvalues of {name}",
        name,
        "W",
        "what the parameter multiplies",
        "the part of the functional without the parameter",
    )


def eigen_page(
    pencil: Pencil, words: Quotient, frame: Frame, holds: sympy.Basic, exact: sympy.Expr | None
) -> Derivation:
    """`holds` is the range of the symbols, and `exact` the true lowest value if that is known."""
    page = TrialPage(pencil.admissible, frame)
    problem = pencil.problem
    own = None if frame.page else problem.field.symbols[words.value]
    above = page.name("U")
    value = own or page.name(words.value)
    page.write.symbols[EIGENVALUE] = value
    below = {
        n: page.name(words.below + (f"_{n}" if len(pencil.parameter_terms) > 1 else ""))
        for n in pencil.parameter_terms
    }
    whole = above - sympy.Add(*(value**power * name for power, name in below.items()))
    terms = {0: problem.terms, **pencil.parameter_terms}
    lines = tuple(
        definition(
            name,
            problem.written(terms[n]),
            page.write(page.quadratic(pencil.matrices[n], page.free)),
        )
        for n, name in {0: above, **below}.items()
    )
    meaning = prose(
        "{} is {}, and {} {}.", above, words.stored, listed(list(below.values())), words.reason
    )
    if len(pencil.rows) == 1 and len(below) == 1:
        ((power, name),) = below.items()
        reasoning = prose(
            "With one trial function the quotient is the estimate of {}.", value**power
        )
        found = Step(
            "Rayleigh's quotient", reasoning, (identity(above / name, pencil.values[0] ** power),)
        )
    else:
        found = _stationarity(page, pencil, whole, {0: above, **below})
    result = _result(page, pencil, words, _remarks(pencil, words, holds, exact))
    steps = [
        *page.functions(),
        *page.imposed(),
        Step("The energies", meaning, lines),
        found,
        result,
    ]
    aim = prose("Estimate the {} by the method of Rayleigh and Ritz.", words.values)
    ranks = page.ranks() | {value.name: notation.LOAD}
    return frame.around(words.title, aim, steps, pencil.values, ranks)


def _stationarity(
    page: TrialPage, pencil: Pencil, functional: sympy.Expr, names: dict[int, sympy.Symbol]
) -> Step:
    write = page.write
    size = len(pencil.rows)
    value = page.write(pencil.variable)

    def rate(c: sympy.Symbol) -> sympy.Expr:
        return sympy.Add(
            *((-(value**n) if n else 1) * partial(name, c) for n, name in names.items())
        )

    slopes = [
        identity(rate(c), write(page.linear(row, page.free)))
        for c, row in zip(map(write, page.free), pencil.rows, strict=True)
    ]
    entries = [[write(row.get(c, page.field.zero)) for c in range(size)] for row in pencil.rows]
    whole = sympy.Determinant(sympy.ImmutableMatrix(entries))
    expanded = write(pencil.determinant)
    reasoning = prose(
        "A mode makes {} stationary. Its derivatives by the coefficients can vanish for a shape "
        "other than none only where their determinant does",
        functional,
    )
    if size <= _MOST_SHOWN:
        return Step("Stationarity", reasoning + prose("."), (*slopes, identity(whole, expanded)))
    name = page.name("D")
    line = definition(name, expanded, evidence=whole)
    reasoning += prose(", which is {}.", name)
    return Step("Stationarity", reasoning, (line,), checks=lambda: slopes)


def _remarks(
    pencil: Pencil, words: Quotient, holds: sympy.Basic, exact: sympy.Expr | None
) -> Prose:
    found = prose("These estimate the exact {}, but may lie on either side of them.", words.values)
    if words.is_bound:
        bound = "Trial functions can only stiffen, so these are upper bounds on the exact {}."
        found = prose(bound, words.values)
    if pencil.zeros:
        found += prose(" The motions that store no energy are left out.")
    if holds is not sympy.true:
        found += prose(" They hold while {}.", listed(list(sympy.And.make_args(holds))))
    found += prose(" The lowest is boxed.")
    excess = None if exact is None else sympy.factor(pencil.values[0] / exact).evalf(20) - 1
    if exact is None or excess is None or not excess.is_number:
        return found
    if abs(excess) < 1e-13:
        return found + prose(" It is exact.")
    shown = exact.evalf(6) if exact.has(sympy.Float) else exact
    words_for = " The exact buckling equation gives {}, so it is {}% too high."
    return found + prose(words_for, shown, f"{float(100 * excess):.3g}")


def _result(page: TrialPage, pencil: Pencil, words: Quotient, remarks: Prose) -> Step:
    roots = [page.name(subscripted(words.value, n + 1)) for n in range(len(pencil.values))]
    terms = list(map(page.write, pencil.determinant.coefficients(pencil.variable.index)))
    checks = [
        condition(sympy.Add(*(c * root**n for n, c in enumerate(terms))), 0) for root in roots
    ]
    lines = tuple(map(solution, roots[::-1], pencil.values[::-1]))
    return Step("Result", remarks, lines, checks=lambda: checks)
