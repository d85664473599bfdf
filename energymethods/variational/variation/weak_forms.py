"""Derives the weak form of differential equations, and their functional if they have one.

The steps are those of Reddy's Energy Principles and Variational Methods. Each equation is
multiplied by a weighting function and integrated. Integration by parts then shares the derivatives
between the field and the weight, and the boundary conditions are put into the boundary terms.

A candidate for the functional is the work done as the fields grow from zero in proportion
(Vainberg's formula). It is accepted only if its first variation is the weak form.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.attempts import attempted
from energymethods.algebra.names import Namer
from energymethods.errors import ModelError, NoClosedFormError, excerpt, listing, warn
from energymethods.variational.problem.jets import Jet, Jets, covers
from energymethods.variational.problem.problem import Limit
from energymethods.variational.trial.preconditions import initial_value_problem

Form = dict[Jet, sympy.Expr]
"""The factor of each value of a weighting function. It is integrated over what that leaves free."""


class Natural(NamedTuple):
    """A boundary term. Its `factor` becomes `rest` once the boundary conditions are used."""

    weight: Jet
    factor: sympy.Expr
    rest: sympy.Expr


class Weakened(NamedTuple):
    """`rounds` is the weighted residual, and what each integration by parts makes of it."""

    domain: "Domain"
    signs: list[int]
    rounds: list[Form]
    held: Form  # boundary terms whose weights vanish
    naturals: list[Natural]
    form: Form
    energy: list[tuple[sympy.Expr, tuple[Limit, ...]]] | None
    unsymmetric: Form  # what the energy's variation has beyond the form, on weights that vanish


class Domain:
    """Some fields on a box, each with its weighting function."""

    def __init__(
        self, fields: Sequence[sympy.Expr], limits: Sequence[Limit], taken: set[str]
    ) -> None:
        self.fields = list(fields)
        self.limits = tuple(limits)
        self.name = Namer({*taken, *(field.name for field in fields)})
        letters = [
            self.name(*(["v"] if len(fields) == 1 else []), f"delta{f.name}") for f in fields
        ]
        self.tests = [sympy.Function(n.name)(*f.args) for n, f in zip(letters, fields, strict=True)]
        self.jets = Jets([*fields, *self.tests])

    def limits_of(self, weight: Jet) -> tuple[Limit, ...]:
        return tuple(limit for limit in self.limits if limit[0] in weight.free)

    def of_field(self, weight: Jet) -> Jet:
        return weight._replace(field=self.fields[self.tests.index(weight.field)])

    def moved(
        self, flux: sympy.Expr, weight: Jet, variable: sympy.Symbol
    ) -> list[tuple[Jet, sympy.Expr]]:
        """Return a flux times a weight at both ends: the integral of the product's derivative."""
        _, low, high = next(limit for limit in self.limits if limit[0] == variable)
        ends = ((high, 1), (low, -1))
        return [
            (weight.moved(variable, at), sign * self.jets.moved(flux, variable, at))
            for at, sign in ends
        ]

    def without_slopes(self, form: Form, only_on_faces: bool) -> Form:
        """Move every derivative off the weights, along each variable that they leave free."""
        while True:
            terms = []
            for weight, factor in form.items():
                orders = dict(zip(weight.field.args, weight.orders, strict=True))
                variable = next((v for v in weight.free if orders[v]), None)
                if variable is None or (only_on_faces and len(weight.free) == len(orders)):
                    terms.append((weight, factor))
                    continue
                lower = weight.raised(variable, -1)
                terms += [
                    (lower, -self.jets.slope(factor, variable)),
                    *self.moved(factor, lower, variable),
                ]
            before = form
            form = _gathered(terms)
            if form == before:
                return form


def _gathered(terms: Sequence[tuple[Jet, sympy.Expr]]) -> Form:
    sums = defaultdict[Jet, sympy.Expr](lambda: sympy.S.Zero)
    for weight, factor in terms:
        sums[weight] += factor
    return {
        weight: whole for weight, factor in sums.items() if (whole := sympy.expand(factor)) != 0
    }


