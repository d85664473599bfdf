"""The values of the exact engine: `Exact`, a cancelled fraction of two FLINT polynomials.

SymPy's expressions swell in an elimination, and simplifying them is slow and unsure. A fraction of
polynomials has one lowest form, which FLINT finds in microseconds. So all mechanics is done in such
fractions, and SymPy only reads the input and holds the answer.

The variables of the polynomials are called generators. A generator is a symbol, pi, or a function
of earlier values, such as sqrt(a^2 + h^2) or sin(alpha). A `Field` holds the generators that one
analysis has met. Arithmetic treats all generators as independent, which keeps every gcd exact.
Their relations, such as sin^2 + cos^2 = 1, count in `is_zero`, which guards every division, and
again when an answer is written out.

The name of an internal symbol ends in "·", which no user can type, so it never clashes.
"""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import AbstractContextManager
from math import comb
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

import sympy
from flint import acb, fmpq, fmpq_mpoly_ctx, fmpq_poly

from energymethods.algebra.core.polynomials import Polynomial, key_of, split, times, used_in
from energymethods.algebra.limits import check_size

CUT_OFF = "epsilon·"
"""The name of the vanishing distance by which an integral stops short of a pole."""

INFINITY = "infinity·"
"""The name of the far end of an unbounded range: a symbol that is larger than anything else."""

Operand: TypeAlias = "Exact | int | fmpq"
Memory: TypeAlias = "dict[Hashable, tuple[Exact, int, Exact | None]]"
_Result = TypeVar("_Result")


