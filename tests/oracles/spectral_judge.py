"""Puts a spectral `Problem` to the package, and judges what comes back."""

import warnings
from collections import defaultdict
from math import prod

import numpy as np
import sympy
from scipy import linalg

import energymethods as em

from . import spectral
from .refusals import judge_refusal
from .spectral import MINIMUM, NO_ANSWER, SADDLE, UNSURE, VARIABLES, distance, evaluate, real
from .spectral_limits import limits_of_series, limits_of_solve
from .tally import RIGHT, UNJUDGED, WRONG, Outcome


def settled(draw, rng):
    """Return a problem and its solution, drawing again while its very nature is in doubt."""
    while True:
        problem = draw(rng)
        solution = spectral.solve(problem)
        if solution.state != UNSURE:
            return problem, solution


def soften(problem, rng, factors, derivative):
    """Add a negative square, some way below or above its first critical value."""
    unit = spectral.Term((-factors[0] / 2, *factors[1:]), (derivative,) * 2, softens=True)
    problem.terms.append(unit)
    size = (spectral.first_critical(problem) or 2) * rng.choice([0.3, 0.7, 0.95, 1.05, 1.5, 3, 6])
    size = sympy.Rational(f"{size:.2g}")
    problem.terms[-1] = unit._replace(factors=(size * unit.factors[0], *factors[1:]))


def unknown(problem):
    """Return the package's field, and the given shape that multiplies it."""
    variables = [VARIABLES[a] for a in range(len(problem.spans)) if a not in problem.shapes]
    return sympy.Function("w")(*variables), prod(problem.shapes.values())


def statement(problem):
    """Return the arguments of `em.Functional`."""
    w, shape = unknown(problem)
    variables = VARIABLES[: len(problem.spans)]
    integrands = defaultdict(int)
    for term in problem.terms:
        fields = ((shape * w).diff(*zip(variables, d, strict=True)) for d in term.derivatives)
        region = [s if r is None else r for r, s in zip(term.region, problem.spans, strict=False)]
        integrands[tuple(region)] += prod(term.factors) * prod(fields)
    energy = sum(_over(integrand, variables, region) for region, integrand in integrands.items())
    essential = {}
    for held in problem.held:
        if held.stated:
            variable = variables[held.axis]
            key = _over(w.diff(variable, held.derivative), [variable], [held.at])
            essential[key] = sympy.cancel(sympy.S(held.value) / shape)
    return {"expression": energy, "fields": [w], "essential": essential}


def _over(integrand, variables, region):
    limits = []
    for variable, place in zip(variables, region, strict=True):
        if isinstance(place, tuple):
            limits.append((variable, *place))
        else:
            integrand = integrand.subs(variable, place)
    return sympy.Integral(integrand, *limits) if limits else integrand


def functional(problem):
    energy, fields, essential = statement(problem).values()
    return em.Functional(energy, fields=fields, essential=essential)


def judge(name, problem, call, check, lacks=None, grounds=(), is_saddle=False):
    """Return the outcome of `call()`. `lacks` says why there is no answer, if there is none.

    `check(answer)` returns a verdict and a few words. Where there is an answer, a refusal or a
    warning is needless unless one of `grounds` accepts it. If the answer `is_saddle`, a warning
    that says so is true, and the answer is checked as usual.
    """
    refusal = None
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            answer = call()
        except em.EnergyMethodsError as error:
            refusal = error
        except Exception as error:
            detail = f"{error} in {statement(problem)}"
            return Outcome(WRONG, f"{name}: raised {type(error).__name__}", detail)
    for warning in caught:
        if is_saddle and "has no minimum" in str(warning.message):
            continue
        if refusal is None and issubclass(warning.category, em.ModelWarning):
            refusal = warning.message
    if refusal is not None:
        if lacks:
            return Outcome(RIGHT, f"{name}: {lacks}, refused")
        return judge_refusal(name, refusal, grounds)
    verdict, words = (WRONG, f"{lacks}, answered") if lacks else check(answer)
    detail = str(statement(problem)) if verdict == WRONG else ""
    return Outcome(verdict, f"{name}: {words}", detail)


def _lacks(solution):
    return {SADDLE: "no minimum", NO_ANSWER: "no stationary field"}.get(solution.state)


def check_exact(problem, solution, field, energy):
    w, shape = unknown(problem)
    if not field.free_symbols <= w.free_symbols:
        return WRONG, "still symbolic"
    values, energy = evaluate(problem, shape * field), real(energy)
    if np.isnan([*values, energy]).any():
        return WRONG, "not a real number"
    if solution.error > 1e-8:
        return UNJUDGED, "oracle not converged"
    if distance(values, solution.values) > 1e-7:
        return WRONG, "field differs"
    # Only an energy that has settled can judge: a singular end may slow it but not the field.
    tolerance = 1e-7 * abs(solution.energy) + 1e-12
    if solution.energy_error < tolerance / 100 and abs(energy - solution.energy) > tolerance:
        return WRONG, "energy differs"
    return RIGHT, solution.state


def exact(problem, solution, minimum):
    """Judge `minimise()` if a minimum is asked for, and else `vary(...).solve()`."""
    w, _ = unknown(problem)

    def call():
        energy = functional(problem)
        result = energy.minimise() if minimum else em.vary(energy).solve()
        return result[w], result.energy

    lacks = _lacks(solution) if minimum or solution.state == NO_ANSWER else None
    name = ("minimise" if minimum else "solve") + (" Kantorovich" if problem.shapes else "")
    limits = limits_of_solve(problem)
    return judge(name, problem, call, lambda a: check_exact(problem, solution, *a), lacks, limits)


