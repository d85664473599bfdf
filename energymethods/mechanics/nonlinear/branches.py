"""The branches of a load path that have a closed form, with their stability and limit points.

A branch is followed along the displacement that was asked for. Where it snaps back, the load is no
function of that one, and another displacement serves as the parameter.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import sympy

from energymethods.algebra.attempts import attempted
from energymethods.algebra.solvers.nonlinear import Roots, in_its_radical, tidied
from energymethods.errors import AssumptionError, NoClosedFormError, excerpt, listing
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
from energymethods.mechanics.nonlinear.turning_points import turning_points
from energymethods.mechanics.symbols import loads_as_declared


class LimitPoint(NamedTuple):
    displacement: sympy.Expr
    load: sympy.Expr


@dataclass(frozen=True)
class Branch:
    """States of equilibrium: the `load` and the other `displacements`, in terms of `parameter`.

    `stable` is the condition under which the potential energy is a minimum, at constant load.
    """

    load: sympy.Expr
    displacements: Mapping[sympy.Symbol, sympy.Expr]
    stable: sympy.Basic
    limit_points: tuple[LimitPoint, ...] | None  # None where they cannot be given
    parameter: sympy.Symbol


class Path(NamedTuple):
    """A branch, and the working behind it."""

    branch: Branch
    minors: list[sympy.Expr]  # of the second derivatives of the energy
    turns: list[sympy.Expr]  # the parameter at each limit point
    refusal: AssumptionError | NoClosedFormError | None  # why there are no limit points to give


def paths_of(truss: LargeDisplacementTruss, residuals: Sequence[sympy.Expr]) -> list[Path]:
    """Solve the equations of equilibrium, one for each unknown. The unloaded state's is first."""
    loaded = next(n for n, residual in enumerate(residuals) if residual.has(truss.load))
    load = -residuals[loaded].subs(truss.load, 0) / residuals[loaded].diff(truss.load)
    rest = {
        unknown: residual.xreplace({truss.load: load})
        for n, (unknown, residual) in enumerate(zip(truss.unknowns, residuals, strict=True))
        if n != loaded
    }
    for parameter in truss.unknowns:
        if found := list(_solutions(truss, rest, parameter)):
            return [_path(truss, parameter, tidied(on_branch(load, r)), r) for r in found]
    raise NoClosedFormError(
        "The equations of equilibrium have no closed form that can be found: "
        f"{listing((f'{excerpt(each, 200)} = 0' for each in residuals), 3)}.",
        advice="The result has them as `.equations`. To follow the path in numbers, use "
        "`em.fem.solve(structure, values, large_displacements=True)` with `control=`.",
    )


def _solutions(
    truss: LargeDisplacementTruss,
    residuals: dict[sympy.Symbol, sympy.Expr],
    parameter: sympy.Symbol,
) -> Iterator[Roots]:
    """Yield the other unknowns in terms of one, if that gives the branch from the origin."""
    others = [unknown for unknown in truss.unknowns if unknown != parameter]
    first = _by_symmetry_and_elimination(residuals, others)
    equations = list(residuals.values())
    found = []
    if equations and all(equation.is_polynomial(*others) for equation in equations):
        solve = partial(sympy.solve, dict=True, check=False, cubics=False, quartics=False)
        solutions = attempted(lambda: solve(equations, others), list[Roots]())
        found = [each for each in solutions if len(each) == len(others) and _is_plain(each)]
    if first is None:
        first = next((r for r in found if all(v.subs(parameter, 0) == 0 for v in r.values())), None)
    if first is not None:
        yield first
        for roots in found:
            if any(tidied(roots[unknown] - first[unknown]) != 0 for unknown in others):
                yield roots


def _by_symmetry_and_elimination(
    residuals: dict[sympy.Symbol, sympy.Expr], unknowns: list[sympy.Symbol]
) -> Roots | None:
    """Keep at zero what nothing pushes aside, and solve for the rest one linear step at a time."""
    idle = [unknown for unknown in unknowns if unknown in residuals]
    while True:
        found: Roots = dict.fromkeys(idle, sympy.S.Zero)
        pushed = [unknown for unknown in idle if tidied(residuals[unknown].xreplace(found)) != 0]
        if not pushed:
            break
        idle = [unknown for unknown in idle if unknown not in pushed]
    pending = [residual for unknown, residual in residuals.items() if unknown not in idle]
    while left := [unknown for unknown in unknowns if unknown not in found]:
        pending = [equation.xreplace(found) for equation in pending]
        slopes = ((e, unknown, sympy.expand(e.diff(unknown))) for e in pending for unknown in left)
        linear = (each for each in slopes if each[2] != 0 and not each[2].has(*left))
        step = min(linear, key=lambda each: sympy.count_ops(each[2]), default=None)
        if step is None:
            return None
        equation, unknown, slope = step
        pending.remove(equation)
        value = {unknown: -equation.xreplace({unknown: sympy.S.Zero}) / slope}
        found = {other: known.xreplace(value) for other, known in found.items()} | value
    return {unknown: tidied(found[unknown]) for unknown in unknowns}


