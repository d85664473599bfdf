"""The torsional rigidity of a solid rectangle, by St Venant's exact solution."""

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import Namer
from energymethods.algebra.torsion_series import torsion_coefficient
from energymethods.report.content.steps import Step, definition, prose
from energymethods.sections.geometry import Sizes


def sides_of(sizes: Sizes) -> tuple[Exact, Exact] | None:
    """Return the two sides, the longer first where that is known.

    Return None if their ratio varies along the member: the series could not then be integrated.
    """
    field = sizes.field
    width = sizes("width")
    depth = sizes("depth")
    if {field.generators[index].name for index in (width / depth).symbols()} & {"x", "theta"}:
        return None
    return (width, depth) if field.order.sign(width - depth) == 1 else (depth, width)


def exact_rigidity(sizes: Sizes, long: Exact, short: Exact) -> Exact:
    return sizes("G") * long * short**3 * sizes.field.function("torsion_coefficient", long / short)


def exact_step(sizes: Sizes, long: Exact, short: Exact, name: Namer) -> Step:
    write = sizes.field.express
    ratio = write(long / short)
    rigidity = write(exact_rigidity(sizes, long, short))
    by_series = rigidity.xreplace({torsion_coefficient(ratio): _summed(ratio)})
    reasoning = prose(
        "The estimate above is a lower bound. St Venant's solution gives the exact rigidity, with "
        "a coefficient {} that depends on the ratio of the sides. It is 0.1406 for a square, and "
        "tends to 1/3 for a thin strip.",
        torsion_coefficient(ratio),
    )
    line = definition(name("GJ"), rigidity, evidence=by_series)
    return Step("The exact torsional rigidity", reasoning, (line,))


def _summed(ratio: sympy.Expr) -> sympy.Expr:
    """Return the series term by term, so that `verify` can test the coefficient against it."""
    larger = sympy.Max(ratio, 1 / ratio, evaluate=False)
    terms = (sympy.tanh(n * sympy.pi * larger / 2) / n**5 for n in range(1, 16, 2))
    rest = sympy.zeta(5, sympy.Rational(17, 2)).evalf(20) / 32  # from n = 17 on, each tanh is 1
    coefficient = (
        1 - 192 * (sympy.Add(*terms) + sympy.Rational(rest)) / (sympy.pi**5 * larger)
    ) / 3
    return coefficient * sympy.Min(ratio, 1, evaluate=False) ** 2
