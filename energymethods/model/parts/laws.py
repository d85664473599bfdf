"""Nonlinear elastic laws, with their inverses and their energies."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from itertools import combinations, pairwise, product

import sympy

from energymethods.algebra.attempts import attempted
from energymethods.algebra.field import SymbolicField
from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.numeric.sampling import draw_values
from energymethods.algebra.parsing.values import Value, expression
from energymethods.algebra.signs.order import Undecided
from energymethods.algebra.solvers.nonlinear import IN_PIECES
from energymethods.algebra.units.quantities import holds_unit, provisional
from energymethods.errors import AssumptionError, ModelError, NoClosedFormError, excerpt
from energymethods.keywords import methods_check_keywords

_SMALL = sympy.Rational(1, 7000)  # a strain or a force that every law holds for
_INVERSES = {sympy.tanh: sympy.atanh, sympy.sinh: sympy.asinh}  # SymPy would write logarithms


class NoInverse(NoClosedFormError):
    """A law was given the other way round from how a method needs it."""


@methods_check_keywords
@dataclass(frozen=True, init=False)
class Law:
    """A force-strain law or its inverse, to give in place of `EA`, `EI` or a spring's stiffness.

    The law is mirrored for compression, unless it has a break at or below zero. It must start from
    zero, and holds for as long as it does not fall.

    Parameters
    ----------
    force, strain
        The force in terms of the strain `e`, or the strain in terms of the force `N`. For bending
        these are the moment and the curvature, and for a spring its force and its extension.
    variable
        Another symbol for `e` or `N`.

    Raises
    ------
    ModelError
        If the formula does not hold its variable.

    Examples
    --------
    >>> Law(force="K*e^(1/n)").force
    K*e**(1/n)
    """

    force: sympy.Expr | None
    strain: sympy.Expr | None
    variable: str
    _typed: object = field(default=None, compare=False, repr=False)  # if it holds quantities

    def __init__(
        self,
        *,
        force: Value | None = None,
        strain: Value | None = None,
        variable: Value | None = None,
    ) -> None:
        if (force is None) == (strain is None):
            raise ModelError(
                "A Law takes either a force or a strain, but not both.",
                advice='Write it as in `em.Law(force="K*e^3")`.',
            )
        typed = strain if force is None else force
        given = provisional(typed, positive=False)
        object.__setattr__(self, "_typed", typed if holds_unit(typed) else None)
        symbol = expression(variable or ("N" if force is None else "e"))
        if not symbol.is_Symbol or name_of(symbol) not in names_in(given):
            raise ModelError(
                f"The law {excerpt(given)} does not hold its variable {excerpt(symbol)}.",
                advice=f"Write the law in {excerpt(symbol)}, or name your own variable with "
                "`variable=`.",
            )
        object.__setattr__(self, "force", None if force is None else given)
        object.__setattr__(self, "strain", given if force is None else None)
        object.__setattr__(self, "variable", name_of(symbol))

    @property
    def formula(self) -> sympy.Expr:
        """Whichever of `force` and `strain` was given."""
        return self.strain if self.force is None else self.force

    def with_values(self, values: dict[str, sympy.Expr]) -> Law:
        """Return the law with values in place of some of its constants."""
        constants = {name: value for name, value in values.items() if name != self.variable}
        return self._of(substituted(self.formula, constants))

    def measured_by(self, read: Callable[[object, None], sympy.Expr]) -> Law:
        """Return the law in the units of a model."""
        return self if self._typed is None else self._of(read(self._typed, None))

    def _of(self, formula: sympy.Expr) -> Law:
        if self.force is None:
            return Law(strain=formula, variable=self.variable)
        return Law(force=formula, variable=self.variable)

    @cached_property
    def in_compression(self) -> Law | None:
        """The law between the sizes of force and strain in compression; None if it goes slack."""
        size = sympy.Symbol(self.variable, positive=True)
        twins = {name: sympy.Symbol(name, positive=True) for name in names_in(self.formula)}
        if not _breaks_at_or_below_zero(self.formula, twins, size):
            return self
        sizes = _negated(substituted(self.formula, twins | {self.variable: -size}))
        start = _sign_near_zero(sizes, self.variable)
        if start == 0:
            return None
        # What is even or not real below zero was only ever meant for tension.
        return self._of(self._in_own_symbols(sizes)) if start > 0 else self

    def force_at(self, strain: Value) -> sympy.Expr:
        """Return the force at a positive strain. If the law must be inverted, that may fail."""
        return self._either(self.force is not None, expression(strain, positive=True))

    def strain_at(self, force: Value) -> sympy.Expr:
        """Return the strain at a positive force. If the law must be inverted, that may fail."""
        return self._either(self.force is None, expression(force, positive=True))

    @property
    def strain_energy(self) -> sympy.Expr:
        """The area under the law, per unit length, in the law's own variable."""
        return self._energies[self.force is None]

    @property
    def complementary_energy(self) -> sympy.Expr:
        """The area beside the law, which makes up the product of force and strain."""
        return self._energies[self.force is not None]

    @cached_property
    def _positive(self) -> tuple[sympy.Expr, sympy.Symbol]:
        twins = {name: sympy.Symbol(name, positive=True) for name in names_in(self.formula)}
        return substituted(self.formula, twins), twins[self.variable]

    def _in_own_symbols(self, value: sympy.Expr) -> sympy.Expr:
        own = (s for s in self.formula.free_symbols if s != sympy.Symbol(s.name, real=True))
        return substituted(value, {name_of(symbol): symbol for symbol in own})

    @cached_property
    def _energies(self) -> tuple[sympy.Expr, sympy.Expr]:
        formula, variable = self._positive
        area = area_under(formula, variable)
        return self._in_own_symbols(area), self._in_own_symbols(_tidy(formula * variable - area))

    def _either(self, is_given: bool, value: sympy.Expr) -> sympy.Expr:
        """Evaluate the formula if it `is_given` this way round, and else its inverse."""
        formula, variable = self._positive
        function = formula if is_given else self._inverse
        return substituted(self._in_own_symbols(function), {variable.name: value})

    @cached_property
    def _inverse(self) -> sympy.Expr:
        """The inverse function, in the same variable."""
        found = _inverse_of(*self._positive)
        if found is None:
            raise NoInverse(f"The law {excerpt(self.formula)} has no inverse in closed form.")
        return found