def _is_plain(roots: Roots) -> bool:
    """Cardano's formula passes through complex numbers, and jumps from branch to branch."""
    powers = (power for value in roots.values() for power in value.atoms(sympy.Pow))
    has_cube_roots = any(power.exp.is_Rational and power.exp.q > 2 for power in powers)
    return not has_cube_roots and not any(
        value.has(sympy.I, sympy.CRootOf) for value in roots.values()
    )


def _path(
    truss: LargeDisplacementTruss, parameter: sympy.Symbol, load: sympy.Expr, roots: Roots
) -> Path:
    minors = _minors(truss, parameter, roots)
    asked = roots.get(truss.unknowns[0], parameter)
    turns = []
    points = None
    refusal = None
    try:
        turns = _turns(truss, load, parameter)
    except (AssumptionError, NoClosedFormError) as error:
        refusal = error
    else:
        if asked.diff(parameter).subs(parameter, 0).is_negative:
            turns.reverse()
        points = tuple(
            LimitPoint(tidied(asked.subs(parameter, turn)), tidied(load.subs(parameter, turn)))
            for turn in turns
        )
    stable = sympy.And(*(minor > 0 for minor in minors))
    return Path(Branch(load, roots, stable, points, parameter), minors, turns, refusal)


def _turns(
    truss: LargeDisplacementTruss, value: sympy.Expr, parameter: sympy.Symbol
) -> list[sympy.Expr]:
    field = truss.assembly.field
    with loads_as_declared(field):
        slope = on_branch(value.diff(parameter), {})
        return turning_points(slope, parameter, field, truss.bars[0].length)


def in_terms_of_the_displacement(truss: LargeDisplacementTruss, branch: Branch) -> Branch:
    """Write a branch in the displacement that was asked for, if that never turns back."""
    asked = truss.unknowns[0]
    parameter = branch.parameter
    if parameter == asked:
        return branch
    value = branch.displacements[asked]
    if not value.is_polynomial(parameter) or sympy.degree(value, parameter) > 3:
        return branch
    try:
        if _turns(truss, value, parameter):
            return branch
    except (AssumptionError, NoClosedFormError):
        return branch
    roots: list[sympy.Expr] = attempted(
        lambda: sympy.solve(value - asked, parameter, check=False), []
    )
    real = [{parameter: _with_real_roots(root)} for root in roots if not root.has(sympy.I)]
    if len(real) != 1:
        return branch
    others = {u: v.xreplace(real[0]) for u, v in branch.displacements.items() if u != asked}
    load = branch.load.xreplace(real[0])
    stable = branch.stable.xreplace(real[0])
    return Branch(load, real[0] | others, stable, branch.limit_points, asked)


def _with_real_roots(value: sympy.Expr) -> sympy.Expr:
    """Take each cube root as the real one. SymPy's is complex where its base is negative."""
    return value.replace(
        lambda part: part.is_Pow and part.exp.is_Rational and part.exp.q == 3,
        lambda part: (sympy.sign(part.base) * sympy.cbrt(abs(part.base))) ** part.exp.p,
    )


def _minors(
    truss: LargeDisplacementTruss, parameter: sympy.Symbol, roots: Roots
) -> list[sympy.Expr]:
    """Return the leading minors of the Hessian of the energy. A state is stable if all are
    positive.
    """

    def plain(entry: sympy.Expr) -> sympy.Expr:
        found = in_its_radical(entry, parameter)
        return found[0].subs(found[1], sympy.sqrt(found[2])) if found else tidied(entry)

    second = on_branch(sympy.hessian(truss.strain_energy, truss.unknowns), roots).applyfunc(plain)
    if second.is_diagonal():
        return list(second.diagonal())
    sizes = range(1, len(truss.unknowns) + 1)
    return [tidied(second[:size, :size].det(method="berkowitz")) for size in sizes]


def on_branch(value: sympy.Expr, roots: Roots) -> sympy.Expr:
    """A mirrored law has no jump, so the sign of a strain at exactly zero does not count."""

    def sign(strain: sympy.Expr) -> sympy.Expr:
        if strain.is_nonnegative or strain.is_nonpositive:
            return sympy.S.One if strain.is_nonnegative else sympy.S.NegativeOne
        return sympy.sign(strain)

    smooth = value.replace(sympy.DiracDelta, lambda *_: 0)
    return smooth.xreplace(roots).replace(sympy.sign, sign)
