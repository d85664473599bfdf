"""The exact buckling loads of a plane structure, and the range of loads in which it is stable.

The structure buckles where the determinant of its tangent stiffness vanishes. That determinant is
written in symbols for the stability functions, which gives the buckling equation. Its roots are
found by counting, in root_count.py, so that none is missed. A root is called exact only if the
count changes within 1e-35 of a simple multiple of pi.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from math import prod
from typing import NamedTuple

import sympy
from flint import arb

from energymethods.algebra.core import functions
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.relations import reduced, simplest
from energymethods.algebra.core.substitution import composed, functions_of
from energymethods.algebra.limits import check_answer
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.precision import precision
from energymethods.algebra.solvers.determinants import determinant
from energymethods.algebra.solvers.linear import Row
from energymethods.algebra.solvers.positive_roots import in_rising_order, positive_roots
from energymethods.errors import AssumptionError
from energymethods.mechanics.members.beam_columns import TERMS_IN_A_NAME, BeamColumn
from energymethods.mechanics.members.force_distributions import BENDING_Z, SHEAR_Y
from energymethods.mechanics.stability.root_count import BITS, RootCount
from energymethods.mechanics.stability.tangent_stiffness import TangentStiffness
from energymethods.model.validation.eigenproblems import past_buckling
from energymethods.variational.trial.minimum import pivots_of

VARIABLE = "variable·"


class Equation(NamedTuple):
    """`left` = `right`, in the variable."""

    left: Exact
    right: Exact
    wave: Exact | None = None  # an angle, if the left side is its tangent


class BucklingProblem:
    """The buckling of one structure under a factor on its loads.

    The `variable` of its equation is kL of the `reference` member, which is the most compressed. If
    no member deflects between its ends, the variable is the factor itself.
    """

    def __init__(self, stiffness: TangentStiffness) -> None:
        self.stiffness = stiffness
        self.field = stiffness.field
        self.variable = self.field.symbol(VARIABLE)
        self.field.order.positive.add(VARIABLE)
        elements = stiffness.assembly.elements
        forces = stiffness.forces
        self._squares = {
            name: -forces[name]
            * elements[name].axis.end ** 2
            / elements[name].rigidities[BENDING_Z]
            for name in stiffness.bowing
        }
        self._slips = [
            forces[n] * elements[n].compliances.get(SHEAR_Y, 0) for n in stiffness.bowing
        ]

    @cached_property
    def can_buckle(self) -> bool:
        signs = (self.field.order.sign(force) for force in self.stiffness.forces.values())
        return any(sign not in (0, 1) for sign in signs)

    @cached_property
    def _sample(self) -> Evaluator:
        """Any values of the symbols. They serve only where those are shown to cancel."""
        facts = self.field.order.relations(self.field.express)
        return Evaluator(draw_values(self.field.symbols, facts), bits=BITS)

    def _number(self, value: Exact) -> arb:
        if not value.symbols():
            return self.field.probe(value, BITS).real.mid()
        return self._sample(self.field.express(value))

    @cached_property
    def _count(self) -> RootCount:
        return RootCount(self.stiffness, self._number)

    @cached_property
    def reference(self) -> str | None:
        return max(self._squares, key=lambda n: float(self._number(self._squares[n])), default=None)

    @cached_property
    def unit(self) -> Exact:
        """The factor on the loads is this times the variable; or times its square, if it is kL."""
        if self.reference is None:
            return self.field.one
        square = self._squares[self.reference]
        return self.field.order.require_sign(square) / square

    @cached_property
    def factor(self) -> Exact:
        return self.unit * self.variable ** (1 if self.reference is None else 2)

    @cached_property
    def functions(self) -> dict[str, tuple[Exact, Exact]]:
        """Symbols for the stability functions. Members that are alike share them."""
        first: dict[object, str] = {}
        found = {}
        for (name, square), slip in zip(self._squares.items(), self._slips, strict=True):
            twin = first.setdefault((square.key(), slip.key()), name)
            found[name] = self.field.symbol(f"s {twin}··"), self.field.symbol(f"c {twin}··")
        return found

    @cached_property
    def matrix(self) -> list[Row]:
        forces = {name: force * self.factor for name, force in self.stiffness.forces.items()}
        return self.stiffness.matrix(self.functions, forces)

    @cached_property
    def determinant(self) -> Exact:
        return reduced(determinant(self.matrix, self.field))

    @cached_property
    def _own(self) -> set[int]:
        return {self.variable.index, *(s.index for pair in self.functions.values() for s in pair)}

    @cached_property
    def _is_numeric(self) -> bool:
        matrix = self.stiffness.matrix(self.functions, self.stiffness.forces)
        values = [
            *self._squares.values(),
            *self._slips,
            *(e for row in matrix for e in row.values()),
        ]
        return all(value.symbols() <= self._own for value in values)

    @cached_property
    def has_plain_roots(self) -> bool:
        """Whether the roots of the equation are numbers, whatever the symbols are."""
        if self._is_numeric:
            return True
        if any(
            reduced(each * self.unit).symbols() for each in (*self._squares.values(), *self._slips)
        ):
            return False
        factors = (each.symbols() for each, _ in functions.factors(self.determinant)[1])
        return all(each <= self._own for each in factors if each & self._own)

    def roots(self, count: int) -> list[sympy.Expr]:
        """Return the lowest values of the variable: exact where they can be, and else decimals."""
        if self.reference is None:
            ordered = in_rising_order(positive_roots(self.determinant, self.variable, False))
            if ordered is not None:
                return [root.written for root in ordered for _ in range(root.repeats)][:count]
        if self.reference is None or not self.has_plain_roots:
            raise AssumptionError(
                "The roots of the buckling equation depend on ratios of the symbols.",
                advice="Give some of the symbols numbers, with `values=`.",
            )
        return [self._angle(factor) for factor in self._count.roots(count)]

    def _angle(self, factor: arb) -> sympy.Expr:
        with precision(BITS):
            unit = self._number(self.unit)
            angle = (factor / unit).sqrt()
            share = Fraction(float(angle / arb.pi())).limit_denominator(24)
            is_near = abs(float(angle / arb.pi()) - share) < 1e-14 * share
            exact = arb.pi() * share.numerator / share.denominator
            if is_near and self._count.is_root(unit * exact**2):
                return sympy.Rational(share) * sympy.pi
            return sympy.Float(angle.str(20, radius=False), 15)

    def value_at(self, root: sympy.Expr) -> sympy.Expr:
        """Return the factor on the loads that a root stands for."""
        value = self.field.express(self.unit) * root ** (1 if self.reference is None else 2)
        return value.evalf(15) if root.is_Float else value

    @cached_property
    def columns(self) -> dict[str, BeamColumn]:
        """The members that bow, at any value of the variable."""
        elements = self.stiffness.assembly.elements
        forces = self.stiffness.forces
        return {
            name: BeamColumn(elements[name], forces[name] * self.factor, in_full=True)
            for name in self.stiffness.bowing
        }

    @cached_property
    def equation(self) -> Equation:
        """The determinant, times the denominators whose zeros are a clamped member's loads."""
        field = self.field
        columns = self.columns.values()
        is_short = len({each.angle.key() for each in columns}) <= 2 and len(self.determinant) < 60
        write = (lambda value: value) if is_short else field.named
        images = {
            symbol.index: write(value)
            for name, each in self.columns.items()
            for symbol, value in zip(self.functions[name], (each.near, each.far), strict=True)
        }
        clamped = prod((write(each.below) for each in columns if each.sign > 0), start=field.one)
        whole = simplest(reduced(composed(self.determinant, images) * clamped))
        left = prod(self._that_may_vanish(whole), start=field.one)
        return _by_tangent(left, self.variable) or Equation(left, field.zero)

    def _that_may_vanish(self, value: Exact) -> Iterator[Exact]:
        for factor, count in functions.factors(value)[1]:
            kinds = {self.field.generators[i].kind for i in functions_of(factor, self.variable)}
            is_definite = self.field.order.sign(factor) and kinds <= {"exp", "root"}
            if (
                factor.depends_on(self.variable)
                and not is_definite
                and (count > 0 or "sin" in kinds or "cos" in kinds)
            ):
                yield factor ** (1 if count > 0 else count)

    def stable_range(self) -> list[sympy.Rel]:
        """Return what the symbols must satisfy for the loads to be carried, or refuse them."""
        if not self.can_buckle:
            return []
        is_scaled = self.reference is not None and self.has_plain_roots
        if self._is_numeric or (is_scaled and not self.unit.symbols()):
            with precision(BITS):
                if self._count.count_below(1 + arb(1e-35)):
                    raise past_buckling(float(next(self._count.roots(1))))
            return []
        if self.reference is None or not is_scaled:
            return list(dict.fromkeys(self.conditions_by_pivots()))
        force = self.stiffness.forces[self.reference]
        force *= self.field.order.require_sign(force)
        found = []
        for root in self.roots(1):
            margin = (
                self.field(sympy.Rational(root) if root.is_Float else root) ** 2 * self.unit - 1
            )
            if self._is_open(margin):
                critical = self.field.express(force * self.unit) * root**2
                found.append(sympy.Lt(self.field.express(force), critical, evaluate=False))
        return found

    def _is_open(self, margin: Exact) -> bool:
        sign = self.field.order.sign(margin)
        if sign in (0, -1):
            raise past_buckling()
        return sign is None

    def conditions_by_pivots(self) -> Iterator[sympy.Rel]:
        """Yield the conditions for stability, from the count of Wittrick and Williams.

        No buckling load has been passed while no member would buckle with clamped ends, and every
        pivot of the stiffness is positive.
        """
        field = self.field
        stiffness = self.stiffness
        columns = {}
        for (name, square), slip in zip(self._squares.items(), self._slips, strict=True):
            if self._is_open(margin := 4 * field.pi**2 * (1 + slip) - square):
                yield field.order.relation(margin)
            columns[name] = BeamColumn(stiffness.assembly.elements[name], stiffness.forces[name])
        functions = {name: (each.near, each.far) for name, each in columns.items()}
        minor = field.one
        for pivot in pivots_of(stiffness.matrix(functions, stiffness.forces), field.zero):
            if pivot is None:
                raise past_buckling()
            minor *= pivot
            is_named = any(field.generators[i].kind == "named" for i in minor.generators())
            if is_named and minor.symbols():  # no proof reaches into the stability functions
                check_answer(TERMS_IN_A_NAME * len(minor))
                yield sympy.Gt(field.express(minor), 0, evaluate=False)
            elif self._is_open(minor):
                yield field.order.relation(minor)


def _by_tangent(value: Exact, variable: Exact) -> Equation | None:
    """Write a sin + b cos = 0 as tan = -b/a."""
    field = value.field
    waves = {field.generators[i].kind: i for i in functions_of(value, variable)}
    if waves.keys() != {"sin", "cos"} or len(functions_of(value, variable)) != 2:
        return None
    sine = field.gen(waves["sin"])
    cosine = field.gen(waves["cos"])
    a, b = (value.coefficients(each.index)[-1] for each in (sine, cosine))
    angles = [field.generators[index].argument for index in waves.values()]
    if value - a * sine - b * cosine or functions_of(a * b, variable) or angles[0] - angles[1]:
        return None
    return Equation(sine / cosine, -b / a, angles[0])