class Exact:
    """A value in a `Field`, with the usual arithmetic.

    `bool(value)` is quick, and is False only if the value is written as 0. `is_zero` is the sure
    test, since it also finds a zero such as sin(a)^2 + cos(a)^2 - 1.
    """

    __slots__ = ("_bottom", "_generators", "_ring", "_top", "field")

    def __init__(self, field: Field, top: Polynomial, bottom: Polynomial) -> None:
        """Take a numerator and a monic denominator that share no factor."""
        self.field = field
        self._ring = field.ring
        self._top = top
        self._bottom = bottom
        self._generators: tuple[int, ...] | None = None

    def parts(self) -> tuple[Polynomial, Polynomial]:
        """Return the numerator and the denominator, in the field's present ring."""
        ring = self.field.ring
        if self._ring is not ring:
            self._top = self._top.project_to_context(ring)
            self._bottom = self._bottom.project_to_context(ring)
            self._ring = ring
        return self._top, self._bottom

    def __bool__(self) -> bool:
        return not self._top.is_zero()

    def __len__(self) -> int:
        """The number of terms, as a measure of cost."""
        return len(self._top) + len(self._bottom)

    def __repr__(self) -> str:
        return str(self.field.express(self))

    def key(self) -> Hashable:
        """Return a key that is the same for values that look the same."""
        return key_of(self._top), key_of(self._bottom)

    def is_zero(self) -> bool:
        """Tell whether the value is zero, counting every relation between the generators."""
        return not self or self.field.vanishes(self.parts()[0])

    def rational(self) -> fmpq | None:
        """Return the value as a rational number, if it is one."""
        if not self:
            return fmpq(0)
        if self._top.is_constant() and self._bottom.is_one():
            return fmpq(self._top.leading_coefficient())
        return None

    def generators(self) -> tuple[int, ...]:
        """Return the indices of the generators that the value is written in."""
        if self._generators is None:
            above, below = used_in(self._top), used_in(self._bottom)
            self._generators = tuple(sorted({*above, *below})) if below else above
        return self._generators

    def symbols(self) -> frozenset[int]:
        """Return the indices of the symbols that the value depends on, in functions too."""
        return frozenset().union(*(self.field.generators[i].symbols for i in self.generators()))

    def depends_on(self, symbol: Exact) -> bool:
        if not self.field.functions:
            return symbol.index in self.generators()
        return symbol.index in self.symbols()

    @property
    def index(self) -> int:
        """The index of the generator, for a value that is just one generator, such as a symbol."""
        return self.generators()[0]

    def __neg__(self) -> Exact:
        if self._top.is_zero():
            return self
        top, bottom = self.parts()
        return Exact(self.field, -top, bottom)

    def __add__(self, other: Operand) -> Exact:
        if not isinstance(other, Exact):
            other = self.field.number(other)
        if not other._top:
            return self
        if not self._top:
            return other
        return self._plus(*other.parts())

    __radd__ = __add__

    def __sub__(self, other: Operand) -> Exact:
        if not (isinstance(other, Exact) and self._top and other._top):
            return self + -other
        top, bottom = other.parts()
        return self._plus(-top, bottom)

    def __rsub__(self, other: Operand) -> Exact:
        return -self + other

    def _plus(self, c: Polynomial, d: Polynomial) -> Exact:
        a, b = self.parts()
        if b is d or b == d:
            return Exact(self.field, a + c, b) if b.is_one() else self.field.fraction(a + c, b)
        # In a/b + c/d, only a common factor of b and d can cancel, so the gcds stay small.
        common = b.gcd(d)
        if common.is_one():
            return Exact(self.field, times(a, d) + times(c, b), times(b, d))
        b = b / common
        d = d / common
        top = times(a, d) + times(c, b)
        if top.is_zero():
            return self.field.zero
        shared = top.gcd(common)
        return Exact(self.field, top / shared, times(times(b, d), common / shared))

    def __mul__(self, other: Operand) -> Exact:
        field = self.field
        if not self._top or other is field.one:
            return self
        if not isinstance(other, Exact):
            top, bottom = self.parts()
            return Exact(field, top * other, bottom) if other else field.zero
        if not other._top or self is field.one:
            return other
        a, b = self.parts()
        c, d = other.parts()
        # Both fractions are in lowest terms, so only a with d, and c with b, can cancel.
        if not (d.is_one() or a.is_constant() or (shared := a.gcd(d)).is_one()):
            a = a / shared
            d = d / shared
        if not (b.is_one() or c.is_constant() or (shared := c.gcd(b)).is_one()):
            c = c / shared
            b = b / shared
        return Exact(field, times(a, c), d if b.is_one() else b if d.is_one() else times(b, d))

    __rmul__ = __mul__

    def inverse(self) -> Exact:
        if self.is_zero():
            raise ZeroDivisionError("division by an exact zero")
        top, bottom = self.parts()
        lead = top.leading_coefficient()
        return Exact(self.field, bottom / lead, top / lead)

    def __truediv__(self, other: Operand) -> Exact:
        return self * (other.inverse() if isinstance(other, Exact) else 1 / fmpq(other))

    def __rtruediv__(self, other: Operand) -> Exact:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Exact:
        if exponent < 0:
            return self.inverse() ** -exponent
        top, bottom = self.parts()
        if exponent > 2:
            for part in (top, bottom):
                # The power has no more terms than fit in the box of its degrees, or than the
                # multinomial theorem gives.
                box = 1
                for degree in part.degrees():
                    box *= exponent * max(int(degree), 0) + 1
                check_size(min(box, comb(len(part) + exponent - 1, exponent)))
        return Exact(self.field, top**exponent, bottom**exponent)

    def coefficients(self, index: int) -> list[Exact]:
        """Split the numerator by powers of one generator, lowest first."""
        top, bottom = self.parts()
        return [self.field.fraction(part, bottom) for part in split(top, index)]

    def numerator(self) -> Exact:
        return self.field.polynomial(self.parts()[0])

    def denominator(self) -> Exact:
        return self.field.polynomial(self.parts()[1])


class Generator(NamedTuple):
    """A symbol, pi, or a function of values made from earlier generators."""

    # "symbol", "pi", "root", "power", "algebraic", "given", "integral", "named", or a SymPy name
    kind: str
    name: str = ""
    argument: Any = None
    exponent: Any = (
        None  # a root's degree, an exponent, a decimal's digits, a Given or a Quadrature
    )
    symbols: frozenset[int] = frozenset()


class UndefinedFunction(NamedTuple):
    """A derivative of a function that the user leaves undefined."""

    function: sympy.FunctionClass
    order: int = 0


class Quadrature(NamedTuple):
    """An integral that is left as it stands, over `bound`, from `low` to a generator's argument."""

    integrand: Exact
    bound: Exact
    low: Exact
    variable: Exact  # the coordinate that `bound` stands in for


