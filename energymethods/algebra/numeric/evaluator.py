"""Evaluates SymPy expressions at a point, in high precision and with no symbolic work.

Integrals go by quadrature and derivatives by differences, so agreement with a closed form is
evidence that owes nothing to the way the closed form was found.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cache, partial, reduce
from math import prod

import mpmath
import sympy
from flint import arb, arb_mat, ctx, fmpq

from energymethods.algebra.names import name_of
from energymethods.algebra.numeric.real_roots import size_of
from energymethods.algebra.precision import mpmath_context, precision
from energymethods.algebra.presented import Presented
from energymethods.algebra.torsion_series import stiffness_series
from energymethods.algebra.unevaluated import At, InUnit, OrderedSum, PutIn
from energymethods.errors import ModelError, excerpt

_BITS = 320
_Point = dict[str, arb]
_Compiled = Callable[[_Point], arb]
_METHODS = "sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh acosh atanh exp log erf"
_RELATIONS = {"<": "__lt__", "<=": "__le__", ">": "__gt__", ">=": "__ge__", "==": "__eq__"}


class Evaluator:
    """Numbers for some symbols, and definitions of others in terms of those."""

    def __init__(
        self,
        values: Mapping[str, object],
        definitions: Mapping[str, sympy.Expr] | None = None,
        bits: int = _BITS,
    ) -> None:
        self._definitions = dict(definitions or {})
        self._bits = bits
        self._compiled: dict[sympy.Basic, _Compiled] = {}
        self._integrals: dict[Hashable, arb] = {}
        self.point: _Point = {}
        for name, value in values.items():
            self.point[name] = value if isinstance(value, arb) else self.ball(sympy.sympify(value))

    def ball(self, expression: sympy.Basic, moved: Mapping[str, object] | None = None) -> arb:
        """Return a value with a radius for its rounding, for other values of some symbols."""
        with precision(self._bits):
            others = {name: arb(value) for name, value in (moved or {}).items()}
            return self._compile(expression)(self.point | others if others else self.point)

    def _argument(self, ball: arb) -> arb:
        """Drop the radius, so that rounding never takes a function out of its domain."""
        return ball.mid()

    def _compared(self, gap: arb, method: str) -> bool:
        return bool(getattr(_rounded(gap), method)(0))

    def __call__(self, expression: sympy.Basic) -> arb:
        """Return the value of an expression (NaN where it is not real) or of a condition."""
        value = self.ball(expression)
        return value.mid() if isinstance(value, arb) else value

    def at(self, expression: sympy.Basic, name: str, value: object) -> arb:
        """Return the value of an expression for another value of one symbol."""
        return self.ball(expression, {name: value}).mid()

    def agree(self, first: sympy.Expr, second: sympy.Expr, tolerance: float = 1e-11) -> bool:
        """Tell whether two expressions are equal here, to within the error of quadrature."""
        return self.disagreement([first, second], tolerance) is None

    def disagreement(
        self, chain: Sequence[sympy.Expr], tolerance: float = 1e-11, least_scale: sympy.Basic = 0
    ) -> tuple[sympy.Expr, sympy.Expr] | None:
        """Return the first neighbours in a chain that differ, relative to its largest terms."""
        with precision(self._bits):
            sides = [[self._term(term) for term in _terms(side)] for side in chain]
            scale = sum(abs(term) for side in sides for term in side) + least_scale + 1e-20
            for index in range(len(chain) - 1):
                if not abs(sum(sides[index]) - sum(sides[index + 1])) <= scale * tolerance:
                    return chain[index], chain[index + 1]
        return None

    def _term(self, term: sympy.Expr) -> arb:
        """Evaluate a term. An integral that several lines share is taken once."""
        if not term.has(sympy.Integral):
            return arb(self(term))
        names = self._reached(term)
        key = term, *(self.point[name].mid().man_exp() for name in sorted(names))
        if key not in self._integrals:
            self._integrals[key] = self(term)
        return self._integrals[key]

    def _reached(self, expression: sympy.Basic) -> set[str]:
        """Return the names of the numbers that an expression depends on, through definitions."""
        names = set(map(name_of, expression.free_symbols))
        defined = (self._reached(self._definitions[n]) for n in names & self._definitions.keys())
        return {n for n in names.union(*defined) if n in self.point and self.point[n].is_finite()}

    def _compile(self, expression: sympy.Basic) -> _Compiled:
        if expression not in self._compiled:
            self._compiled[expression] = self._build(expression)
        return self._compiled[expression]

    def _build(self, e: sympy.Basic) -> _Compiled:
        """Turn an expression into a function of the point, so that its tree is walked only once."""
        if e.is_Symbol:
            name = name_of(e)
            if name in self._definitions:
                return self._compile(self._definitions[name])
            return lambda point: point[name]
        if e is sympy.true or e is sympy.false:
            return lambda point: bool(e)
        if e.is_Atom or isinstance(e, sympy.CRootOf):
            number = arb(fmpq(e.p, e.q)) if e.is_Rational else _constant(e)
            return lambda point: number
        if isinstance(e, sympy.Integral):
            return self._integral(self._compile(e.function), list(e.limits))
        if isinstance(e, sympy.Derivative):
            return _differenced(self._compile(e.expr), [name_of(v) for v in e.variables])
        if isinstance(e, sympy.Subs | At):
            inner = self._compile(e.expr)
            moves = [
                (name_of(v), self._compile(p)) for v, p in zip(e.variables, e.point, strict=True)
            ]
            return lambda point: inner(point | {name: to(point) for name, to in moves})
        if isinstance(e, Presented):
            return self._compile(e.meaning)
        if isinstance(e, PutIn):
            return self._compile(e.number)
        if isinstance(e, InUnit):
            return self._compile(e.number / e.factor)
        if isinstance(e, sympy.Limit):
            inner = self._compile(e.args[0])
            name = name_of(e.args[1])
            return lambda point: _near_zero(inner, point, name)
        if isinstance(e, sympy.Determinant):
            rows = [[self._compile(entry) for entry in row] for row in e.arg.tolist()]
            return lambda point: arb_mat([[entry(point) for entry in row] for row in rows]).det()
        if isinstance(e, sympy.Piecewise):
            cases = [(self._compile(value), self._compile(holds)) for value, holds in e.args]
            return lambda point: next((f(point) for f, holds in cases if holds(point)), arb("nan"))
        return self._operation(e, [self._compile(argument) for argument in e.args])

    def _operation(self, e: sympy.Basic, parts: list[_Compiled]) -> _Compiled:
        kind = type(e).__name__
        first = parts[0]
        if e.is_Pow and e.exp.is_Integer:
            count = int(e.exp)
            return lambda point: _whole_power(self._argument(first(point)), count)
        if e.is_Pow:
            return lambda point: _power(self._argument(first(point)), parts[1](point))
        if e.is_Relational:
            method = _RELATIONS.get(e.rel_op, "__ne__")
            return lambda point: self._compared(first(point) - parts[1](point), method)
        if kind in (*_METHODS.split(), "Si", "Ci", "Ei"):
            return lambda point: getattr(self._argument(first(point)), kind.lower())()
        if kind == "PositiveRoot":
            return lambda point: _by_mpmath(e.numeric, [part(point) for part in parts])
        if kind == "torsion_coefficient":
            return lambda point: stiffness_series(self._argument(first(point)))
        if kind == "Abs":
            return lambda point: abs(first(point))
        if kind == "atan2":
            return lambda point: arb.atan2(_rounded(first(point)).mid(), parts[1](point).mid())
        if kind == "sign":
            return lambda point: self._argument(first(point)).sgn()
        folds: dict[str, Callable[[list[arb]], arb]] = {
            "Add": sum,
            "OrderedSum": sum,
            "Mul": prod,
        }
        folds |= {"And": all, "Or": any, "Not": lambda held: not held[0]}
        folds |= {"Min": partial(reduce, arb.min), "Max": partial(reduce, arb.max)}
        if kind not in folds:
            raise ModelError(
                f"{excerpt(e)} has no numeric value.",
                advice="Use elementary functions, such as `sin`, `exp` and `sqrt`.",
            )
        fold = folds[kind]
        return lambda point: fold([part(point) for part in parts])

    def _integral(
        self, integrand: _Compiled, limits: list[tuple[str, _Compiled, _Compiled]]
    ) -> _Compiled:
        if not limits:
            return integrand
        variable, low, high = limits[0]
        place, speed, low, high = over_a_finite_range(variable, low, high)
        name = name_of(variable)
        start = self._compile(low)
        end = self._compile(high)
        if place != variable:
            given = integrand
            there = self._compile(place)
            rate = self._compile(speed)

            def integrand(point: _Point) -> arb:
                return given(point | {name: there(point)}) * rate(point)

        def innermost(point: _Point) -> arb:
            return quadrature(lambda t: integrand(point | {name: t}), start(point), end(point))

        return self._integral(innermost, limits[1:])


class Enclosure(Evaluator):
    """Keeps every radius, so that a ball holds the true value however many terms cancel."""

    def _argument(self, ball: arb) -> arb:
        return ball


class Accurate:
    """Evaluates in as many bits as it takes for some 30 digits to be right."""

    def __init__(self, values: Mapping[str, sympy.Expr]) -> None:
        self._values = values
        self._by_bits = dict[int, Enclosure]()

    def __call__(self, expression: sympy.Basic, moved: Mapping[str, object] | None = None) -> arb:
        for bits in (_BITS, 2048, 16384):
            if bits not in self._by_bits:
                self._by_bits[bits] = Enclosure(self._values, bits=bits)
            ball = self._by_bits[bits].ball(expression, moved)
            if ball.is_finite() and ball.rel_accuracy_bits() > 100:
                return arb(ball.mid())
            if ball.contains(0) and float(ball.rad()) == 0:  # it is too small for any float
                return arb(0)
        # It is not real, or it lies on the edge of a function's domain.
        return arb(Evaluator(self._values, bits=2048).ball(expression, moved).mid())


def as_decimal(value: sympy.Expr, digits: int = 15) -> sympy.Expr:
    """Round a value's number. Unlike `evalf`, this is right however many of its terms cancel."""
    number, symbolic = value.as_independent(*value.free_symbols, as_Add=False)
    if not value.free_symbols:
        number = value
        symbolic = sympy.S.One
    text = Accurate({})(number).str(digits + 5, radius=False)
    return sympy.Float(text, digits) * symbolic.evalf(digits)