def weakened(
    domain: Domain,
    residuals: Sequence[sympy.Expr],
    essential: Mapping[sympy.Expr, sympy.Expr],
    natural: Mapping[sympy.Expr, sympy.Expr],
) -> Weakened:
    flats = [sympy.expand(domain.jets.flat(each)) for each in residuals]
    signs = [_sign(domain, *each) for each in zip(flats, domain.fields, strict=True)]
    rounds = [
        {Jet.of(t): sign * flat for t, sign, flat in zip(domain.tests, signs, flats, strict=True)}
    ]
    while (after := _by_parts(domain, rounds[-1], flats)) != rounds[-1]:
        rounds.append(after)
    if (after := domain.without_slopes(rounds[-1], only_on_faces=True)) != rounds[-1]:
        rounds.append(after)
    fixed = [_held_jet(domain, key) for key in essential]

    def is_held(weight: Jet) -> bool:
        return any(covers(jet, domain.of_field(weight)) for jet in fixed)

    inside = {w: factor for w, factor in rounds[-1].items() if len(w.free) == len(w.at)}
    held = {w: factor for w, factor in rounds[-1].items() if is_held(w)}
    free = {w: factor for w, factor in rounds[-1].items() if w not in inside and w not in held}
    prescribed = _prescribed(domain, free, essential)
    others = {w: factor for w, factor in free.items() if w not in prescribed}
    _refuse_initial_values(domain, inside, fixed, natural)
    naturals = [*prescribed.values(), *_matched(domain, inside, others, natural)]
    form = inside | {each.weight: each.rest for each in naturals if each.rest != 0}
    energy = _energy(domain, form)
    beyond = _beyond_the_form(domain, energy, form) if energy is not None else {}
    if not all(map(is_held, beyond)):
        energy = None
    return Weakened(domain, signs, rounds, held, naturals, form, energy, beyond)