class Order(Protocol):
    """What is known of the signs in one field. See `ProvenOrder`, in algebra/signs/order.py."""

    positive: set[str]
    facts: list[Exact]
    patience: int

    def sign(self, value: Exact) -> int | None: ...
    def by_terms(self, value: Exact) -> int | None: ...
    def require_sign(self, value: Exact) -> int: ...
    def compare(self, first: Exact, second: Exact) -> int: ...
    def sorted(self, values: Iterable[Exact]) -> list[Exact]: ...
    def take_positive(self, value: Exact) -> bool: ...
    def forget_doubts(self) -> None: ...
    def scope(self) -> AbstractContextManager[None]: ...
    def between(self, variable: Exact, low: Exact, high: Exact) -> AbstractContextManager[None]: ...
    def confine(self, variable: Exact, low: Exact, high: Exact) -> None: ...
    def later(self, work: Callable[[], _Result]) -> Callable[[], _Result]: ...
    def remembered(self, memory: Memory, key: Hashable, work: Callable[[], Exact]) -> Exact: ...
    def relations(self, write: Callable[[Exact], sympy.Expr]) -> tuple[sympy.Rel, ...]: ...
    def relation(self, value: Exact) -> sympy.Rel: ...
    def open_factor(self, value: Exact) -> Exact: ...


