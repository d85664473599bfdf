"""Solves the equations that a theorem sets up for a structure with nonlinear laws.

The energy is convex, so the solution is unique. One at sample values shows which piece of each law
and which root of each equation is meant. The closed form then carries that choice as conditions,
and is tested over a wide sweep of the symbols.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.field import SymbolicField
from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.solvers.nonlinear import (
    Roots,
    closed_roots,
    is_settled,
    numeric_roots,
    tidied,
)
from energymethods.errors import (
    ConvergenceError,
    EnergyMethodsError,
    ModelError,
    NoClosedFormError,
    excerpt,
    listing,
)
from energymethods.mechanics.nonlinear import law_limits
from energymethods.mechanics.nonlinear.responses import NonlinearParts, Signs
from energymethods.mechanics.questions.task import Task
from energymethods.model.parts.laws import Law
from energymethods.model.variants.samples import swept_values, varied_values

Numbers: TypeAlias = dict[str, sympy.Expr]
Equation: TypeAlias = Callable[[Exact, Signs], sympy.Expr]
"""What must vanish for each unknown."""


class UnsolvedEquations(NoClosedFormError):
    """A method came as far as its governing equations."""


class NonlinearState(NamedTuple):
    """The `roots` of the governing `equations`, with the conditions under which they are valid."""

    equations: list[sympy.Expr]
    roots: Roots
    signs: Signs
    unproved: list[sympy.Rel]  # the signs that the symbols do not guarantee
    limits: list[sympy.Rel]  # which keep every part on its law
    numbers: Numbers | None  # for the symbols, if a numeric solution will do
    is_rounded: bool = False

    @property
    def digits(self) -> int:
        return 7 if any(each.has(sympy.Integral) for each in self.equations) else 10

    def needs_numbers(self, formula: sympy.Expr) -> bool:
        return self.is_rounded or formula.xreplace(self.roots).has(sympy.Integral)

    def value_of(self, formula: sympy.Expr, what: object) -> sympy.Expr:
        value = formula.xreplace(self.roots)
        is_numeric = self.needs_numbers(formula)
        return self.guarded(self._in_numbers(value, what) if is_numeric else tidied(value))

    def guarded(self, value: sympy.Expr) -> sympy.Expr:
        """Attach to a value the conditions without which it could give a wrong number."""
        carried = [*self.unproved, *(c for c in self.limits if _is_real_beyond(value, c))]
        return sympy.Piecewise((value, sympy.And(*carried))) if carried else value

    def _in_numbers(self, value: sympy.Expr, what: object) -> sympy.Expr:
        numeric = substituted(value, self.numbers or {})
        if self.numbers is None or (numeric.free_symbols and numeric.has(sympy.Integral)):
            raise NoClosedFormError(
                f"{what} is {excerpt(value, 300)}, which has no closed form.",
                advice="Give every symbol a number with `values=`, and ask for the answer at one "
                "position.",
            )
        if numeric.free_symbols:
            return numeric.evalf(self.digits)
        return sympy.Float(Evaluator({})(numeric).str(20, radius=False), self.digits)


class GoverningEquations:
    """The equations for some unknowns. `equation` gives what must vanish for each unknown.

    `ties` are the equations for forces that rigid members share, which store no energy.
    """

    def __init__(
        self,
        task: Task,
        responses: NonlinearParts,
        unknowns: Sequence[Exact],
        equation: Equation,
        ties: Sequence[Exact] = (),
    ) -> None:
        self._task = task
        self._responses = responses
        self._equation = equation
        self._unknowns = unknowns
        self._ties = [task.unknowns.plain(tie) for tie in ties]

    def _equations(self, signs: Signs) -> list[sympy.Expr]:
        found = [self._equation(unknown, signs) for unknown in self._unknowns]
        ties = self._ties[:]
        if ties and found.count(sympy.S.Zero) != len(ties):
            raise ModelError(
                "Rigid members share a force with nonlinear members.",
                advice="Give every beam its `EA=`.",
            )
        return [ties.pop(0) if each == 0 and ties else each for each in found]

    def solve(self, numbers: Numbers | None) -> NonlinearState:
        """Return a closed form; or decimals, if there is none and `numbers` are given."""
        responses = self._responses
        structure = self._task.structure
        values, sample, at = self._sample_state(numbers)
        signs = law_limits.signs_at(responses, at)
        idle = [a for n, a in law_limits.open_arguments(responses).items() if not signs.known[n]]
        equations = self._equations(signs)
        if (roots := closed_roots([*equations, *idle], sample, values)) is not None:
            unproved = law_limits.unproved_signs(responses, signs, roots)
            limits = law_limits.within_laws(responses, signs, roots, at)
            sweep = swept_values(structure, values) if roots else ()
            if _holds_throughout(roots, [*equations, *idle], unproved + limits, sweep):
                return NonlinearState(equations, roots, signs, unproved, limits, numbers)
        equations = self._equations(Signs())
        has_ends = any(curve.has_end for curve in responses.curves.values())
        is_numeric = numbers is not None or not structure.symbols
        if is_numeric and has_ends and not is_settled(equations, list(sample), at):
            raise ConvergenceError(
                "These loads are the most that the material laws can bear, so the "
                "displacements have no single value.",
                advice="Lower the loads.",
            )
        if numbers is None:
            raise UnsolvedEquations(
                "The governing equations have no closed form that can be found: "
                f"{listing((f'{excerpt(each, 300)} = 0' for each in equations), 4)}.",
                advice="Give every symbol a number with `values=`, or use "
                "`em.fem.solve(structure, values)`.",
            )
        state = NonlinearState(equations, {}, Signs(), [], [], numbers, is_rounded=True)
        rounded = {unknown: sympy.Float(size, state.digits + 2) for unknown, size in sample.items()}
        return state._replace(roots=rounded)

    def _sample_state(
        self, numbers: Numbers | None
    ) -> tuple[Numbers, dict[sympy.Symbol, float], Evaluator]:
        """Return values at which the laws bear the loads, the unknowns there, and both as one."""
        unknowns = list(map(self._task.unknowns, self._unknowns))
        equations = self._equations(Signs(is_continued=True))
        refusals = []
        for drawn in varied_values(self._task.structure) if numbers is None else [numbers]:
            values = self._with_position(drawn)
            try:
                sizes = numeric_roots(equations, unknowns, values) if unknowns else []
            except ConvergenceError as error:
                refusals.append(error)
                continue
            sample = dict(zip(unknowns, sizes, strict=True))
            at = Evaluator(values | {name_of(u): sympy.Rational(v) for u, v in sample.items()})
            part = law_limits.overstrained(self._responses, at)
            if part is None or not isinstance(part.rigidity, Law):
                return values, sample, at
            refusals.append(
                ConvergenceError(
                    f"These loads take {part.label} past the end of its law "
                    f"{excerpt(part.rigidity.formula)}, or to within a millionth of that end.",
                    advice="Lower the loads. For a bar that goes slack, give a plain EA and "
                    '`only="tension"`.',
                )
            )
        raise refusals[-1]

    def _with_position(self, values: Numbers) -> Numbers:
        """Give a small value to each symbol that only the question's position holds."""
        free = names_in(*self._task.sought.symbols.values()) - values.keys()
        least = min(map(abs, values.values()), default=sympy.S.One)
        return values | dict.fromkeys(free, least / 1000)


