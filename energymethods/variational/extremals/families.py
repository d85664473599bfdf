"""The extremals of an integral of F(x, y, y'), where F lacks either x or y.

Such a problem has a first integral: dF/dy' is constant if F lacks y, and F - y' dF/dy' is constant
if F lacks x (Beltrami's identity). The first integral gives one coordinate in terms of the slope p,
and integrating dy = p dx gives the other. The slope angle is used as the parameter, so that a curve
may start vertically, as the brachistochrone does.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import sympy

from energymethods.algebra.attempts import attempted
from energymethods.algebra.names import names_in
from energymethods.algebra.parsing.parser import FUNCTIONS
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError, excerpt
from energymethods.variational.extremals.end_angles import end_angles
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Problem

SLOPE = sympy.Symbol("p·", real=True)
SIZE = sympy.Symbol("c·", positive=True)
ANGLE = sympy.Symbol("phi·", real=True)
_UPRIGHT = (sympy.pi / 2, -sympy.pi / 2)


class Lagrangian(NamedTuple):
    """The integrand in `x`, `y` and the slope, and the two ends. A free end's y is None."""

    density: sympy.Expr
    x: sympy.Symbol
    y: sympy.Symbol
    ends: list[tuple[sympy.Expr, sympy.Expr | None]]

    @property
    def known(self) -> int:
        """The coordinate that the first integral holds: 0 for x, and 1 for y."""
        return int(self.density.has(self.y))

    @property
    def conserved(self) -> sympy.Expr:
        momentum = self.density.diff(SLOPE)
        return sympy.simplify(self.density - SLOPE * momentum if self.known else momentum)


class Family(NamedTuple):
    """Both coordinates as functions of the slope, for a first integral equal to
    `sign` times SIZE.
    """

    sign: int
    curve: tuple[sympy.Expr, sympy.Expr]


class Fitted(NamedTuple):
    """The curve of a family that meets the end conditions. `shift` is the constant of integration,
    and `angles` are the slope angles at the ends.
    """

    family: Family
    size: sympy.Expr
    shift: sympy.Expr
    angles: tuple[sympy.Expr, sympy.Expr]

    def curve(self, known: int) -> tuple[sympy.Expr, sympy.Expr]:
        x, y = (in_angle(each).subs(SIZE, self.size) for each in self.family.curve)
        return (x + self.shift, y) if known else (x, y + self.shift)


def is_first_order(problem: Problem) -> bool:
    """Tell whether a problem is a nonlinear integral of one function and its slope that has a first
    integral.
    """
    if len(problem.fields) != 1 or len(problem.fields[0].args) != 1 or problem.constraints:
        return False
    if problem.integrals or not problem.is_on_a_box:
        return False
    (field,) = problem.fields
    ranges = {term.limits for term in problem.terms}
    if (
        len(ranges) > 1
        or all(map(problem.is_quadratic, problem.terms))
        or problem.order(field, 0) != 1
    ):
        return False
    density = sympy.Add(*(term.density for term in problem.terms))
    jets = problem.jets.of(density).values()
    lacks_one = Jet.of(field) not in jets or not density.has(field.args[0])
    is_plain = all(jet.free for jet in jets) and not density.has(sympy.core.function.AppliedUndef)
    return lacks_one and is_plain and not any(each.integrals for each in problem.conditions)


