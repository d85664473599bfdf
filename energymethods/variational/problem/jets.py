"""Replaces the values and derivatives of unknown functions by plain symbols, and puts them back.

A "field" is an unknown function, such as w(x). A "jet" is one value or derivative of a field, such
as w(x), w''(x) or w'(L). The calculus of variations treats these as independent variables, so each
gets a symbol of its own, and the partial derivative of an integrand by w'' is then an ordinary
derivative. An expression in those symbols is called "flat".

SymPy writes one jet in several ways, with Derivative, Subs or Limit. `Jets.flat` reads them all.
"""

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of
from energymethods.errors import ModelError, excerpt


class Jet(NamedTuple):
    """A value or derivative of a field. For each variable, `orders` says how often the field is
    differentiated, and `at` gives the place where it is evaluated, or None.
    """

    field: sympy.Expr  # such as w(x); a plain symbol is a field of no variables
    orders: tuple[int, ...]
    at: tuple[sympy.Expr | None, ...]
    side: int = 0  # at a jump: -1 just before it, and +1 just after it

    @staticmethod
    def of(field: sympy.Expr) -> "Jet":
        return Jet(field, (0,) * len(field.args), (None,) * len(field.args))

    @property
    def free(self) -> list[sympy.Symbol]:
        """The variables that the jet still depends on."""
        return [v for v, at in zip(self.field.args, self.at, strict=True) if at is None]

    def raised(self, variable: sympy.Symbol, count: int = 1) -> "Jet":
        """Return the jet differentiated `count` more times."""
        pairs = zip(self.field.args, self.orders, strict=True)
        return self._replace(orders=tuple(n + count * (v == variable) for v, n in pairs))

    def moved(self, variable: sympy.Symbol, place: sympy.Expr, side: int = 0) -> "Jet":
        """Return the jet evaluated where one variable takes a value."""
        if variable not in self.free:
            return self
        pairs = zip(self.field.args, self.at, strict=True)
        return self._replace(
            at=tuple(place if v == variable else at for v, at in pairs), side=side or self.side
        )

    def written(self) -> sympy.Expr:
        variables = self.field.args
        places = {v: at for v, at in zip(variables, self.at, strict=True) if at is not None}
        counts = [(v, n) for v, n in zip(variables, self.orders, strict=True) if n]
        if not counts:
            return self.field.xreplace(places)
        slope = sympy.Derivative(self.field, *counts)
        return sympy.Subs(slope, tuple(places), tuple(places.values())) if places else slope


def covers(held: Jet, jet: Jet) -> bool:
    """Tell whether prescribing one jet also prescribes another. For example, fixing w along an edge
    fixes its slope along that edge.
    """
    axes = zip(held.at, held.orders, jet.at, jet.orders, strict=False)
    return held.field == jet.field and all(
        n >= order if at is None else (at, order) == (place, n) for at, order, place, n in axes
    )


