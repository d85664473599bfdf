"""The general term of a sine series solution, such as Navier's for a plate.

If the waves are orthogonal in energy, each coefficient has an equation of its own, which can be
solved for a symbolic index n. The waves are chosen from the supports at the two ends. Their
orthogonality is then proved for two symbolic indices, and not assumed.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import sympy
from sympy.simplify.fu import TR8

from energymethods.algebra.calculus.rational import linear_factors
from energymethods.algebra.core.exact import Exact
from energymethods.algebra.unevaluated import unexpanded
from energymethods.errors import MechanismError, ModelError
from energymethods.variational.problem.problem import Problem
from energymethods.variational.ritz.linear import driven_fields
from energymethods.variational.trial.assembly import CONSTANT, Part, assemble, condition_rows
from energymethods.variational.trial.bases import FieldAxis
from energymethods.variational.trial.spaces import Space


class GeneralTerm(NamedTuple):
    """A term of size c has the energy `stiffness * (c**2 / 2 - c * coefficient)`."""

    field: sympy.Expr
    indices: tuple[sympy.Symbol, ...]
    shape: sympy.Expr
    coefficient: sympy.Expr
    stiffness: sympy.Expr


def general_term(problem: Problem) -> GeneralTerm:
    loaded = driven_fields(problem)
    if len(loaded) != 1 or not loaded[0].args:
        raise ModelError(
            "A sine series can be found only when exactly one field is loaded.",
            advice='Use `em.ritz` with `basis="sine"`.',
        )
    terms = _Terms(problem, loaded[0])
    indices = terms.indices
    if not terms.are_admissible() or not terms.are_orthogonal():
        raise ModelError(
            f"The sine waves that fit the ends of {loaded[0]} are not orthogonal in this "
            "energy, or they violate a condition, so the series has no general term.",
            advice='Use `em.ritz` with `basis="sine"`.',
        )
    stiffness, load = terms.equation(indices, indices)
    # A load that is itself one of the waves makes the general integral 0/0 for that wave, and so
    # does a wave that is level.
    below = load.denominator() * stiffness.denominator()
    choices = [[*_whole_zeros(below, problem.field(index)), index] for index in indices]
    cases = [
        (terms.coefficient(numbers), sympy.And(*map(sympy.Eq, indices, numbers)))
        for numbers in product(*choices)
    ]
    coefficient = sympy.Piecewise(*cases)
    return GeneralTerm(
        loaded[0], indices, terms.shape(indices), coefficient, terms.write(stiffness)
    )


class _Terms:
    """The terms of the series for one field. `others` are the indices of a second term."""

    def __init__(self, problem: Problem, field: sympy.Expr) -> None:
        self._problem = problem
        self._field = field
        name = problem.namer()
        self._axes = [FieldAxis(problem, field, axis) for axis in range(len(field.args))]
        letters = "n" if len(field.args) == 1 else "mnp"[: len(field.args)]
        self.indices = tuple(_index(name(letter, f"{letter}_s").name) for letter in letters)
        self.others = tuple(_index(f"{index}·") for index in self.indices)

    def shape(self, numbers: Sequence[sympy.Expr]) -> sympy.Expr:
        return sympy.Mul(*map(_wave, self._axes, numbers))

    def _spaces(self, numbers: Sequence[sympy.Expr]) -> dict[sympy.Expr, Space]:
        problem = self._problem
        spaces = {field: Space(problem.domains[field], {}, []) for field in problem.fields}
        function = {(0,) * len(self._axes): problem.field(self.shape(numbers))}
        return spaces | {self._field: spaces[self._field]._replace(functions=[function])}

    def write(self, value: Exact) -> sympy.Expr:
        symbols = {index.name: index for index in (*self.indices, *self.others)}
        written = value.field.express(value, symbols).replace(_is_wave, _with_expanded_angle)
        # On a span that starts away from zero, the waves vanish at its ends only as sums of angles.
        above, below = sympy.fraction(sympy.together(written))
        summed = TR8(sympy.expand(above)).replace(_is_wave, _with_expanded_angle) / below
        return min(sympy.factor(written), sympy.factor(summed), key=sympy.count_ops)

    def equation(
        self, test: Sequence[sympy.Expr], trial: Sequence[sympy.Expr]
    ) -> tuple[Exact, Exact]:
        """Return the stiffness between two terms, and the load on the first."""
        problem = self._problem
        zero = self._problem.field.zero
        parts = list(map(Part, problem.terms))
        (row,) = assemble(problem, parts, self._spaces(test), self._spaces(trial))
        return row.get(0, zero), -row.get(CONSTANT, zero)

    def are_admissible(self) -> bool:
        conditions = condition_rows(self._problem, self._spaces(self.indices))
        misses = (entry for rows in conditions for row in rows for entry in row.values())
        return all(self.write(miss) == 0 for miss in misses)

    def are_orthogonal(self) -> bool:
        _, *different = product(*zip(self.indices, self.others, strict=True))
        couplings = (self.equation(self.indices, numbers)[0] for numbers in different)
        return not any(
            self.write(coupling) != 0 or _has_exceptions(coupling, self.indices, self.others)
            for coupling in couplings
        )

    def coefficient(self, numbers: Sequence[sympy.Expr]) -> sympy.Expr:
        stiffness, load = map(self.write, self.equation(numbers, numbers))
        if stiffness == 0:
            raise MechanismError(
                f"The wave {self.shape(numbers).doit()} of {self._field} stores no energy, "
                "so its coefficient is not determined.",
                advice="Add an essential condition that prevents this motion.",
            )
        return sympy.factor(load / stiffness)


def _is_wave(part: sympy.Basic) -> bool:
    return isinstance(part, sympy.sin | sympy.cos)


def _with_expanded_angle(wave: sympy.Expr) -> sympy.Expr:
    return wave.func(sympy.expand(wave.args[0]))


def _index(name: str) -> sympy.Symbol:
    return sympy.Symbol(name, integer=True, positive=True)


def _whole_zeros(polynomial: Exact, index: Exact) -> list[sympy.Integer]:
    zeros = (zero.rational() for zero in linear_factors(polynomial, index))
    return sorted({sympy.Integer(int(n.p)) for n in zeros if n and n.q == 1 and n > 0})


def _has_exceptions(
    coupling: Exact, indices: Sequence[sympy.Symbol], others: Sequence[sympy.Symbol]
) -> bool:
    """Tell whether two different waves may make a general integral 0/0, and so be coupled."""
    exact = coupling.field
    for index, other in zip(map(exact, indices), map(exact, others), strict=True):
        for pole in linear_factors(coupling.denominator(), other):
            if not pole.depends_on(index) or not pole - index:
                continue
            start, slope = (part.rational() for part in pole.coefficients(index.index))
            if start is None or slope is None or slope > 0 or start + slope > 1:
                return True
    return False


def _wave(line: FieldAxis, number: sympy.Expr) -> sympy.Expr:
    """Return the waves that can make up any shape that the two ends allow, or refuse."""
    ends = [
        frozenset(order for order in line.orders_at(end) if order < line.order)
        for end in (line.low, line.high)
    ]
    waves = _WAVES.get(line.order, {})
    share = line.field.express(line.share)
    if (ends[0], ends[1]) not in waves:
        ends = ends[::-1]
        share = line.field.express(1 - line.share)
    if (ends[0], ends[1]) not in waves:
        raise ModelError(
            "No series of orthogonal waves can represent every shape that these end "
            "conditions allow, so the series has no general term.",
            advice='Use `em.ritz` with `basis="sine"`.',
        )
    function, lag = waves[ends[0], ends[1]]
    halves = number - lag if lag.is_Integer else unexpanded(sympy.S.Half, 2 * number - 1)
    return function(sympy.Mul(sympy.pi, share, *sympy.Mul.make_args(halves)))


def _sine(angle: sympy.Expr) -> sympy.Expr:
    return sympy.sin(angle, evaluate=False)


def _cosine(angle: sympy.Expr) -> sympy.Expr:
    return sympy.cos(angle, evaluate=False)


def _versine(angle: sympy.Expr) -> sympy.Expr:
    return 1 - _cosine(angle)


_FREE, _HELD, _GUIDED, _CLAMPED = map(frozenset, ((), (0,), (1,), (0, 1)))
_NONE = sympy.S.Zero
_HALF = sympy.S.Half
_ONE = sympy.S.One
_WAVES = {  # by the highest derivative and what holds each end: the n-th has n - lag half waves
    0: {(_FREE, _FREE): (_sine, _NONE)},
    1: {
        (_HELD, _HELD): (_sine, _NONE),
        (_HELD, _FREE): (_sine, _HALF),
        (_FREE, _FREE): (_cosine, _ONE),
    },
    2: {
        (_HELD, _HELD): (_sine, _NONE),
        (_HELD, _GUIDED): (_sine, _HALF),
        (_GUIDED, _GUIDED): (_cosine, _ONE),
        (_CLAMPED, _FREE): (_versine, _HALF),
        (_CLAMPED, _GUIDED): (_versine, _NONE),
    },
}