def over_a_finite_range(t: sympy.Symbol, low: sympy.Expr, high: sympy.Expr) -> sympy.Tuple:
    """Return the place that a variable stands for, its rate, and the variable's own finite ends."""
    if not (low.is_infinite or high.is_infinite):
        return sympy.Tuple(t, 1, low, high)
    place = sympy.Add(*(end for end in (low, high) if not end.is_infinite)) + t / (1 - t**2)
    return sympy.Tuple(
        place, place.diff(t), -int(bool(low.is_infinite)), int(bool(high.is_infinite))
    )


def _whole_power(base: arb, count: int) -> arb:
    if count > 0 and base.contains(0):  # FLINT's power would be NaN
        return arb(0, (abs(base).upper() ** count).upper()) if base.rad() else arb(0)
    return base**count


def _terms(side: sympy.Expr) -> Sequence[sympy.Expr]:
    return side.args if isinstance(side, sympy.Add | OrderedSum) else [side]


def _constant(number: sympy.Expr) -> arb:
    if number is sympy.pi or number is sympy.E:
        return arb.pi() if number is sympy.pi else arb(1).exp()
    if isinstance(number, sympy.CRootOf) and number.is_real:
        return size_of(number)
    value = number.evalf(ctx.dps + 5)
    return arb(str(value)) if value.is_Number and value.is_finite else arb("nan")


