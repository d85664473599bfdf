"""Evaluates closed forms in floating point: one value at a time, or as a NumPy function."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import combinations
from typing import Any, TypeAlias

import sympy
from sympy.core.function import AppliedUndef

from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.numeric.evaluator import Accurate
from energymethods.algebra.parsing.values import Value, expression, is_sequence
from energymethods.algebra.units.quantities import holds_unit, quantity
from energymethods.algebra.units.systems import SI
from energymethods.errors import (
    ArgumentError,
    ModelError,
    excerpt,
    listing,
    needing,
    suggestion,
    warn,
)
from energymethods.keywords import checks_keywords

_MOST_LOSS = 1e3
_WAVES: dict[type, Callable[..., float]] = {sympy.sin: math.sin, sympy.cos: math.cos}


Floats: TypeAlias = Any  # a float, or a NumPy array of them: NumPy is loaded on first use


class Numbers:
    """Evaluates expressions as floats, for given values of their symbols."""

    def __init__(self, values: Mapping[str, sympy.Expr]) -> None:
        self.values = dict(values)
        self._at = Accurate(values)
        self._known: dict[sympy.Expr, float] = {}
        self._complete: set[tuple[sympy.Expr, str]] = set()
        self._functions: dict[sympy.Expr, Callable[..., Floats]] = {}

    def __reduce__(self) -> tuple[type["Numbers"], tuple[Mapping[str, sympy.Expr]]]:
        return Numbers, (self.values,)

    def __call__(self, value: sympy.Expr) -> float:
        if value.is_Rational and value.p.bit_length() < 990:
            return float(value.p / value.q)
        found = self._known.get(value)
        if found is None and (multiple := self._as_multiple(value)) is not None:
            found = self._known[value] = multiple
        if found is None:
            self._require(value)
            found = self._known[value] = float(self._at(value))
            if not abs(found) < 1e300:
                del self._known[value]
                raise ModelError(
                    f"{excerpt(value)} is not a finite real number at these values.",
                    advice="Give other values.",
                )
        return found

    def _as_multiple(self, value: sympy.Expr) -> float | None:
        """Most coordinates are a number times a symbol."""
        factor, rest = value.as_coeff_Mul()
        given = self.values.get(name_of(rest)) if rest.is_Symbol and factor.is_Rational else None
        if not isinstance(given, sympy.Rational):
            return None
        top, bottom = factor.p * given.p, factor.q * given.q
        return top / bottom if top.bit_length() < 990 else None

    def _require(self, value: sympy.Expr, coordinate: str = "") -> None:
        if not value.is_Rational and (
            missing := names_in(value) - self.values.keys() - {coordinate}
        ):
            raise ModelError(
                f"There is no value for {listing(sorted(missing))}.",
                advice=f'Give each symbol a number, as in `values={{"{min(missing)}": 1}}`.',
            )

    def at(self, value: sympy.Expr, coordinate: str, position: float) -> float:
        """Return a function of one coordinate at one position. It is NaN where it is not real."""
        if (value, coordinate) not in self._complete:
            self._require(value, coordinate)
            self._complete.add((value, coordinate))
        return float(self._at(value, {coordinate: position}))

    def piece_ends(self, value: sympy.Expr, coordinate: str) -> list[float]:
        """Return where the pieces of a closed form meet. Its conditions are linear in the place."""
        found = []
        for relation in value.atoms(sympy.Rel):
            at_0, at_1 = (self.at(relation.lhs - relation.rhs, coordinate, at) for at in (0, 1))
            if at_0 != at_1:
                found.append(at_0 / (at_0 - at_1))
        return found

    def roughly(self, value: sympy.Expr, coordinate: str) -> Callable[[float], float]:
        """Return a quick function of one coordinate, good enough to draw. It needs no NumPy."""
        if value.is_Rational:
            constant = self(value)
            return lambda _: constant
        if isinstance(value, AppliedUndef):  # any shape will do for a function that is not given
            place = self.roughly(value.args[0], coordinate)
            return lambda at: 1 + 0.3 * math.sin(4 * place(at))
        if value.is_Symbol:
            size = None if name_of(value) == coordinate else self(value)
            return lambda at: at if size is None else size
        is_plain = value.is_Add or value.is_Mul or (value.is_Pow and value.exp.is_Integer)
        if not (is_plain or type(value) in _WAVES):
            if coordinate in names_in(value):
                return lambda at: self.at(value, coordinate, at)
            fixed = self(value)
            return lambda _: fixed
        parts = [self.roughly(part, coordinate) for part in value.args]
        if value.is_Add or value.is_Mul:
            combine = math.fsum if value.is_Add else math.prod
            return lambda at: combine([part(at) for part in parts])
        function = _WAVES.get(type(value), _power)
        return lambda at: function(*[part(at) for part in parts])

    def along(self, value: sympy.Expr, coordinate: str) -> Callable[[Floats], Floats]:
        """Return a function of one coordinate, which takes arrays."""
        if value.is_Rational or coordinate not in names_in(value):
            constant = self(value)
            return lambda at: constant + 0 * at
        if value not in self._functions:
            self._require(value, coordinate)
            constants = {name: v for name, v in self.values.items() if name != coordinate}
            self._functions[value] = in_floats(substituted(value, constants), coordinate)
        return self._functions[value]

    def switches(self, value: sympy.Expr, coordinate: str) -> list[Callable[[Floats], Floats]]:
        """Return functions of a coordinate that change sign at a value's kinks, jumps and poles."""
        gaps = [relation.lhs - relation.rhs for relation in value.atoms(sympy.Rel)]
        gaps += [part.args[0] for part in value.atoms(sympy.Abs, sympy.sign)]
        gaps += [power.base for power in value.atoms(sympy.Pow) if power.exp.is_negative]
        gaps += [sympy.sin(sympy.pi * p.args[0]) for p in value.atoms(sympy.floor, sympy.ceiling)]
        for part in value.atoms(sympy.Min, sympy.Max):
            gaps += [first - second for first, second in combinations(part.args, 2)]
        return [self.along(gap, coordinate) for gap in gaps if coordinate in names_in(gap)]


