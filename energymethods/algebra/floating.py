"""From closed forms to floating point."""

from collections.abc import Callable, Mapping
from itertools import combinations
from typing import Any

import sympy

from energymethods.algebra.names import name_of, names_in, substituted
from energymethods.algebra.numeric import Evaluator
from energymethods.algebra.values import Value, expression
from energymethods.errors import ModelError, excerpt, listing


class Numbers:
    """Evaluates expressions as floats, for given values of their symbols."""

    def __init__(self, values: Mapping[str, sympy.Expr]) -> None:
        self.values, self._at = dict(values), Evaluator(values)
        self._known: dict[sympy.Expr, float] = {}
        self._functions: dict[sympy.Expr, Callable[..., Any]] = {}

    def __call__(self, value: sympy.Expr) -> float:
        if value.is_Rational and value.p.bit_length() < 990:
            return float(value.p / value.q)
        found = self._known.get(value)
        if found is None:
            self._require(value)
            found = self._known[value] = float(self._at(value))
            if not abs(found) < 1e300:
                del self._known[value]
                raise ModelError(
                    f"{excerpt(value)} is no finite real number at these values. Change them."
                )
        return found

    def _require(self, value: sympy.Expr, coordinate: str = "") -> None:
        if not value.is_Rational and (
            missing := names_in(value) - self.values.keys() - {coordinate}
        ):
            raise ModelError(
                f"there is no value for {listing(sorted(missing))}. Give one, as in "
                f'values={{"{min(missing)}": 1}}.'
            )

    def at(self, value: sympy.Expr, coordinate: str, position: float) -> float:
        """Return a function of one coordinate at one position. It is NaN where it is not real."""
        self._require(value, coordinate)
        return float(self._at.at(value, coordinate, position))

    def along(self, value: sympy.Expr, coordinate: str) -> Callable[[Any], Any]:
        """Return a function of one coordinate, which takes arrays."""
        if value.is_Rational or coordinate not in names_in(value):
            constant = self(value)
            return lambda at: constant + 0 * at
        if value not in self._functions:
            self._require(value, coordinate)
            constants = {name: v for name, v in self.values.items() if name != coordinate}
            self._functions[value] = as_function(substituted(value, constants), coordinate)
        return self._functions[value]

    def switches(self, value: sympy.Expr, coordinate: str) -> list[Callable[[Any], Any]]:
        """Return functions of a coordinate that change sign at a value's kinks, jumps and poles."""
        gaps = [relation.lhs - relation.rhs for relation in value.atoms(sympy.Rel)]
        gaps += [part.args[0] for part in value.atoms(sympy.Abs, sympy.sign)]
        gaps += [power.base for power in value.atoms(sympy.Pow) if power.exp.is_negative]
        gaps += [sympy.sin(sympy.pi * p.args[0]) for p in value.atoms(sympy.floor, sympy.ceiling)]
        for part in value.atoms(sympy.Min, sympy.Max):
            gaps += [first - second for first, second in combinations(part.args, 2)]
        return [self.along(gap, coordinate) for gap in gaps if coordinate in names_in(gap)]


def as_function(formula: Value, *symbols: Any) -> Callable[..., Any]:
    """Turn a closed form into a NumPy function of its symbols, for sweeps and plots.

    The function takes them by name, or in the order of `symbols` (by default, the alphabet's).

    >>> tip = as_function("P*L^3/(3*EI)")
    >>> tip(P=3, EI=1, L=[1, 2])
    array([1., 8.])
    """
    import numpy

    given = formula if isinstance(formula, sympy.Basic) else expression(formula)
    given = given.xreplace({root: root.evalf(17) for root in given.atoms(sympy.CRootOf)})
    names = [name_of(symbol) for symbol in symbols]
    names += sorted(names_in(given) - set(names))
    # Users' names never reach the generated code.
    arguments = {name: sympy.Symbol(f"v{i}", real=True) for i, name in enumerate(names)}
    compiled = sympy.lambdify(
        list(arguments.values()), substituted(given, arguments), ["scipy", "numpy"]
    )

    def function(*ordered: Any, **named: Any) -> Any:
        values = dict(zip(names, ordered, strict=False)) | {name_of(k): v for k, v in named.items()}
        if len(ordered) > len(names) or not values.keys() >= set(names):
            raise ModelError(
                f"this function takes {listing(names, 30) or 'no values'}. Give each once."
            )
        arrays = {name: numpy.asarray(value, dtype=float) for name, value in values.items()}
        shape = numpy.broadcast_shapes(*(array.shape for array in arrays.values()))
        try:
            return compiled(*(arrays[name] for name in names)) + numpy.zeros(shape)
        except NameError as error:
            raise ModelError(
                f"{error.name} in {excerpt(formula)} has no numeric value. Use elementary "
                "functions."
            ) from None

    return function