def _by_mpmath(function: Callable[..., mpmath.mpf], arguments: list[arb]) -> arb:
    context = mpmath_context(100)
    numbers = (context.mpf(each.mid().str(100, radius=False)) for each in arguments)
    return arb(str(function(context, *numbers)))


def _rounded(value: arb) -> arb:
    return arb(0) if value.is_finite() and value.contains(0) else value


def _power(base: arb, exponent: arb) -> arb:
    is_zero = base.is_zero() or (not base > 0 and abs(base) < 1e-90)
    return arb(0) if is_zero and exponent > 0 else base**exponent


def _near_zero(function: _Compiled, point: _Point, name: str) -> arb:
    """Extrapolate to zero, allowing for an approach as slow as 1/log."""
    with precision(40_000):
        steps = [arb(2) ** (-500 * n) for n in range(1, 9)]
        samples = [(1 / step.log(), function(point | {name: step})) for step in steps]
        value = sum(
            y * prod(other / (other - t) for other, _ in samples if other is not t)
            for t, y in samples
        )
    return arb(value)


def _differenced(function: _Compiled, names: list[str]) -> _Compiled:
    """Differentiate by central differences. With 320 bits, a step of 2^-70 loses nothing that
    counts.
    """
    if not names:
        return function
    name = names[0]
    inner = _differenced(function, names[1:])

    def slope(point: _Point) -> arb:
        step = arb(2) ** -70
        ahead, behind = (inner(point | {name: point[name] + s}).mid() for s in (step, -step))
        return arb((ahead - behind) / (2 * step))

    return slope


@cache
def _gauss_points(count: int) -> list[tuple[arb, arb]]:
    with precision(_BITS):
        found = [arb.legendre_p_root(count, k, weight=True) for k in range(count)]
    return [(node.mid(), weight.mid()) for node, weight in found]


def quadrature(function: Callable[[arb], arb], low: arb, high: arb) -> arb:
    """Integrate by Gauss's rule, raising its order and then halving where it has not settled."""

    def gauss(a: arb, b: arb, count: int) -> tuple[arb, arb]:
        half = (b - a) / 2
        middle = (a + b) / 2
        terms = [weight * function(middle + half * node) for node, weight in _gauss_points(count)]
        return (sum(terms) * half).mid(), (sum(map(abs, terms)) * abs(half)).mid()

    rough = gauss(low, high, 4)[0]
    fine, scale = gauss(low, high, 7)
    if not abs(fine - rough) > scale * 1e-60:
        return fine
    result = arb(0)
    pending = [(low, high, 0)]
    for _ in range(2000):
        if not pending:
            return result
        a, b, depth = pending.pop()
        rough = gauss(a, b, 16)[0]
        fine = gauss(a, b, 32)[0]
        if depth < 150 and abs(fine - rough) > (scale + abs(fine)) * 1e-22 + 1e-70:
            pending += [(a, (a + b) / 2, depth + 1), ((a + b) / 2, b, depth + 1)]
        else:
            result += fine
    return arb("nan")