def _power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        return math.nan


@checks_keywords
def as_function(formula: Value, *symbols: sympy.Symbol | str) -> Callable[..., Floats]:
    """Turn a closed form into a NumPy function of its symbols, for sweeps and plots.

    The function takes them by name, or in the order of `symbols` (by default, the alphabet's).
    Wherever terms cancel or overflow, it works in more digits than a float has. A quantity is put
    into SI, with a warning.

    Parameters
    ----------
    formula
        A closed form.
    *symbols
        The order of the first arguments.

    Raises
    ------
    ModelError
        When the function is called without a value for some symbol.

    Examples
    --------
    >>> tip = as_function("P*L^3/(3*EI)")
    >>> tip(P=3, EI=1, L=[1, 2])
    array([1., 8.])
    """
    with needing("as_function", "NumPy", "SciPy"):
        import numpy
        import scipy  # noqa: F401

    is_plain = isinstance(formula, sympy.Basic) and not holds_unit(formula)
    given = formula if is_plain else expression(formula)
    names = [name_of(symbol) for symbol in symbols]
    names += sorted(names_in(given) - set(names))
    quick = in_floats(given, *names)
    loss = _loss_of_digits(given, names)
    accurate = Accurate({})

    def function(*ordered: Floats, **named: Floats) -> Floats:
        values = dict(zip(names, ordered, strict=False)) | {name_of(k): v for k, v in named.items()}
        takes = f"This function takes {listing(names, 30) or 'no values'}"
        unknown = sorted(values.keys() - set(names))
        if len(ordered) > len(names) or not values.keys() >= set(names):
            hint = (
                f"{unknown[0]!r} is none of them. {suggestion(unknown[0], names)}"
                if unknown
                else ""
            )
            raise ArgumentError(f"{takes}.", advice=hint or "Give each of those values once.")
        if unknown:
            warn(f"{takes}, so the value of {listing(unknown)} is not used.")
        if len(values) < len(ordered) + len(named):
            warn(f"{takes}, and one of them is given twice. The value given by name is used.")
        values = _without_units(values)
        shape = numpy.broadcast_shapes(*map(numpy.shape, values.values()))
        arrays = [numpy.broadcast_to(numpy.asarray(values[n], dtype=float), shape) for n in names]
        with numpy.errstate(all="ignore"):
            found = numpy.array(quick(*arrays) + numpy.zeros(shape))
            is_doubtful = ~(numpy.isfinite(found) & (loss(*arrays) < _MOST_LOSS))
        with suppress(ModelError):  # only SciPy knows one of its functions
            for index in map(tuple, numpy.argwhere(is_doubtful)):
                point = {n: float(array[index]) for n, array in zip(names, arrays, strict=True)}
                if math.isfinite(value := float(accurate(given, point))):
                    found[index] = value
        return found[()]

    return function