def lagrangian(problem: Problem) -> Lagrangian:
    (field,) = problem.fields
    exact = problem.field
    x = field.args[0]
    y = sympy.Symbol("y·", real=True)
    jets = {problem.jets.symbol(Jet.of(field).raised(x, n)): s for n, s in enumerate((y, SLOPE))}
    held: dict[int, sympy.Expr] = {}
    for given, left, value, _, is_implied in problem.conditions:
        (symbol, jet), *others = problem.jets.of(left - value).items()
        at = [n for n, end in enumerate(problem.domains[field][0]) if not exact(jet.at[0]) - end]
        if not is_implied and (others or any(jet.orders) or not at):
            raise NoClosedFormError(
                f"The condition on {excerpt(given)} is not the value of {field} at an end.",
                advice="Prescribe only end values, or approximate with `em.ritz`.",
            )
        held |= {} if is_implied else {at[0]: sympy.solve(left - value, symbol)[0]}
    ends = [(exact.express(end), held.get(n)) for n, end in enumerate(problem.domains[field][0])]
    if not held:
        raise ModelError(
            f"{field} is prescribed at neither end, so the curve is not determined.",
            advice="Give its value at an end, as in `essential={y.subs(x, 0): 0}`.",
        )
    density = sympy.Add(*(term.density for term in problem.terms)).xreplace(jets)
    return Lagrangian(density, x, y, ends)


def in_angle(value: sympy.Expr) -> sympy.Expr:
    """Put the tangent of the angle, whose cosine is positive, in place of the slope."""
    cosine = sympy.Dummy(positive=True)
    value = value.subs(sympy.atan(SLOPE), ANGLE).subs(SLOPE**2 + 1, cosine**-2)
    value = (
        sympy.together(value).subs(SLOPE**2, cosine**-2 - 1).subs(SLOPE, sympy.sin(ANGLE) / cosine)
    )
    return sympy.expand(sympy.simplify(value).subs(cosine, sympy.cos(ANGLE)), deep=False).subs(
        sympy.sin(ANGLE) / sympy.cos(ANGLE), sympy.tan(ANGLE)
    )


def _tried(work: Callable[[], sympy.Expr | None], what: str) -> sympy.Expr:
    found = attempted(work, None)
    if found is None or not _is_elementary(sympy.Tuple(*sympy.flatten([found]))):
        raise NoClosedFormError(
            f"No closed form can be found for {what}.",
            advice="Read `.first_integrals` instead, or approximate with `em.ritz`.",
        )
    return found


def _is_elementary(found: sympy.Basic) -> bool:
    """SymPy may answer with an integral, or with a hypergeometric series that merely renames it."""
    functions = {type(each).__name__ for each in found.atoms(sympy.Function)}
    return not found.has(sympy.Integral) and functions <= {*FUNCTIONS, "Piecewise", "sign"}


def primitive(integrand: sympy.Expr) -> sympy.Expr:
    def integrated() -> sympy.Expr | None:
        found = sympy.integrate(sympy.factor(sympy.simplify(integrand)), SLOPE, conds="none")
        # If the form of the curve depends on its constant, the ends cannot be fitted in one go.
        cases = (holds for each in found.atoms(sympy.Piecewise) for _, holds in each.args)
        return None if any(holds.has(SIZE) for holds in cases) else found

    return _tried(integrated, "the integral that gives the curve")


def families(given: Lagrangian) -> Iterator[Family]:
    variable = (given.x, given.y)[given.known]
    for sign in (1, -1):
        solving = partial(sympy.solve, given.conserved - sign * SIZE, variable, check=False)
        for root in _tried(solving, "the inverse of the first integral"):
            if _is_a_branch(given.conserved.subs(variable, root) / (sign * SIZE)):
                rate = root.diff(SLOPE)
                other = primitive(rate / SLOPE if given.known else rate * SLOPE)
                yield Family(sign, (other, root) if given.known else (root, other))


def _is_a_branch(ratio: sympy.Expr) -> bool:
    """Reject a spurious root. Solving removes square roots by squaring, which adds the roots of the
    opposite sign.
    """
    others = {
        symbol: sympy.Rational(11 + 2 * n, 10)
        for n, symbol in enumerate(sorted(ratio.free_symbols - {SLOPE, SIZE}, key=str))
    }
    points = (
        {SLOPE: sympy.Rational(p, 10), SIZE: sympy.Rational(c, 10)}
        for p in (-7, 7)
        for c in (3, 30)
    )
    return any(abs(complex(ratio.xreplace(others | point).evalf()) - 1) < 1e-9 for point in points)