class Jets:
    """Swaps the jets of some fields for plain symbols, and back."""

    def __init__(self, fields: Iterable[sympy.Expr]) -> None:
        self._fields = {name_of(field.name): field for field in fields}
        self._symbols: dict[Jet, sympy.Symbol] = {}
        self._jets: dict[sympy.Symbol, Jet] = {}

    def symbol(self, jet: Jet) -> sympy.Symbol:
        if jet not in self._symbols:
            symbol = self._symbols[jet] = sympy.Symbol(f"J{len(self._symbols)}··", real=True)
            self._jets[symbol] = jet
        return self._symbols[jet]

    @property
    def symbols(self) -> list[sympy.Symbol]:
        return list(self._jets)

    def of(self, flat: sympy.Expr) -> dict[sympy.Symbol, Jet]:
        """Return the jets in an expression, field by field and lowest first."""
        fields = list(self._fields.values())
        found = ((s, self._jets[s]) for s in flat.free_symbols if s in self._jets)
        return dict(
            sorted(
                found,
                key=lambda p: (fields.index(p[1].field), p[1].orders, str(p[1].at), p[1].side),
            )
        )

    def products(self, flat: sympy.Expr) -> dict[tuple[sympy.Symbol, ...], set[sympy.Symbol]]:
        """Return each product of jets in an expression, with the symbols in its coefficient.

        A part that is not a polynomial in its jets counts as the product of the squares of them
        all, so that it is never taken for a linear term.
        """
        if flat in self._jets:
            return {(flat,): set()}
        found: dict[tuple[sympy.Symbol, ...], set[sympy.Symbol]] = {}
        if flat.is_Add:
            for key, symbols in (
                pair for part in flat.args for pair in self.products(part).items()
            ):
                found[key] = found.get(key, set()) | symbols
            return found
        if not (flat.is_Mul or (flat.is_Pow and flat.exp == 2)):
            return {tuple(self.of(flat)) * 2: flat.free_symbols - self._jets.keys()}
        found = {(): set()}
        for factor in map(self.products, flat.args if flat.is_Mul else [flat.base] * 2):
            pairs = product(found.items(), factor.items())
            found = {}
            for (one, first), (other, second) in pairs:
                found[one + other] = found.get(one + other, set()) | first | second
        return found

    def restored(self, flat: sympy.Expr) -> sympy.Expr:
        """Undo `flat`: write each jet as a function or a derivative again."""
        written = {symbol: jet.written() for symbol, jet in self.of(flat).items()}
        # A partial derivative of F(x, y) must not become a total one when y turns into y(x).
        for slope in (each for each in flat.atoms(sympy.Derivative) if self.of(each)):
            slots = {
                v: sympy.Dummy(f"xi_{n}") for n, v in enumerate(slope.expr.args, 1) if v.is_Symbol
            }
            places = tuple(written.get(v, v) for v in slots)
            written[slope] = sympy.Subs(
                slope.xreplace(written | slots), tuple(slots.values()), places
            )
        return flat.xreplace(written)

    def moved(
        self, flat: sympy.Expr, variable: sympy.Symbol, place: sympy.Expr, side: int = 0
    ) -> sympy.Expr:
        moves = {
            s: self.symbol(jet.moved(variable, place, side)) for s, jet in self.of(flat).items()
        }
        return flat.xreplace(moves).subs(variable, place)

    def slope(self, flat: sympy.Expr, variable: sympy.Symbol) -> sympy.Expr:
        """Return the total derivative."""
        varying = ((s, jet) for s, jet in self.of(flat).items() if variable in jet.free)
        return sympy.Add(
            flat.diff(variable),
            *(flat.diff(s) * self.symbol(jet.raised(variable)) for s, jet in varying),
        )

    def flat(self, part: sympy.Basic) -> sympy.Basic:
        """Return an expression with a symbol in place of each jet."""
        if (jet := self._read(part)) is not None:
            return self.symbol(jet)
        if not part.args:
            return part
        if isinstance(part, sympy.Limit):
            inner, variable, place, side = part.args
            return self.moved(self.flat(inner), variable, place, int(f"{side}1"))
        parts = [self.flat(argument) for argument in part.args]
        if all(new is old for new, old in zip(parts, part.args, strict=True)):
            return part
        if isinstance(part, sympy.Derivative) and all(v.is_Symbol for v in part.variables):
            for variable in part.variables:
                parts[0] = self.slope(parts[0], variable)
            return parts[0]
        if isinstance(part, sympy.Subs) and not any(v.is_Dummy for v in part.variables):
            for variable, place in zip(part.variables, part.point, strict=True):
                parts[0] = self.moved(parts[0], variable, place)
            return parts[0]
        if isinstance(part, sympy.Subs) and all(
            p.is_Symbol and not parts[0].has(p) for p in parts[2]
        ):
            return parts[0].xreplace(dict(zip(parts[1], parts[2], strict=True)))
        return part.func(*parts)

    def _read(self, part: sympy.Basic) -> Jet | None:
        if part.is_Symbol or isinstance(part, AppliedUndef):
            field = self._fields.get(name_of(part.name))
            if field is not None and len(field.args) != len(part.args):
                raise ModelError(
                    f"{excerpt(part)} has the same name as the field {field}, but other arguments.",
                    advice="Give it the same arguments, or another name.",
                )
            places = zip(part.args, field.args if field is not None else (), strict=False)
            at = tuple(None if a.is_Symbol and name_of(a) == name_of(v) else a for a, v in places)
            return None if field is None else Jet.of(field)._replace(at=at)
        if (
            not isinstance(part, sympy.Derivative | sympy.Subs)
            or (jet := self._read(part.expr)) is None
        ):
            return None
        now = [v if at is None else at for v, at in zip(jet.field.args, jet.at, strict=True)]
        if isinstance(part, sympy.Subs):
            moves = dict(zip(part.variables, part.point, strict=True))
            moved = self._read(jet.field.func(*(a.xreplace(moves) for a in now)))
            return moved and moved._replace(orders=jet.orders)
        for variable in part.variables:  # SymPy writes w'(L) as the derivative of w(L) by L
            if now.count(variable) != 1:
                raise ModelError(
                    f"{excerpt(part)} could mean more than one derivative.",
                    advice="Write a derivative at a point as `w.diff(x).subs(x, L)`.",
                )
            jet = jet.raised(jet.field.args[now.index(variable)])
        return jet