def check_ritz(problem, solution, field, energy, functions, polynomials=None):
    """Judge a Ritz estimate. `polynomials` is their number, if the basis is polynomial."""
    field = sympy.N(field, 50)
    values, energy = evaluate(problem, field), real(energy)
    if np.isnan([*values, energy]).any():
        return WRONG, "not a real number"
    tolerance = 1e-6 * max(abs(energy), abs(solution.energy)) + 1e-12
    if energy < solution.energy - tolerance - 10 * solution.energy_error:
        return WRONG, "energy below the minimum"
    if polynomials and _space_is_defined(problem):
        own = spectral.ritz(problem, polynomials)
        if distance(values, own.values) > 1e-7 or abs(energy - own.energy) > tolerance:
            return WRONG, "differs from the same polynomials"
        return RIGHT, "equals the same polynomials"

    space = spectral.Space(problem, [32] if len(problem.spans) == 1 else [22, 22])
    w = space.fit(field)
    basis = np.array([space.fit(f) for f in functions]).reshape(-1, len(w)).T
    basis /= linalg.norm(basis, axis=0)

    def miss(v):
        return v - space.free @ (space.free.T @ v)

    if linalg.norm(miss(w - space.lift)) > 1e-7 * linalg.norm(w) + 1e-12:
        return WRONG, "misses a condition"
    if abs(space.energy(w) - energy) > tolerance:
        return WRONG, "energy is not that of the field"
    _, sizes, combinations = np.linalg.svd(miss(basis), full_matrices=False)
    tests = basis @ combinations[sizes < 1e-8].T
    residual = tests.T @ (space.stiffness @ w - space.load)
    if residual @ np.linalg.pinv(tests.T @ space.stiffness @ tests) @ residual > tolerance / 100:
        return WRONG, "not the best in its basis"
    if len(functions) >= 3 ** len(problem.spans) and _holds_free_end(problem, space, basis):
        return WRONG, "basis holds a free end"
    return RIGHT, "best in its basis"


def _space_is_defined(problem):
    """The manual leaves open how `terms` counts any but stated, constant conditions at the ends."""
    return all(
        held.stated and held.at in problem.spans[held.axis] and sympy.S(held.value).is_number
        for held in problem.held
    )


def _holds_free_end(problem, space, basis):
    """Tell whether every function vanishes where nothing is held, so that no number converges."""
    held = {(h.axis, h.at, h.derivative) for h in problem.held}
    sizes = [line.count for line in space.lines]
    for axis, line in enumerate(space.lines):
        for end in set(problem.spans[axis]) - set(problem.singular):
            for derivative in range(problem.order):
                traces = np.tensordot(
                    line.row(end, derivative), basis.reshape(*sizes, -1), (0, axis)
                )
                if (axis, end, derivative) not in held and np.abs(traces).max() < 1e-6:
                    return True
    return False


def ritz(problem, solution, basis, terms):
    w, _ = unknown(problem)

    def call():
        result = em.ritz(functional(problem), basis=basis, terms=terms)
        return result[w], result.energy, [function for _, function in result.basis]

    def check(answer):
        return check_ritz(problem, solution, *answer, terms if basis == "polynomial" else None)

    return judge(f"ritz {basis}", problem, call, check, _lacks(solution))


def check_series(problem, solution, term, indices):
    variables = VARIABLES[: len(problem.spans)]
    if not term.free_symbols <= {*variables, *indices}:
        return WRONG, "still symbolic"
    count = 4000 if len(indices) == 1 else 120
    grid = np.meshgrid(*[np.arange(1.0, count + 1)] * len(indices))
    first_half = np.max(grid, axis=0) <= count / 2
    function = sympy.lambdify([*variables, *indices], term, [np, "scipy"])
    points = np.array(np.meshgrid(*problem.points(), indexing="ij"), float)
    with np.errstate(all="ignore"):  # a Piecewise evaluates the branches that it does not take
        terms = [function(*p, *grid) + 0 * grid[0] for p in points.reshape(len(variables), -1).T]
    whole = np.array([t.sum() for t in terms])
    if not np.isfinite(whole).all() or np.abs(whole.imag).max() > 1e-9:
        return WRONG, "not a real number"
    tail = distance(np.array([t[first_half].sum() for t in terms]), whole)
    if solution.error > 2e-3:
        return UNJUDGED, "oracle not converged"
    if distance(whole, solution.values) > 1e-5 + min(10 * tail, 0.02) + 10 * solution.error:
        return WRONG, "sum differs"
    return RIGHT, "sum matches" if solution.state == MINIMUM else "sum matches a saddle"


def suits_series(problem):
    """Tell whether a series is worth asking for: elsewhere it is nearly always refused, slowly."""
    squares = [term for term in problem.terms if len(term.derivatives) == 2]
    uniform = all(prod(t.factors).is_number and set(t.region) == {None} for t in squares)
    places = {(held.axis, held.at) for held in problem.held}
    return uniform and len(places) == len(problem.held) and not any(h.value for h in problem.held)


def series(problem, solution):
    """Judge `sine_series`, which claims a stationary field and not a minimum."""

    def call():
        result = em.sine_series(functional(problem))
        return result.coefficient * result.shape, result.indices

    def check(answer):
        return check_series(problem, solution, *answer)

    lacks = _lacks(solution) if solution.state == NO_ANSWER else None
    limits = limits_of_series(problem)
    return judge("sine_series", problem, call, check, lacks, limits, solution.state == SADDLE)