def _sign_near_zero(formula: sympy.Expr, variable: str) -> int:
    """Return the sign of a law just above zero, or -1 if it is not real there."""
    field = SymbolicField(positive=names_in(formula))
    field.infinitesimal(variable)
    try:
        sign = field.order.sign(field(formula))
    except Undecided:
        sign = None
    except ModelError:
        return -1
    if sign is not None:
        return sign
    # No proof was found. Constants of very different sizes must then at least agree.
    constants = sorted(names_in(formula) - {variable})
    signs = set()
    for powers in product((-1, 0, 1), repeat=min(len(constants), 5)):
        values = draw_values(constants, [])
        values |= {
            n: values[n] * sympy.Integer(8) ** p for n, p in zip(constants, powers, strict=False)
        }
        start = Evaluator(values | {variable: _SMALL**3})(formula)
        signs.add(1 if start > 0 else 0 if start == 0 else -1)
    if len(signs) > 1:
        raise AssumptionError(
            f"In compression the law is {excerpt(formula)}, whose sign depends on its constants.",
            advice="Give the constants numbers, or write the law with one positive constant in "
            "their place.",
        )
    return signs.pop()


def typed_with_units(law: Law) -> object:
    """Return a law's formula as it was typed if that holds quantities, and otherwise None."""
    return law._typed


def _breaks_at_or_below_zero(
    formula: sympy.Expr, twins: dict[str, sympy.Symbol], size: sympy.Symbol
) -> bool:
    """Tell whether a law has a kink or a jump at zero or below, and so describes compression
    itself.
    """
    gaps = [relation.lhs - relation.rhs for relation in formula.atoms(sympy.Rel)]
    gaps += [part.args[0] for part in formula.atoms(sympy.Abs, sympy.sign)]
    for part in formula.atoms(sympy.Min, sympy.Max):
        gaps += [first - second for first, second in combinations(part.args, 2)]
    for gap in (substituted(gap, twins | {size.name: -size}) for gap in gaps):
        places = [0] if gap.subs(size, 0) == 0 else attempted(partial(sympy.solve, gap, size), [])
        if gap.has(size) and any(sympy.S(place).is_nonnegative for place in places):
            return True
    return False


