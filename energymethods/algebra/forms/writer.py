"""Builds the SymPy expression of a factored value, without letting SymPy rearrange it."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cmp_to_key
from math import lcm

import sympy
from flint import fmpq

from energymethods.algebra.core.exact import INFINITY, Field
from energymethods.algebra.core.polynomials import Polynomial, split
from energymethods.algebra.forms.integrals import written_integral
from energymethods.algebra.forms.products import Product, gathered
from energymethods.algebra.names import positive_symbol
from energymethods.algebra.numeric.real_roots import written_root
from energymethods.algebra.torsion_series import torsion_coefficient


def rational(number: fmpq) -> sympy.Rational:
    return sympy.Rational(int(number.p), int(number.q))


def _with_tanh(product: sympy.Expr) -> sympy.Expr:
    """Write sinh(a)/cosh(a) as tanh(a)."""
    for below in (f.base for f in sympy.Mul.make_args(product) if f.is_Pow and f.exp == -1):
        if isinstance(below, sympy.cosh) and sympy.sinh(*below.args) in product.args:
            product *= below * sympy.tanh(*below.args) / sympy.sinh(*below.args)
    return product


class Writer:
    """Writes factored values. `symbols` gives the SymPy symbol to use for a name."""

    def __init__(self, field: Field, symbols: Mapping[str, sympy.Expr]) -> None:
        self.field = field
        self.symbols = symbols
        self.powers: dict[tuple[int, int], sympy.Expr] = {}

    def power(self, index: int, count: int) -> sympy.Expr:
        if (index, count) not in self.powers:
            value = self.generator(index) if count == 1 else self.power(index, 1) ** count
            self.powers[index, count] = value
        return self.powers[index, count]

    def generator(self, index: int) -> sympy.Expr:
        kind, name, argument, exponent, _ = self.field.generators[index]
        if name == INFINITY:
            return sympy.oo
        if kind == "symbol":
            given = self.symbols.get(name, self.field.symbols.get(name))
            return positive_symbol(name.rstrip("·")) if given is None else given
        if kind == "pi":
            return sympy.pi
        if kind == "algebraic":
            return written_root(exponent[0], exponent[1])
        if kind == "integral":
            return written_integral(exponent, argument, self.symbols)
        if kind == "named":
            return self.named(index)
        inner = self.field.express(argument, self.symbols)
        if kind == "given":
            slot = sympy.Dummy("xi")
            return exponent.function(slot).diff(slot, exponent.order).subs(slot, inner)
        if kind == "root":
            return inner ** sympy.Rational(1, exponent)
        if kind == "power":
            return inner ** self.field.express(exponent, self.symbols)
        if kind == "torsion_coefficient":
            return torsion_coefficient(inner)
        return getattr(sympy, kind)(inner)

    def named(self, index: int) -> sympy.Expr:
        """Write a named value by the symbol that it was given, or else in full, once."""
        if str(index) in self.symbols:
            return self.symbols[str(index)]
        field = self.field
        value = self.field.generators[index]
        own = {field.generators[i].name for i in value.symbols}
        key = index, *(pair for pair in self.symbols.items() if pair[0] in own or pair[0].isdigit())
        if key not in field.written_names:
            field.written_names[key] = field.express(value.argument, self.symbols)
        return field.written_names[key]

    def product(self, product: Product) -> sympy.Expr:
        content = rational(product.content)
        factors = []
        for factor, count in self.paired(product.factors):
            if len(factor) > 1 and self.reads_negative(factor):
                factor = -factor
                content = content * (-1) ** (count % 2)
            factors += [part**count for part in self.factor(factor)]
        number, rest = sympy.Mul(content, *factors, evaluate=len(factors) > 1).as_coeff_Mul()
        if rest.is_Add and abs(number) != 1:
            return sympy.Mul(number, rest, evaluate=False)  # SymPy would multiply it out
        return number * _with_tanh(rest)

    def paired(self, factors: list[tuple[Polynomial, int]]) -> list[tuple[Polynomial, int]]:
        """Join (g - 1)(g + 1) into one factor where g is a sine, a cosine or an exponential."""
        field = self.field
        factors = [(field.current(factor), count) for factor, count in factors]
        for index in field.functions if len(factors) > 1 else ():
            kind, _, angle, _, _ = field.generators[index]
            wave = field.ring.gen(index)
            counts = [n for f, n in factors if f in (wave - 1, wave + 1)]
            if kind == "exp" and len(counts) == 1 and counts[0] % 2 == 0:  # its square is a cosh
                factors = [
                    (f * f, n // 2) if f in (wave - 1, wave + 1) else (f, n) for f, n in factors
                ]
            if kind in ("sin", "cos", "exp") and len(counts) == 2 and counts[0] == counts[1]:
                factors = [(f, n) for f, n in factors if f not in (wave - 1, wave + 1)]
                if kind == "exp":
                    factors.append((wave * wave - 1, counts[0]))
                else:
                    other = field.function("sin" if kind == "cos" else "cos", angle)
                    factors.append((-(other.parts()[0] ** 2), counts[0]))
        return factors

    def reads_negative(self, factor: Polynomial) -> bool:
        """Tell whether to turn a factor round, as from a - L to L - a."""
        field = self.field
        signs = [1 if c > 0 else -1 for c in factor.coeffs()]
        is_plain = len(signs) <= 12 and all(c.height_bits() < 200 for c in factor.coeffs())
        if abs(sum(signs)) == len(signs) or not is_plain:
            return sum(signs) < 0
        value = field.polynomial(factor)
        names = {field.generators[index].name for index in value.symbols()}
        provable = not names or (field.order.facts and len(signs) < 5 and not names & field.loads)
        if provable and (sign := field.order.sign(value)):
            return sign < 0
        # Else it should be positive where coordinates and positions are small.
        small = [
            index
            for index in value.generators()
            if index in field.variables or field.generators[index].name in field.positions
        ]
        lowest = min(sum(powers[i] for i in small) for powers in factor.monoms())
        leading = [c for powers, c in factor.terms() if sum(powers[i] for i in small) == lowest]
        return bool((sum(1 if c > 0 else -1 for c in leading) or leading[0]) < 0)

    def factor(self, polynomial: Polynomial) -> list[sympy.Expr]:
        """Write one factor, with hyperbolic functions if it is symmetric in an exponential."""
        field = self.field
        polynomial = field.current(polynomial)
        for index in field.functions if 1 < len(polynomial) < 200 else ():
            degree = int(polynomial.degrees()[index])
            if field.generators[index].kind == "exp" and degree > 1:
                parts = split(polynomial, index)
                if all(len(a) == len(b) for a, b in zip(parts, parts[::-1], strict=True)):
                    return self.hyperbolic(index, parts)
        if groups := gathered(field, polynomial):
            return [sympy.Add(*(self.product(group) for group in groups))]
        return [self.sum(polynomial)]

    def hyperbolic(self, index: int, parts: list[Polynomial]) -> list[sympy.Expr]:
        """Write a polynomial in exp(a), with symmetric coefficients, in cosh and sinh."""
        argument = self.field.express(self.field.generators[index].argument, self.symbols)
        middle = sympy.Rational(len(parts) - 1, 2)
        terms = []
        for low, (down, up) in enumerate(zip(parts, parts[::-1], strict=True)):
            angle = (middle - low) * argument
            if low < middle:
                terms += [(up + down, sympy.cosh(angle)), (up - down, sympy.sinh(angle))]
            elif low == middle:
                terms.append((up, sympy.S.One))
        numbers = [c for part, _ in terms for c in part.coeffs()]
        common = fmpq(
            sympy.igcd(0, *(int(c.p) for c in numbers)), lcm(*(int(c.q) for c in numbers))
        )
        inner = sympy.Add(*(self.sum(part / common) * wave for part, wave in terms))
        return [rational(common), sympy.exp(middle * argument), inner]

    def sum(self, polynomial: Polynomial) -> sympy.Expr:
        used = [index for index, degree in enumerate(polynomial.degrees()) if degree > 0]
        terms = [
            [rational(c), *(self.power(i, int(powers[i])) for i in used if powers[i])]
            for powers, c in polynomial.terms()
        ]
        bases = {self.power(index, 1) for index in used}
        if len(terms) > 3 and len(bases) == len(used) and all(base.is_Symbol for base in bases):
            return _sum_of_monomials(terms)
        return sympy.Add(*(sympy.Mul(*term) for term in terms))


def _sum_of_monomials(terms: list[list[sympy.Expr]]) -> sympy.Expr:
    """Build what `Add` and `Mul` would, without their search for terms to merge: none do."""
    canonical = cmp_to_key(sympy.Basic.compare)
    ranks = {part: n for n, part in enumerate(sorted({p for t in terms for p in t}, key=canonical))}
    rows = [
        ([c] if c is not sympy.S.One or not rest else []) + sorted(rest, key=ranks.__getitem__)
        for c, *rest in terms
    ]
    rows.sort(key=lambda row: (len(row), [ranks[part] for part in row]))  # nearly SymPy's order
    products = sorted((sympy.Mul._from_args(row, True) for row in rows), key=canonical)
    return sympy.Add._from_args(sorted(products, key=lambda term: not term.is_Rational), True)