class Field(ABC):
    """Rational functions in the generators met so far. It grows as new ones turn up.

    What needs the rest of the engine is left to `SymbolicField`.
    """

    order: Order
    ring: fmpq_mpoly_ctx
    unit: Polynomial
    gens: tuple[Polynomial, ...]

    def __init__(self, symbols: Mapping[str, sympy.Symbol] | None) -> None:
        self.symbols = dict(symbols or {})
        self.generators: list[Generator] = []
        self.functions: list[int] = []  # the generators that may be related to others
        self.variables: set[int] = set()  # coordinates: sines of these are never expanded
        self.infinitesimals: set[int] = set()
        self.lock = threading.RLock()  # for a result that several threads ask
        # The parts that symbols play, by name. They only guide how answers are written.
        self.loads: set[str] = set()
        self.rigidities: set[str] = set()
        self.positions: set[str] = set()
        self.antiderivatives: Memory = {}
        self.written_names: dict[Hashable, sympy.Expr] = {}
        self._known: dict[object, Exact] = {}
        self._grow(8)
        self.zero = self.number(0)
        self.one = self.number(1)

    def _grow(self, size: int) -> None:
        ring = fmpq_mpoly_ctx.get(("g", size), "lex")
        # One statement sets all three, so that Ctrl-C cannot leave them in different rings.
        self.ring, self.unit, self.gens = ring, ring.constant(1), ring.gens()

    @abstractmethod
    def __call__(self, expression: sympy.Expr) -> Exact:
        """Convert a SymPy expression."""

    @abstractmethod
    def express(self, value: Exact, symbols: Mapping[str, sympy.Expr] | None = None) -> sympy.Expr:
        """Write a value as a textbook would. `symbols` overrides the field's own, by name."""

    @abstractmethod
    def vanishes(self, polynomial: Polynomial) -> bool:
        """Tell whether a polynomial is zero once the generators are what they stand for."""

    @abstractmethod
    def probe(self, value: Exact, bits: int = 192) -> acb:
        """Evaluate a value at the generic point, in ball arithmetic.

        A constant has its true value.
        """

    @abstractmethod
    def sign_of_constant(self, value: Exact) -> int | None:
        """Return the sign of a value that holds no symbol, and is not zero."""

    def number(self, value: int | fmpq) -> Exact:
        return Exact(self, self.ring.constant(value), self.unit)

    def polynomial(self, top: Polynomial) -> Exact:
        return Exact(self, self.current(top), self.unit)

    def current(self, polynomial: Polynomial) -> Polynomial:
        """Bring a polynomial into the present ring, which may have grown since it was made."""
        if polynomial.context() is self.ring:
            return polynomial
        return polynomial.project_to_context(self.ring)

    def fraction(self, top: Polynomial, bottom: Polynomial) -> Exact:
        """Cancel a fraction of polynomials whose denominator is known not to vanish."""
        if top.is_zero():
            return self.zero
        top, bottom = self.current(top), self.current(bottom)
        if not bottom.is_one():
            common = top.gcd(bottom) * bottom.leading_coefficient()
            if not common.is_one():
                top, bottom = top / common, bottom / common
        return Exact(self, top, bottom)

    def gen(self, index: int) -> Exact:
        """Return the generator with this index, as a value."""
        return Exact(self, self.gens[index], self.unit)

    def symbol(self, name: str) -> Exact:
        found = self._known.get(name)
        if found is None:
            own = frozenset([len(self.generators)])
            found = self._add(name, Generator("symbol", name, symbols=own))
        return found

    def variable(self, name: str) -> Exact:
        """Return a symbol that serves as a coordinate."""
        symbol = self.symbol(name)
        self.variables.add(symbol.index)
        return symbol

    def is_symbolic(self, index: int) -> bool:
        """Tell whether a generator depends on a symbol or an undefined function, and so is no
        constant.
        """
        generator = self.generators[index]
        if generator.symbols or generator.kind in ("given", "integral"):
            return True
        return generator.argument is not None and any(
            map(self.is_symbolic, generator.argument.generators())
        )

    def has(self, name: str) -> bool:
        return name in self._known

    @property
    def pi(self) -> Exact:
        return self._known.get("π") or self._add("π", Generator("pi"))

    @property
    def cut_off(self) -> Exact:
        """The vanishing distance by which an improper integral stops short of a pole."""
        return self.infinitesimal(CUT_OFF)

    @property
    def infinity(self) -> Exact:
        return self.symbol(INFINITY)

    def reaches_infinity(self, value: Exact) -> bool:
        return self.has(INFINITY) and value.depends_on(self.infinity)

    def infinitesimal(self, name: str) -> Exact:
        """Return a symbol that is positive, and smaller than anything else."""
        symbol = self.symbol(name)
        self.infinitesimals.add(symbol.index)
        return symbol

    def is_cut_off(self, value: Exact) -> bool:
        """Tell whether a value still holds the cut-off of an improper integral."""
        return self.has(CUT_OFF) and value.depends_on(self.cut_off)

    def function(
        self, kind: str, argument: Exact, exponent: Exact | UndefinedFunction | int | None = None
    ) -> Exact:
        """Return the generator for a function of an argument, taken as it stands."""
        key = (kind, argument.key(), exponent.key() if isinstance(exponent, Exact) else exponent)
        if key not in self._known:
            symbols = argument.symbols()
            if isinstance(exponent, Exact):
                symbols |= exponent.symbols()
            self._add(key, Generator(kind, "", argument, exponent, symbols))
        return self._known[key]

    def named(self, value: Exact) -> Exact:
        """Return a generator that stands for a long value, so that arithmetic leaves it whole."""
        if not any(self.generators[index].argument for index in value.generators()):
            return value
        return self.function("named", value)

    def decimal(self, number: fmpq, digits: int) -> Exact:
        """Return a number that was rounded. Whatever holds it is written to so many digits."""
        return self.function("named", self.number(number), digits) if number else self.zero

    def quadrature(self, integral: Quadrature, high: Exact) -> Exact:
        """Return the generator for an integral, taken as it stands."""
        integrand, bound, low, _ = integral
        if not integrand or not high - low:
            return self.zero
        key = ("integral", high.key(), *(part.key() for part in integral))
        if key not in self._known:
            symbols = integrand.symbols() - bound.symbols() | low.symbols() | high.symbols()
            self._add(key, Generator("integral", "", high, integral, symbols))
        return self._known[key]

    def algebraic(self, polynomial: fmpq_poly, number: int) -> Exact:
        """Return a real root of an irreducible polynomial, by its rank, as a generator."""
        key = ("algebraic", str(polynomial), number)
        if key not in self._known:
            self._add(key, Generator("algebraic", "", self.one, (polynomial, number)))
        return self._known[key]

    def _add(self, key: object, generator: Generator) -> Exact:
        if len(self.generators) == self.ring.nvars():
            self._grow(self.ring.nvars() + max(8, self.ring.nvars() // 2))
        # In this order, Ctrl-C between two lines leaves at worst a generator that nothing uses.
        index = len(self.generators)
        self.generators.append(generator)
        if generator.kind not in ("symbol", "pi"):
            self.functions.append(index)
        self._known[key] = value = self.gen(index)
        return value


def horner(coefficients: list[Exact], at: Exact) -> Exact:
    """Evaluate a polynomial from its coefficients, lowest first."""
    value = at.field.zero
    for coefficient in reversed(coefficients):
        value = value * at + coefficient
    return value


def total(field: Field, terms: Iterable[Exact]) -> Exact:
    """Add many values, cancelling once for each denominator rather than once for each term."""
    present = [term for term in terms if term]
    if len(present) < 3:
        return sum(present[1:], present[0]) if present else field.zero
    groups: list[list[Polynomial]] = []
    for term in present:
        top, bottom = term.parts()
        group = next((group for group in groups if group[1] == bottom), None)
        if group is None:
            groups.append([top, bottom])
        else:
            group[0] = group[0] + top
    return sum((field.fraction(top, bottom) for top, bottom in groups), field.zero)
