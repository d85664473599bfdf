"""The first variation of a functional, and all that its vanishing means."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.linear import Elimination
from energymethods.algebra.unevaluated import integral
from energymethods.errors import ModelError, excerpt
from energymethods.report.derivation import Derivation
from energymethods.report.latex_notation import Latex
from energymethods.report.text_notation import Text
from energymethods.variational.functional import Functional
from energymethods.variational.jets import Jet
from energymethods.variational.parts import Parts, Varied, first_variation
from energymethods.variational.problem import Limit, Term

if TYPE_CHECKING:
    from energymethods.variational.exact import ExactFields


def vary(functional: Functional) -> "Variation":
    """Vary a functional: its weak form, its Euler-Lagrange equations and its natural conditions.

    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI")
    >>> beam.add_line_load("AB", qy="-q")
    >>> vary(em.potential_energy(beam)).equations
    [Eq(EI*Derivative(v_AB(x), (x, 4)), -q)]
    """
    if not isinstance(functional, Functional):
        raise ModelError(
            f"{excerpt(repr(functional))} is not a Functional. For a structure, vary "
            "em.potential_energy(structure)."
        )
    return Variation(functional)


class Variation:
    """Each equation has the terms in the fields on its left, and what is given on its right."""

    def __init__(self, functional: Functional) -> None:
        self._functional, self._problem = functional, functional._problem
        self._parts, self._name = Parts(self._problem), self._problem.namer()
        self._rounds = self._parts.rounds()
        self._tests = {f: self._test_for(f) for f in self._problem.fields}
        self._inside: dict[tuple[sympy.Expr, tuple[Limit, ...]], sympy.Expr] = defaultdict(
            lambda: sympy.S.Zero
        )
        self._outside: dict[tuple[Jet, tuple[Limit, ...]], list[Term]] = defaultdict(list)
        for factor, jet, limits in self._rounds[-1]:
            own = tuple(limit for limit in limits if limit[0] in jet.free)
            if jet.field.args and len(own) == len(jet.field.args):
                self._inside[jet.field, own] += factor
            else:
                self._outside[jet, own].append(
                    Term(factor, tuple(l for l in limits if l not in own))
                )

    def _test_for(self, field: sympy.Expr) -> sympy.Expr:
        symbol = self._name(f"delta{field.name}")
        return sympy.Function(symbol.name)(*field.args) if field.args else symbol

    @property
    def tests(self) -> Mapping[sympy.Expr, sympy.Expr]:
        """The variation of each field, as it stands in `weak_form`."""
        return MappingProxyType(self._tests)

    def _varied(self, jet: Jet) -> sympy.Expr:
        return jet._replace(field=self._tests[jet.field]).written()

    def _sum(self, terms: list[Varied]) -> list[sympy.Expr]:
        """Write a variation, with one integral for each range."""
        ranges: dict[tuple[Limit, ...], list[sympy.Expr]] = defaultdict(list)
        for factor, jet, limits in terms:
            ranges[limits].append(self._shown(self._tidy(factor)) * self._varied(jet))
        ordered = sorted(ranges.items(), key=lambda pair: -len(pair[0]))
        return [
            part
            for limits, own in ordered
            for part in ([integral(sympy.Add(*own), *limits)] if limits else own)
        ]

    @cached_property
    def weak_form(self) -> sympy.Eq:
        """The first variation, set to zero."""
        return sympy.Eq(sympy.Add(*self._sum(first_variation(self._problem))), 0, evaluate=False)

    @cached_property
    def second_variation(self) -> sympy.Expr:
        """The second derivative along a variation. Where it is positive, there is a minimum."""
        problem, terms = self._problem, []
        for density, limits in problem.terms:
            jets = {symbol: self._varied(jet) for symbol, jet in problem.jets.of(density).items()}
            square = sympy.Add(
                *(self._tidy(density.diff(a, b)) * jets[a] * jets[b] for a in jets for b in jets)
            )
            terms.append(
                integral(problem.jets.restored(square), *limits)
                if limits
                else problem.jets.restored(square)
            )
        return sympy.Add(*terms)

    def _tidy(self, flat: sympy.Expr) -> sympy.Expr:
        jets = list(self._problem.jets.of(flat))
        if not flat.is_polynomial(*jets) and jets:
            return (
                sympy.factor(flat)
                if flat.count_ops() > 150 or flat.has(AppliedUndef)
                else sympy.simplify(flat)
            )
        return sympy.collect(sympy.expand(flat), jets, sympy.factor)

    def _shown(self, flat: sympy.Expr) -> sympy.Expr:
        """Write jets back, with those on each side of a jump in a limit."""
        jets, sided = self._problem.jets, {}
        for symbol, jet in jets.of(flat).items():
            if jet.side:
                axis = next(
                    i
                    for i, v in enumerate(jet.field.args)
                    if jet.at[i] is not None
                    and self._parts.is_inside(Jet.of(jet.field).moved(v, jet.at[i]))
                )
                free = jet._replace(at=(*jet.at[:axis], None, *jet.at[axis + 1 :]))
                sided[symbol] = sympy.Limit(
                    free.written(), jet.field.args[axis], jet.at[axis], "+-"[jet.side < 0]
                )
        return jets.restored(flat.xreplace(sided))

    def _equation(self, terms: list[Term]) -> sympy.Eq:
        flat, jets = (
            self._tidy(sympy.Add(*(t.density for t in terms if not t.limits))),
            self._problem.jets,
        )
        whole = sympy.Add(
            flat, *(integral(self._tidy(t.density), *t.limits) for t in terms if t.limits)
        )
        left = sympy.Add(*(part for part in sympy.Add.make_args(whole) if jets.of(part)))
        leading = max(
            jets.of(flat).items(),
            key=lambda pair: (sum(pair[1].orders), pair[1].side),
            default=None,
        )
        size = sympy.S.One if leading is None else flat.diff(leading[0])
        given = (*size.free_symbols, *size.atoms(AppliedUndef, sympy.Derivative, sympy.Subs))
        size = size.xreplace(dict.fromkeys(given, sympy.Rational(3, 10)))
        sign = -1 if size.is_negative else 1
        return sympy.Eq(
            self._shown(sign * left), self._shown(sign * (left - whole)), evaluate=False
        )

    @cached_property
    def _by_range(self) -> dict[sympy.Eq, list[tuple[Limit, ...]]]:
        found: dict[sympy.Eq, list[tuple[Limit, ...]]] = defaultdict(list)
        for field in self._problem.fields:
            for (own, limits), factor in self._inside.items():
                if own == field:
                    found[self._equation([Term(factor, ())])].append(limits)
        return found

    @property
    def equations(self) -> list[sympy.Eq]:
        """The Euler-Lagrange equations, field by field, and by stretch where they differ."""
        return [
            *self._by_range,
            *(self._equation(terms) for jet, terms in self._free if not jet.field.args),
        ]

    @property
    def natural_conditions(self) -> list[sympy.Eq]:
        """What holds on the boundary wherever no essential condition does."""
        return self._conditions(inside=False)

    @property
    def jump_conditions(self) -> list[sympy.Eq]:
        """What holds across each point term, support or change of integrand inside the domain."""
        return self._conditions(inside=True)

    def _conditions(self, inside: bool) -> list[sympy.Eq]:
        own = (
            terms
            for jet, terms in self._free
            if jet.field.args and self._parts.is_inside(jet) == inside
        )
        return [each for each in dict.fromkeys(map(self._equation, own)) if each.lhs != each.rhs]

    @cached_property
    def _free(self) -> list[tuple[Jet, list[Term]]]:
        """The factor of each independent variation that is no field's within its domain."""
        problem, exact = self._problem, self._problem.field
        held, ties = [], []
        for given, left, value in problem.conditions:
            factors = {
                next(self._parts.in_cells(Varied(left, jet, ()))).jet: (left - value).diff(s)
                for s, jet in problem.jets.of(left - value).items()
            }
            if len(factors) > 1 and any(jet.free for jet in factors):
                raise ModelError(
                    f"the condition on {excerpt(given)} ties fields along a face, which em.vary "
                    "cannot take. Use em.ritz."
                )
            held += list(factors) if len(factors) == 1 else []
            ties += [factors] * (len(factors) > 1)
        keys = [*self._outside, *((jet, ()) for tie in ties for jet in tie)]
        keys = [key for key in dict.fromkeys(keys) if not any(_covers(jet, key[0]) for jet in held)]
        keys.sort(key=lambda key: problem.fields.index(key[0].field))
        rows = [
            {keys.index((jet, ())): exact(f) for jet, f in tie.items() if (jet, ()) in keys}
            for tie in ties
        ]
        system = Elimination(exact, rows, len(keys))
        return [
            (
                keys[column][0],
                [
                    Term(t.density * exact.express(size), t.limits)
                    for n, size in vector.items()
                    for t in self._outside.get(keys[n], ())
                ],
            )
            for column, vector in zip(system.free_columns, system.null_vectors(), strict=True)
        ]

    def _integrals(self) -> Iterator[tuple[sympy.Expr, sympy.Expr]]:
        """Yield what is constant along a solution, and its derivative in terms of the equations."""
        problem, jets = self._problem, self._problem.jets
        ranges = {term.limits for term in problem.terms if term.limits}
        if len(ranges) != 1 or len(limits := ranges.pop()) != 1:
            return
        x, density = (
            limits[0][0],
            sympy.Add(*(term.density for term in problem.terms if term.limits)),
        )
        beltrami, rate = density, sympy.S.Zero
        for field in (field for field in problem.fields if field.args):
            momentum = sympy.S.Zero
            for order in range(problem.order(field, 0), 0, -1):
                symbol = jets.symbol(Jet.of(field).raised(x, order))
                momentum = density.diff(symbol) - jets.slope(momentum, x)
                beltrami -= momentum * symbol
            residual = density.diff(jets.symbol(Jet.of(field))) - jets.slope(momentum, x)
            rate += residual * jets.symbol(Jet.of(field).raised(x))
            if not density.has(jets.symbol(Jet.of(field))):
                yield momentum, -residual
        if not density.has(x):
            yield beltrami, rate

    @cached_property
    def _first_integrals(self) -> list[tuple[sympy.Eq, sympy.Expr]]:
        found = list(self._integrals())
        names = [self._name(f"C_{n + 1}", f"K_{n + 1}") for n in range(len(found))]
        return [
            (sympy.Eq(self._shown(self._tidy(value)), name, evaluate=False), self._shown(rate))
            for name, (value, rate) in zip(names, found, strict=True)
        ]

    @property
    def first_integrals(self) -> list[sympy.Eq]:
        """In one variable: the momentum of each absent field, then Beltrami's if x is absent."""
        return [equation for equation, _ in self._first_integrals]

    def solve(self) -> "ExactFields":
        """Return the exact fields of a linear problem in one variable."""
        from energymethods.variational.exact import ExactFields

        return ExactFields(self)

    @cached_property
    def derivation(self) -> Derivation:
        from energymethods.variational.variation_page import variation_page

        return variation_page(self)

    def _is_linear(self) -> bool:
        jets = self._problem.jets
        return not any(
            jets.of(v.factor.diff(s)) for v in self._rounds[0] for s in jets.of(v.factor)
        )

    def _all(self) -> list[sympy.Eq]:
        return [*self.equations, *self.natural_conditions, *self.jump_conditions]

    def __repr__(self) -> str:
        write = Text(self._problem.ranks())
        return "\n".join(
            ["Variation:", *(f"  {write(each.lhs)} = {write(each.rhs)}" for each in self._all())]
        )

    def _repr_latex_(self) -> str:
        write = Latex(self._problem.ranks())
        rows = r" \\ ".join(f"{write(each.lhs)} &= {write(each.rhs)}" for each in self._all())
        return rf"$\displaystyle\begin{{aligned}} {rows} \end{{aligned}}$"


def _covers(held: Jet, jet: Jet) -> bool:
    """Tell whether holding one jet holds another, as holding an edge holds its slope along it."""
    axes = zip(held.at, held.orders, jet.at, jet.orders, strict=False)
    return held.field == jet.field and all(
        n >= order if at is None else (at, order) == (place, n) for at, order, place, n in axes
    )