def _is_real_beyond(result: sympy.Expr, limit: sympy.Rel) -> bool:
    """Tell whether a closed form might give a plausible number where it no longer holds.

    It cannot, if it is proved to hold a root, a logarithm or an inverse that is not real there.
    """
    needs = [p.base for p in result.atoms(sympy.Pow) if p.exp.is_Rational and not p.exp.is_Integer]
    needs += [part.args[0] for part in result.atoms(sympy.log)]
    needs += [1 - part.args[0] ** 2 for part in result.atoms(sympy.atanh, sympy.asin, sympy.acos)]
    symbols = {name_of(symbol): symbol for symbol in result.free_symbols | limit.free_symbols}
    field = SymbolicField(symbols, (name for name, each in symbols.items() if each.is_positive))
    with suppress(EnergyMethodsError):
        field.order.take_positive(field(limit.lts - limit.gts))
        return not any(field.order.sign(field(positive)) == -1 for positive in needs)
    return True


def _holds_throughout(
    roots: Roots, equations: list[sympy.Expr], conditions: list[sympy.Rel], sweep: Iterable[Numbers]
) -> bool:
    """Test a closed form over a sweep of the symbols.

    A root found by squaring may be a false one.
    """
    at = Evaluator({})
    for values in sweep:
        at.point = {name: at(value) for name, value in values.items()}
        at.point |= {name_of(unknown): at(root) for unknown, root in roots.items()}
        if all(map(at, conditions)) and not all(at.agree(e, sympy.S.Zero) for e in equations):
            return False
    return True