def _negated(formula: sympy.Expr) -> sympy.Expr:
    """Return minus a formula, with the sign inside its pieces, and those in rising order."""
    factor, rest = formula.as_independent(*IN_PIECES, as_Add=False)
    if isinstance(rest, sympy.Min | sympy.Max):
        opposite = sympy.Max if isinstance(rest, sympy.Min) else sympy.Min
        return factor * opposite(*map(_negated, rest.args))
    if not isinstance(rest, sympy.Piecewise):
        return -formula
    pieces = [-piece for piece, _ in rest.args]
    bounds = [holds for _, holds in rest.args]
    if all(holds.is_Relational and holds.gts.is_Symbol for holds in bounds[:-1]):
        pieces = pieces[::-1]
        bounds = [*(~holds for holds in bounds[-2::-1]), sympy.true]
    return factor * sympy.Piecewise(*zip(pieces, bounds, strict=True))


def _inverse_of(formula: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr | None:
    """Invert the branch that rises from zero, or each piece of a law in pieces."""

    factor, rest = sympy.expand_power_base(formula).as_independent(variable, as_Add=False)
    base, power = sympy.powsimp(rest).as_base_exp()
    if base == variable and not power.has(variable):
        return (variable / factor) ** (1 / power)
    if type(rest) in _INVERSES and (inner := _inverse_of(rest.args[0], variable)) is not None:
        return inner.subs(variable, _INVERSES[type(rest)](variable / factor))
    if isinstance(rest, sympy.Min | sympy.Max):
        pieces = [_inverse_of(factor * piece, variable) for piece in rest.args]
        opposite = sympy.Max if isinstance(rest, sympy.Min) else sympy.Min
        return None if None in pieces else opposite(*pieces)
    if isinstance(rest, sympy.Piecewise):
        return _inverse_by_pieces([(factor * piece, up_to) for piece, up_to in rest.args], variable)
    if formula.has(*IN_PIECES, sympy.Abs, sympy.sign):
        return None
    other = sympy.Dummy(positive=True)
    values = draw_values(names_in(formula), [])
    at = Evaluator(values | {variable.name: _SMALL})
    root: sympy.Expr
    for root in attempted(
        lambda: sympy.solve(formula - other, variable, check=False, quartics=False),
        [],
    ):
        if not root.has(sympy.I, sympy.LambertW) and at.agree(root.subs(other, formula), variable):
            return root.subs(other, variable)
    return None


def _inverse_by_pieces(
    pieces: list[tuple[sympy.Expr, sympy.Basic]], variable: sympy.Symbol
) -> sympy.Expr | None:
    """Each piece but the last must hold up to a value of the variable, and meet the next there."""
    found = []
    for (piece, up_to), (following, _) in pairwise(pieces):
        if getattr(up_to, "lts", None) != variable or up_to.gts.has(variable):
            return None
        if sympy.simplify((piece - following).subs(variable, up_to.gts)) != 0:
            return None
        found.append((_inverse_of(piece, variable), variable < piece.subs(variable, up_to.gts)))
    found.append((_inverse_of(pieces[-1][0], variable), True))
    is_whole = pieces[-1][1] is sympy.true and all(piece is not None for piece, _ in found)
    return sympy.Piecewise(*found) if is_whole else None


@lru_cache(maxsize=64)
def area_under(function: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
    """Integrate from zero. What has no closed form stays an integral."""

    along = sympy.Symbol("t" if "t" not in names_in(function) else "tau_0", positive=True)
    whole = sympy.Integral(function.subs(variable, along), (along, 0, variable))
    at = Evaluator(draw_values(names_in(function), []) | {variable.name: _SMALL})

    def integrated() -> sympy.Expr:
        found = whole.doit(conds="none")
        if found.has(sympy.I):  # SymPy took logarithms of what is negative here
            negative = (part for part in found.atoms(sympy.log) if at(part.args[0]) < 0)
            real = {part: sympy.log(-part.args[0]) + sympy.I * sympy.pi for part in negative}
            found = sympy.expand(found.xreplace(real))
        return whole if found.has(sympy.I) or not at.agree(found, whole) else _tidy(found)

    return attempted(integrated, whole)


def _tidy(value: sympy.Expr) -> sympy.Expr:
    return min(sympy.powsimp(sympy.factor(value)), sympy.expand(value), key=sympy.count_ops)
