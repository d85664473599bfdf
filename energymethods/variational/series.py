"""The general term of a sine series, where the waves are orthogonal in energy."""

from dataclasses import dataclass, field
from itertools import product

import sympy

from energymethods.algebra.exact import Exact
from energymethods.algebra.rational import linear_factors
from energymethods.algebra.unevaluated import partial, unexpanded
from energymethods.errors import ModelError
from energymethods.report import notation
from energymethods.report.derivation import Derivation
from energymethods.report.steps import Step, condition, definition, prose, solution
from energymethods.variational.assembly import LIFT, Part, assemble, condition_rows
from energymethods.variational.bases import Line
from energymethods.variational.functional import Functional
from energymethods.variational.ritz import driven_fields
from energymethods.variational.spaces import Space


@dataclass(frozen=True)
class SineSeries:
    """The field is the sum of `coefficient * shape` as each of `indices` runs from 1 upwards."""

    field: sympy.Expr
    indices: tuple[sympy.Symbol, ...]
    shape: sympy.Expr
    coefficient: sympy.Expr
    derivation: Derivation = field(repr=False)

    @property
    def sum(self) -> sympy.Sum:
        return sympy.Sum(self.coefficient * self.shape, *((n, 1, sympy.oo) for n in self.indices))


def general_term(functional: Functional) -> SineSeries:
    problem, exact, name = (
        functional._problem,
        functional._problem.field,
        functional._problem.namer(),
    )
    loaded = driven_fields(problem)
    if len(loaded) != 1 or not loaded[0].args:
        raise ModelError('a sine series is for one loaded field. Use em.ritz with basis="sine".')
    own, parts = loaded[0], list(map(Part, problem.terms))
    lines = [Line(problem, own, axis) for axis in range(len(own.args))]
    letters = ("n",) if len(lines) == 1 else ("m", "n", "p")[: len(lines)]
    indices = [
        sympy.Symbol(name(letter, f"{letter}_s").name, integer=True, positive=True)
        for letter in letters
    ]
    others = [sympy.Symbol(f"{index}·", integer=True, positive=True) for index in indices]
    symbols = {index.name: index for index in (*indices, *others)}

    def shape_for(numbers: list[sympy.Expr]) -> sympy.Expr:
        return sympy.Mul(*map(_wave, lines, numbers))

    def spaces(numbers: list[sympy.Expr]) -> dict[sympy.Expr, Space]:
        wave = exact(shape_for(numbers))
        return {
            f: Space(problem.domains[f], {}, [{(0,) * len(lines): wave}] * (f == own))
            for f in problem.fields
        }

    def write(value: Exact) -> sympy.Expr:
        return sympy.factor(
            exact.express(value, symbols).replace(
                lambda e: isinstance(e, sympy.sin | sympy.cos),
                lambda e: e.func(sympy.expand(e.args[0])),
            )
        )

    def row(numbers: list[sympy.Expr], trial: list[sympy.Expr]) -> tuple[Exact, Exact]:
        found = assemble(problem, parts, spaces(numbers), spaces(trial))[0]
        return found.get(0, exact.zero), -found.get(LIFT, exact.zero)

    misses = (
        entry
        for rows in condition_rows(problem, spaces(indices))
        for each in rows
        for entry in each.values()
    )
    if any(write(miss) != 0 for miss in misses) or any(
        write(row(indices, [*indices[:n], other, *indices[n + 1 :]])[0]) != 0
        for n, other in enumerate(others)
    ):
        raise ModelError(
            f"the waves that fit the supports of {own} are not orthogonal in this energy, or "
            'miss a condition, so there is no general term. Use em.ritz with basis="sine".'
        )
    stiffness, load = row(indices, indices)
    # A load that is itself one of the waves makes the general integral 0/0 for that wave.
    special = [
        [
            *sorted(
                {
                    int(n.p)
                    for pole in linear_factors(load.denominator(), exact(i))
                    if (n := pole.rational()) and n.q == 1 and n > 0
                }
            ),
            i,
        ]
        for i in indices
    ]
    cases = []
    for numbers in (list(map(sympy.S, each)) for each in product(*special)):
        k, f = row(numbers, numbers)
        cases.append(
            (
                sympy.factor(write(f) / write(k)),
                sympy.And(*(sympy.Eq(i, n) for i, n in zip(indices, numbers, strict=True))),
            )
        )
    coefficient, shape = (
        sympy.Piecewise(*cases),
        shape_for(indices),
    )
    size = name("c_" + "".join(letters))
    energy, least = (
        name(functional._name),
        size**2 * write(stiffness) / 2 - size * coefficient * write(stiffness),
    )
    alone = [definition(f, size * shape if f == own else 0) for f in problem.fields]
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
            (definition(energy, problem.written(), least),),
        ),
        Step(
            "The general term",
            prose("The energy is stationary in {} when:", size),
            (solution(size, coefficient),),
            checks=lambda: [condition(partial(energy, size), 0)],
        ),
    ]
    derivation = functional._framed(
        "A sine series",
        prose("Find the general term of the series for {}.", own),
        steps,
        coefficient,
        {size.name: notation.UNKNOWN},
    )
    return SineSeries(own, tuple(indices), shape, coefficient, derivation)


def _wave(line: Line, number: sympy.Expr) -> sympy.Expr:
    """Return the wave that the conditions at the two ends call for."""
    ends, share = [line.orders_at(line.low), line.orders_at(line.high)], line.share
    if not ends[0] or (0 not in ends[0] and 0 in ends[1]):
        ends, share = ends[::-1], 1 - share
    is_half = ends[1] == {0} or (1 in ends[0] and 1 in ends[1])
    halves = number if is_half else unexpanded(sympy.S.Half, 2 * number - 1)
    angle = sympy.Mul(sympy.pi, line.field.express(share), *sympy.Mul.make_args(halves))
    return (
        1 - sympy.cos(angle, evaluate=False) if 1 in ends[0] else sympy.sin(angle, evaluate=False)
    )