def _sign(domain: Domain, flat: sympy.Expr, field: sympy.Expr) -> int:
    """Return the sign that makes an equation's highest term in its own field a positive energy."""
    own = {s: sum(jet.orders) for s, jet in domain.jets.of(flat).items() if jet.field == field}
    if not own:
        raise ModelError(
            f"The equation given for {field} does not contain {field}.",
            advice="List the equations in the same order as the fields.",
        )
    highest = max(own, key=own.__getitem__)
    size = flat.diff(highest)
    # Either sign gives a true weak form, so a sample value may choose the one that looks better.
    given = (*size.free_symbols, *size.atoms(AppliedUndef, sympy.Derivative, sympy.Subs))
    is_negative = size.xreplace(dict.fromkeys(given, sympy.Rational(3, 10))).is_negative
    return int((-1) ** (own[highest] // 2 + bool(is_negative)))


def _by_parts(domain: Domain, form: Form, equations: Sequence[sympy.Expr]) -> Form:
    """Move one derivative from a field to its weight, in each term that has too many."""
    jets = domain.jets
    terms = []
    for weight, factor in form.items():
        for term in sympy.Add.make_args(factor) if len(weight.free) == len(weight.at) else ():
            own = jets.of(term)
            symbol = max(own, key=lambda s: sum(own[s].orders), default=None)
            if symbol is None or not _has_too_many(domain, own[symbol], weight, equations):
                terms.append((weight, term))
                continue
            if term.has(sympy.Piecewise) or term.diff(symbol).has(symbol):
                raise ModelError(
                    f"The term {excerpt(jets.restored(term))} cannot be integrated by "
                    "parts, because it is piecewise or is not linear in its highest derivative.",
                    advice="Write the weak form yourself, and give it to `em.galerkin`.",
                )
            jet = own[symbol]
            pairs = zip(jet.field.args, jet.orders, weight.orders, strict=True)
            variable = max(pairs, key=lambda each: each[1] - each[2])[0]
            flux = _primitive(term / symbol, jets.symbol(jet.raised(variable, -1)))
            terms += [(weight.raised(variable), -flux), (weight, term - jets.slope(flux, variable))]
            terms += domain.moved(flux, weight, variable)
        terms += [(weight, factor)] if len(weight.free) < len(weight.at) else []
    return _gathered(terms)


def _has_too_many(domain: Domain, jet: Jet, weight: Jet, equations: Sequence[sympy.Expr]) -> bool:
    """One derivative too many is moved only off a partner, as in a shear strain."""
    excess = sum(jet.orders) - sum(weight.orders)
    own = domain.of_field(weight).field
    if excess != 1 or jet.field == own or any(weight.orders):
        return excess > 1

    def rank(field: sympy.Expr) -> tuple[bool, int]:
        number = domain.fields.index(field)
        return equations[number].has(domain.jets.symbol(Jet.of(field))), number

    return rank(jet.field) > rank(own)


def _primitive(factor: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    if not factor.has(symbol):
        return factor * symbol
    if factor.is_polynomial(symbol):
        return sympy.Poly(factor, symbol).integrate().as_expr()
    found = attempted(lambda: sympy.integrate(factor, symbol, conds="none"), None)
    if found is None or found.has(sympy.Integral):
        raise NoClosedFormError(
            "A term cannot be integrated by parts in closed form.",
            advice="Write the weak form yourself, and give it to `em.galerkin`.",
        )
    return found


def _held_jet(domain: Domain, key: sympy.Expr) -> Jet:
    jets = list(domain.jets.of(domain.jets.flat(key)).values())
    if len(jets) != 1 or key.has(sympy.Integral):
        raise ModelError(
            f"The essential condition on {excerpt(key)} must prescribe one value of one field.",
            advice="Write, for example, `essential={u.subs(x, 0): 0}`.",
        )
    return jets[0]


def _prescribed(
    domain: Domain, free: Form, essential: Mapping[sympy.Expr, sympy.Expr]
) -> dict[Jet, Natural]:
    """Put the essential values into each boundary term that holds nothing else.

    In a mixed form, moving a derivative off a field leaves that field's own value on the boundary.
    """
    values = {}
    for key, value in essential.items():
        miss = domain.jets.flat(key) - value
        (symbol,) = domain.jets.of(domain.jets.flat(key))
        values[symbol] = sympy.expand(symbol - miss / miss.diff(symbol))
    return {
        weight: Natural(weight, factor, factor.xreplace(values))
        for weight, factor in free.items()
        if (own := domain.jets.of(factor)) and own.keys() <= values.keys()
    }


def _refuse_initial_values(
    domain: Domain, inside: Form, fixed: list[Jet], natural: Mapping[sympy.Expr, sympy.Expr]
) -> None:
    """Refuse natural conditions that, with the essential ones, all stand at one end."""
    if not natural or len(domain.limits) != 1:
        return
    orders = defaultdict[sympy.Expr, int](int)
    for weight in inside:
        orders[weight.field] = max(orders[weight.field], weight.orders[0])
    loaded = [
        jet for key in natural for jet in list(domain.jets.of(domain.jets.flat(key)).values())[:1]
    ]
    places = {jet.at[0] for jet in (*fixed, *loaded)}
    if len(places) == 1 and len(fixed) + len(loaded) > sum(orders.values()) > 0:
        raise initial_value_problem(domain.limits[0][0], places.pop())


def _matched(
    domain: Domain, inside: Form, free: Form, natural: Mapping[sympy.Expr, sympy.Expr]
) -> list[Natural]:
    """Write each free boundary term through the conditions given. One that has none vanishes."""
    jets = domain.jets
    orders = defaultdict[tuple[sympy.Expr, int], int](int)
    for weight in inside:
        for axis, order in enumerate(weight.orders):
            key = domain.of_field(weight).field, axis
            orders[key] = max(orders[key], order)

    def uncontrolled(flat: sympy.Expr) -> dict[sympy.Expr, sympy.Expr]:
        """Return the terms in derivatives across the boundary that the energy has no hold on."""
        found = defaultdict[sympy.Expr, sympy.Expr](lambda: sympy.S.Zero)
        for term in sympy.Add.make_args(sympy.expand(flat)):
            own = jets.of(term)
            places = ((j, a) for j in own.values() for a, at in enumerate(j.at) if at is not None)
            if any(jet.orders[axis] >= max(orders[jet.field, axis], 1) for jet, axis in places):
                size, shape = term.as_independent(*own, as_Add=False)
                found[shape] += size
        return found

    misses = [jets.flat(key) - value for key, value in natural.items()]
    shares = sympy.symbols(f"share:{len(misses)}", cls=sympy.Dummy)
    found = []
    used = set[int]()
    for weight, factor in free.items():
        rest = factor - sympy.Add(*(s * miss for s, miss in zip(shares, misses, strict=True)))
        can_match = bool(shares and uncontrolled(factor))
        solved = sympy.linsolve(list(uncontrolled(rest).values()), shares) if can_match else None
        sizes = [size.xreplace(dict.fromkeys(shares, 0)) for size in next(iter(solved or [()]))]
        used |= {number for number, size in enumerate(sizes) if size != 0}
        rest = rest.xreplace(dict(zip(shares, sizes, strict=True))) if solved else sympy.S.Zero
        found.append(Natural(weight, factor, sympy.expand(sympy.factor(rest))))
        if not solved and _is_ambiguous(domain, inside):
            warn(
                f"No condition is given for the boundary term {jets.restored(factor)}, so "
                "it is taken to be zero. With mixed derivatives, other natural conditions are "
                "also possible.",
                advice="Give the condition that you mean in `natural=`.",
            )
    for number, key in enumerate(natural):
        if number not in used:
            terms = [excerpt(jets.restored(factor)) for factor in free.values()]
            raise ModelError(
                f"The natural condition on {excerpt(key)} does not match any boundary term "
                "that still needs a condition. The boundary terms that remain after the essential "
                f"conditions are {listing(terms, 12) or 'none'}.",
                advice="Prescribe one of those terms instead.",
            )
    return found


def _is_ambiguous(domain: Domain, inside: Form) -> bool:
    """Tell whether moving the derivatives in another order would leave other boundary terms."""
    for weight, factor in inside.items():
        for jet in domain.jets.of(factor).values() if any(weight.orders) else ():
            if sum(1 for pair in zip(jet.orders, weight.orders, strict=True) if any(pair)) > 1:
                return True
    return False


def _energy(domain: Domain, form: Form) -> list[tuple[sympy.Expr, tuple[Limit, ...]]] | None:
    """Return the work done as the fields grow from nothing in proportion."""
    share = sympy.Dummy("t", positive=True)
    densities = defaultdict[tuple[Limit, ...], sympy.Expr](lambda: sympy.S.Zero)
    for weight, factor in form.items():
        for term in sympy.Add.make_args(factor):
            grown = term.xreplace({symbol: share * symbol for symbol in domain.jets.of(term)})
            size, grown = grown.as_independent(share, as_Add=False)
            if grown.is_polynomial(share):
                mean = _primitive(grown, share).subs(share, 1)
            else:
                mean = attempted(partial(sympy.integrate, grown, (share, 0, 1), conds="none"), None)
            if mean is None or mean.has(sympy.Integral):
                return None
            field = domain.jets.symbol(domain.of_field(weight))
            densities[domain.limits_of(weight)] += sympy.expand(size * mean * field)
    return [(density, limits) for limits, density in densities.items() if density != 0]


def _beyond_the_form(
    domain: Domain, energy: list[tuple[sympy.Expr, tuple[Limit, ...]]], form: Form
) -> Form:
    """Return the variation of an energy less a weak form, in a form that is unique."""
    terms = [(weight, -factor) for weight, factor in form.items()]
    for density, _ in energy:
        for symbol, jet in domain.jets.of(density).items():
            terms.append(
                (
                    jet._replace(field=domain.tests[domain.fields.index(jet.field)]),
                    density.diff(symbol),
                )
            )
    left = domain.without_slopes(_gathered(terms), only_on_faces=False)
    return {weight: factor for weight, factor in left.items() if sympy.simplify(factor) != 0}