def fitted(given: Lagrangian, family: Family) -> Iterator[Fitted]:
    """Yield the curves of a family that meet the ends."""
    known = given.known
    curve = [in_angle(each) for each in family.curve]
    unknown = sympy.symbols("angle·:2", cls=sympy.Dummy, real=True)
    momentum = in_angle(
        given.density.diff(SLOPE).subs((given.x, given.y)[known], family.curve[known])
    )
    # A repeated root would defeat Newton's method.
    factors = (each.as_base_exp() for each in sympy.Mul.make_args(sympy.factor(momentum)))
    momentum = sympy.Mul(*(base for base, power in factors if power.is_positive))
    choices = [
        [*_upright(curve[known], end[known]), angle]
        for end, angle in zip(given.ends, unknown, strict=True)
    ]
    for angles in ((first, last) for first in choices[0] for last in choices[1] if first != last):
        at = [[each.subs(ANGLE, angle) for each in curve] for angle in angles]
        residuals = [
            momentum.subs(ANGLE, angle) if end[1] is None else point[known] - end[known]
            for end, point, angle in zip(given.ends, at, angles, strict=True)
            if angle.is_Dummy
        ]
        if given.ends[0][1 - known] is not None and given.ends[1][1 - known] is not None:
            residuals.append(
                at[1][1 - known]
                - at[0][1 - known]
                - given.ends[1][1 - known]
                + given.ends[0][1 - known]
            )
        else:  # with no y in the integrand, a free end still has its x
            residuals += [
                point[0] - end[0]
                for end, point in zip(given.ends, at, strict=True)
                if end[1] is None
            ]
        for size, solved in _constants(residuals, [angle for angle in angles if angle.is_Dummy]):
            ends = tuple(angle.xreplace(solved) for angle in angles)
            end = next(n for n in (0, 1) if given.ends[n][1 - known] is not None)
            shift = given.ends[end][1 - known] - curve[1 - known].subs(
                {ANGLE: ends[end], SIZE: size}
            )
            yield Fitted(family, size, sympy.simplify(shift), (ends[0], ends[1]))


def _upright(coordinate: sympy.Expr, value: sympy.Expr | None) -> list[sympy.Expr]:
    """Return the upright slopes at which every curve of a family passes through a value."""
    return [
        angle for angle in _UPRIGHT if value is not None and coordinate.subs(ANGLE, angle) == value
    ]


def _constants(
    residuals: list[sympy.Expr], angles: list[sympy.Symbol]
) -> Iterator[tuple[sympy.Expr, dict[sympy.Symbol, sympy.Expr]]]:
    """Eliminate the constant of the first integral, and solve the remaining equations for the end
    angles. Those equations must be free of symbols.
    """
    used, sizes = next(((m, found) for m in residuals if (found := _sizes(m))), (None, []))
    if not sizes:
        raise NoClosedFormError(
            "The end conditions fix the constant of the first integral, but not in closed form.",
            advice="Read `.first_integrals` instead, or approximate with `em.ritz`.",
        )
    for size in sizes:
        others = (
            sympy.factor_terms(each.subs(SIZE, size)) for each in residuals if each is not used
        )
        equations = [each.as_independent(*angles, as_Add=False)[1] for each in others]
        if symbols := names_in(*equations) - names_in(*angles):
            raise AssumptionError(
                f"The curve that joins the ends depends on {min(symbols)} through an "
                "equation that has no closed form.",
                advice="Give the ends in numbers, or as multiples of one length.",
            )
        for solved in end_angles(equations, angles):
            value = sympy.simplify(size.xreplace(solved))
            if value.is_positive is not False:
                yield value, solved


def _sizes(miss: sympy.Expr) -> list[sympy.Expr]:
    plain = sympy.Dummy()
    solving = partial(sympy.solve, miss.subs(SIZE, plain), plain, check=False, simplify=False)
    roots: list[sympy.Expr] = attempted(solving, []) if miss.has(SIZE) else []
    return [root for root in roots if root != 0]
