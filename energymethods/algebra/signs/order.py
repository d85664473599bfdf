"""Keeps the inequalities that are taken as given, and compares values by them.

The inequalities are called facts. They come from the user's assumptions, from the model, where a
load must lie on its member, and from the case that is being worked. `scope` takes back the facts of
a case when its work is done.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from functools import cmp_to_key
from typing import TypeVar

import sympy

from energymethods.algebra.core.exact import Exact, Memory
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.signs.proofs import Prover
from energymethods.errors import AssumptionError, excerpt

_Result = TypeVar("_Result")


class Undecided(AssumptionError):
    """The order of two values is needed, and open. `by_cases` catches it and tries both."""

    def __init__(self, low: Exact, high: Exact) -> None:
        self.low = low
        self.high = high
        self.relation = _likely_assumption(high - low)
        super().__init__(
            f"The order of {excerpt(low)} and {excerpt(high)} is undecided.",
            advice=f'Add `assume("{self.relation}")`, or the opposite inequality.',
        )

    def __reduce__(self) -> tuple[type[AssumptionError], tuple[str], dict[str, str]]:
        # The two values live in a field of this process, and so cannot be pickled.
        return AssumptionError, (str(self),), {"cause": self.cause, "advice": self.advice}


def _sides(value: Exact) -> list[Exact]:
    """Return the size of a numerator's negative terms, and that of its positive ones."""
    field = value.field
    top = value.parts()[0]
    sides = ({m: abs(c) for m, c in top.terms() if c * side > 0} for side in (-1, 1))
    return [field.polynomial(field.ring.from_dict(terms)) for terms in sides]


def _likely_assumption(value: Exact) -> str:
    """Word "this is positive, or negative" as the inequality that a user most likely means."""
    field = value.field
    if len(value) == 2 and len(value.generators()) == 1:
        kind, _, angle, _, _ = field.generators[value.generators()[0]]
        if kind in ("sin", "cos") and field.order.sign(angle) == 1:
            return f"{angle} < pi" + ("/2" if kind == "cos" else "")
    sides = [field.express(side) for side in _sides(value)]
    # A capital letter is usually the whole length, and a small one a part of it.
    sides.sort(key=lambda side: (side != 0, any(s.name[0].isupper() for s in side.free_symbols)))
    return f"{sides[1]} > 0" if sides[0] == 0 else f"{sides[0]} < {sides[1]}"


class ProvenOrder(Prover):
    """What is known of the signs in one field."""

    def take_positive(self, value: Exact) -> bool:
        """Take a value to be positive from now on. Return False if it is known not to be."""
        sign = self.sign(value)
        if sign is None:
            self.facts.append(self._as_fact(value))
            self.forget_doubts()
        return sign in (1, None)

    def _as_fact(self, value: Exact) -> Exact:
        """Turn a positive value into a positive polynomial, with no factor that is known to be
        positive.
        """
        fact = reduced(value)
        fact = fact.numerator() * (self.sign(fact.denominator()) or fact.denominator())
        common = self.field.polynomial(fact.parts()[0].term_content())
        return fact / common if self.sign(common) == 1 else fact

    def confine(self, variable: Exact, low: Exact, high: Exact) -> None:
        """Take a variable to lie in a range, with no search for a proof that it cannot."""
        gaps = (
            (high - variable,)
            if not low and self.sign(variable) == 1
            else (variable - low, high - variable)
        )
        self.facts += map(self._as_fact, gaps)
        self.forget_doubts()

    @contextmanager
    def between(self, variable: Exact, low: Exact, high: Exact) -> Iterator[None]:
        """Take a variable to lie in a range. It is then compared by its ends, with no search."""
        with self.scope():
            self.confine(variable, low, high)
            outer = self._ranges
            self._ranges = self._ranges | {variable: (low, high)}
            try:
                yield
            finally:
                self._ranges = outer

    def forget_doubts(self) -> None:
        """Let signs that were open be tried again, now that more is known."""
        self._signs = {key: known for key, known in self._signs.items() if known is not None}

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Forget, on leaving, whatever was taken as positive inside."""
        kept = list(self.facts), set(self.positive), dict(self._signs)
        self.forget_doubts()
        try:
            yield
        finally:
            self.facts, self.positive, self._signs = kept

    def later(self, work: Callable[[], _Result]) -> Callable[[], _Result]:
        """Return a function that does some work later, with the facts that hold now."""
        facts = list(self.facts)
        positive = set(self.positive)

        def resumed() -> _Result:
            with self.scope():
                self.facts = list(facts)
                self.positive = set(positive)
                self._signs = {}
                return work()

        return resumed

    def remembered(self, memory: Memory, key: Hashable, work: Callable[[], Exact]) -> Exact:
        """Do some work once, and again if the facts that it could use no longer hold."""
        facts = self.facts
        if key in memory:
            value, count, last = memory[key]
            if not count or (count <= len(facts) and facts[count - 1] is last):
                return value
        value = work()
        memory[key] = value, len(facts), facts[-1] if facts else None
        return value

    def relations(self, write: Callable[[Exact], sympy.Expr]) -> tuple[sympy.Rel, ...]:
        """Return what has been taken as given, as inequalities."""
        return tuple(sympy.Lt(*map(write, _sides(fact)), evaluate=False) for fact in self.facts)

    def relation(self, value: Exact) -> sympy.Rel:
        """Return the inequality that says that a value is positive, less what is known of it."""
        return sympy.Lt(*map(self.field.express, _sides(self.open_factor(value))), evaluate=False)

    def open_factor(self, value: Exact) -> Exact:
        """Return a polynomial with the sign of a value, and no factor whose sign is known."""
        content, factors = (value.numerator() * value.denominator()).parts()[0].factor()
        odd = [self.field.polynomial(factor) for factor, count in factors if count % 2]
        product = self.field.number(1 if content > 0 else -1)
        for factor in odd:
            product *= self.sign(factor) or factor
        return product

    def require_sign(self, value: Exact) -> int:
        """Return the sign of a value, or raise `Undecided` for the factor that leaves it open."""
        sign = self.sign(value)
        if sign is None:
            found = (factor for part in value.parts() for factor, n in part.factor()[1] if n % 2)
            in_doubt = (self.field.polynomial(f) for f in found if not self._sign_of(f))
            raise Undecided(*_sides(next(in_doubt, value)))
        return sign

    def compare(self, first: Exact, second: Exact) -> int:
        """Return the sign of `first - second`, or raise `Undecided`."""
        if first in self._ranges:
            low, high = self._ranges[first]
            if self.sign(second - high) in (0, 1):
                return -1
            if self.sign(low - second) in (0, 1):
                return 1
        sign = self.sign(first - second)
        if sign is None:
            raise Undecided(first, second)
        return sign

    def sorted(self, values: Iterable[Exact]) -> list[Exact]:
        """Put values in rising order, each once."""
        ordered = sorted(values, key=cmp_to_key(self.compare))
        return [v for i, v in enumerate(ordered) if i == 0 or not (v - ordered[i - 1]).is_zero()]