def _without_units(values: dict[str, Floats]) -> dict[str, Floats]:
    """Put each quantity among some values into SI, since a formula has no units of its own."""
    import numpy

    def in_si(given: Floats) -> Floats:
        if not holds_unit(given):
            return given
        if is_sequence(given) or numpy.ndim(given):
            return [in_si(each) for each in given]
        return float(SI.bare(quantity(given).value))

    if quantities := [name for name, value in values.items() if holds_unit(value)]:
        warn(
            f"A formula has no units of its own, so {listing(quantities)} went into it in "
            "newtons, metres and seconds. The result is in those units only if every plain number "
            "is too.",
            advice="For an answer with a checked unit, use `solution.value(question, unit, "
            "values)`.",
        )
    return {name: in_si(value) for name, value in values.items()}


def _loss_of_digits(formula: sympy.Basic, names: list[str]) -> Callable[..., Floats]:
    """Return a function for how much the worst sum or logarithm in a formula magnifies rounding."""
    import numpy

    sums = [part.args for part in formula.atoms(sympy.Add)]
    sums += [(part.args[0], sympy.S.NegativeOne) for part in formula.atoms(sympy.log)]
    terms_at = _compiled(sympy.Tuple(*sums), names)

    def loss(*arrays: Floats) -> Floats:
        worst = numpy.ones(())
        for terms in terms_at(*arrays):
            worst = numpy.maximum(worst, numpy.divide(sum(map(abs, terms)), abs(sum(terms))))
        return worst

    return loss


def in_floats(formula: sympy.Basic, *symbols: sympy.Symbol | str) -> Callable[..., Floats]:
    """Return a formula as a NumPy function of all its symbols, in plain floating point."""
    import numpy

    compiled = _compiled(formula, [name_of(symbol) for symbol in symbols])

    def function(*values: Floats) -> Floats:
        arrays = [numpy.asarray(value, dtype=float) for value in values]
        return compiled(*arrays) + numpy.zeros(numpy.broadcast_shapes(*map(numpy.shape, arrays)))

    return function


def _compiled(formula: sympy.Basic, names: list[str]) -> Callable[..., Floats]:
    # Users' names never reach the generated code.
    arguments = {name: sympy.Symbol(f"v{i}", real=True) for i, name in enumerate(names)}
    numbers = {root: root.evalf(17) for root in formula.atoms(sympy.CRootOf)}
    numbers |= {
        number: sympy.Float(number, 17)
        for number in formula.atoms(sympy.Rational)
        if max(abs(number.p), number.q) > 2**62
    }
    plain = substituted(formula.xreplace(numbers), arguments)
    code = sympy.lambdify(list(arguments.values()), plain, ["scipy", "numpy"])

    def function(*arrays: Floats) -> Floats:
        try:
            return code(*arrays)
        except NameError as error:
            raise ModelError(
                f"{error.name} in {excerpt(formula)} has no numeric value.",
                advice="Use elementary functions, such as `sin`, `exp` and `sqrt`.",
            ) from None

    return function
