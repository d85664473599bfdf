"""Writes flat expressions (see jets.py) as tidy equations in the unknown functions."""

from collections.abc import Sequence

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.unevaluated import integral
from energymethods.variational.problem.by_parts import FAR, IntegrationByParts
from energymethods.variational.problem.jets import Jet
from energymethods.variational.problem.problem import Problem, Term

_MOST_SIMPLIFIED = 150  # operations


class EquationWriter:
    """Writes the expressions of one problem, with limits at jumps, singular ends and infinity."""

    def __init__(self, problem: Problem, parts: IntegrationByParts) -> None:
        self._jets = problem.jets
        self._parts = parts

    def tidy(self, flat: sympy.Expr) -> sympy.Expr:
        jets = list(self._jets.of(flat))
        if jets and not flat.is_polynomial(*jets):
            is_hard = flat.count_ops() > _MOST_SIMPLIFIED or flat.has(AppliedUndef)
            return sympy.factor(flat) if is_hard else sympy.simplify(flat)
        # SymPy cannot collect beside a mixed derivative of a function that is given.
        hidden = {slope: sympy.Dummy() for slope in flat.atoms(sympy.Derivative, sympy.Subs)}
        tidy = sympy.collect(sympy.expand(flat.xreplace(hidden)), jets, sympy.factor)
        return tidy.xreplace({dummy: slope for slope, dummy in hidden.items()})

    def shown(self, flat: sympy.Expr) -> sympy.Expr:
        """Write jets back, with those on each side of a jump in a limit."""
        if self._is_near_singular_end(flat):
            return self._as_limit(flat)
        jets = self._jets.of(flat)
        if flat.has(FAR) or any(
            at is not None and at.has(FAR) for j in jets.values() for at in j.at
        ):
            return self._at_infinity(flat)
        sided = {symbol: self._from_its_side(jet) for symbol, jet in jets.items() if jet.side}
        return self._jets.restored(flat.xreplace(sided))

    def _is_near_singular_end(self, flat: sympy.Expr) -> bool:
        return bool(self._parts.singular) and flat.has(self._parts.small)

    def _from_its_side(self, jet: Jet) -> sympy.Expr:
        axis, variable, at = next(
            (axis, variable, at)
            for axis, (variable, at) in enumerate(zip(jet.field.args, jet.at, strict=True))
            if at is not None and self._parts.is_inside(Jet.of(jet.field).moved(variable, at))
        )
        return sympy.Limit(_freed(jet, axis).written(), variable, at, "-" if jet.side < 0 else "+")

    def _as_limit(self, flat: sympy.Expr) -> sympy.Expr:
        """Write what is taken just inside a singular end as a limit."""
        small = self._parts.small
        freed = {}
        for symbol, jet in self._jets.of(flat).items():
            for axis, at in enumerate(jet.at):
                if at is not None and at.has(small):
                    variable = jet.field.args[axis]
                    place = at.subs(small, 0)
                    side = at.diff(small)
                    freed[symbol] = self._jets.symbol(_freed(jet, axis))
        inner = self.tidy(flat.xreplace(freed | {small: side * (variable - place)}))
        return sympy.Limit(self.shown(inner), variable, place, "+" if side > 0 else "-")

    def _at_infinity(self, flat: sympy.Expr) -> sympy.Expr:
        variable, *_ = self._parts.problem.variables.values()
        side = 1
        freed = {}
        for symbol, jet in self._jets.of(flat).items():
            for axis, at in enumerate(jet.at):
                if at is not None and at.has(FAR):
                    variable = jet.field.args[axis]
                    side = at / FAR
                    freed[symbol] = self._jets.symbol(_freed(jet, axis))
        inner = self.tidy(flat.xreplace(freed | {FAR: side * variable}))
        return sympy.Limit(self.shown(inner), variable, side * sympy.oo)

    def equation(self, terms: Sequence[Term]) -> tuple[int, sympy.Eq]:
        """Set a sum of terms to zero. Return a sign and the equation, such that the sign times
        (left - right) is that sum.
        """
        flat = self.tidy(sympy.Add(*(term.density for term in terms if not term.limits)))
        integrals = (integral(self.tidy(t.density), *t.limits) for t in terms if t.limits)
        whole = sympy.Add(flat, *integrals)
        left = sympy.Add(*(part for part in sympy.Add.make_args(whole) if self._jets.of(part)))
        if self._is_near_singular_end(left - whole):
            left = whole
        sign = self._leading_sign(flat)
        sides = self.shown(sign * left), self.shown(sign * (left - whole))
        return sign, sympy.Eq(*sides, evaluate=False)

    def _leading_sign(self, flat: sympy.Expr) -> int:
        """Return the sign with which the highest derivative looks positive. Either one is right."""
        jets = self._jets.of(flat)
        if not jets:
            return 1
        size = flat.diff(
            max(jets, key=lambda symbol: (sum(jets[symbol].orders), jets[symbol].side))
        )
        given = (*size.free_symbols, *size.atoms(AppliedUndef, sympy.Derivative, sympy.Subs))
        return -1 if size.xreplace(dict.fromkeys(given, sympy.Rational(3, 10))).is_negative else 1


def _freed(jet: Jet, axis: int) -> Jet:
    return jet._replace(at=(*jet.at[:axis], None, *jet.at[axis + 1 :]))
