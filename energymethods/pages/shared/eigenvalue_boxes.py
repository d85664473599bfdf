"""The boxes that end the pages of buckling and vibration: a critical load, and a frequency."""

import sympy

from energymethods.algebra.names import subscripted, substituted
from energymethods.algebra.numeric.evaluator import as_decimal
from energymethods.algebra.presented import AsDecimal, AsFraction, Factors
from energymethods.algebra.solvers.positive_roots import PositiveRoot
from energymethods.algebra.unevaluated import over, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.model.structure.description import register_of
from energymethods.pages.shared.page import Page
from energymethods.pages.text import functionals as text
from energymethods.report.content.figures import Prose
from energymethods.report.content.steps import Line, condition, listed, solution


def has_short_form(value: sympy.Expr) -> bool:
    """Tell whether each root of a polynomial in a value is a plain number."""
    return not any(root.free_symbols for root in value.atoms(PositiveRoot, sympy.CRootOf))


def readable(value: sympy.Expr) -> list[sympy.Expr]:
    """Return the sides that show a value: any short closed form, and a decimal where that helps."""
    number, symbols = value.as_independent(*value.free_symbols, as_Add=False)
    is_root = value.has(PositiveRoot, sympy.CRootOf)
    if is_root or value.has(sympy.Float) or number.count_ops() > 8:
        return [AsDecimal(value)]
    is_plain = number.is_Integer or (number.is_Rational and number.q < 10) or symbols.has(sympy.Add)
    return [value] if is_plain else [value, AsDecimal(value)]


def square_root(value: sympy.Expr) -> sympy.Expr:
    """Return a square root as a book prints a frequency: a number times one radical."""
    number, symbols = value.as_independent(*value.free_symbols, as_Add=False)
    if symbols.has(sympy.Add) or (
        number.is_Rational and number.p < 10 and number.q < 10 and symbols != 1
    ):
        return sympy.Pow(value, sympy.S.Half, evaluate=False)
    size = sympy.sqrt(number)
    size = size if size.is_Rational or (size / sympy.pi**2).is_Rational else AsDecimal(size)
    return (
        size if symbols == 1 else unexpanded(size, sympy.Pow(symbols, sympy.S.Half, evaluate=False))
    )


def frequency_lines(
    page: Page, number: int, omega: sympy.Symbol, squared: sympy.Expr
) -> list[Line]:
    """Return a circular frequency, and the frequency in cycles that goes with it."""
    has_units = register_of(page.structure).units is not None and squared.is_number
    cycles = page.generic(subscripted("f", number), subscripted("nu", number))
    in_radians = AsDecimal(sympy.sqrt(squared)) if squared.is_number else square_root(squared)
    sides = [unexpanded(omega, over(AsFraction(2 * sympy.pi)))]
    if not squared.has(sympy.Add) or squared.is_number:
        sides.append(square_root(squared / (4 * sympy.pi**2)))
    return [
        solution(omega, in_radians, unit="rad/s" if has_units else "", is_answer=True),
        solution(cycles, *sides, unit="Hz" if has_units else "", is_answer=True),
    ]


def critical_loads(page: Page, factor: sympy.Symbol, value: sympy.Expr) -> list[Line]:
    """Return the size of each different load at buckling. `value` is that of the `factor`."""
    structure = page.structure
    value = substituted(value, structure.symbols)
    loads: dict[sympy.Expr, tuple[str, str, dimensions.Dimension]] = {}
    for load in structure.loads:
        for size in filter(None, load.components[:3]):
            loads.setdefault(
                _size(substituted(size, structure.symbols)), ("P", load.on, dimensions.FORCE)
            )
    for spread in structure.line_loads:
        for ends in spread.components:
            for size in filter(None, ends if isinstance(ends, tuple) else [ends]):
                loads.setdefault(
                    _size(substituted(size, structure.symbols)),
                    ("q", spread.on, dimensions.FORCE / dimensions.LENGTH),
                )
    symbols = set().union(*(size.free_symbols for size in loads))
    unknown = [
        each for each in symbols if each.name in page.field.loads and not (value * each).has(each)
    ]
    if len(unknown) == 1:  # every load is a multiple of this symbol, whose critical value is sought
        loads = {unknown[0]: (unknown[0].name, "", dimensions.NUMBER)}
    if not loads or any(
        size.has(sympy.Function) or "x" in map(str, size.free_symbols) for size in loads
    ):
        return [condition(factor, *readable(value), is_answer=True)]
    lines = []
    for size, (letter, place, dimension) in loads.items():
        name = subscripted(letter, "cr" if len(loads) == 1 else f"cr,{place}")
        critical = value * size
        shown = [AsDecimal(critical)] if critical.is_number else readable(critical)
        symbol = page.symbol_for(("critical", size), name)
        lines.append(
            solution(
                symbol,
                Factors(factor, size),
                *shown,
                unit=page.unit(dimension, critical),
                is_answer=True,
            )
        )
    return lines


def _size(load: sympy.Expr) -> sympy.Expr:
    return -load if load.could_extract_minus_sign() else load


def percent(ratio: sympy.Expr) -> str:
    """Return by how much a ratio differs from 1, as a percentage of three figures."""
    return f"{abs(float(as_decimal(ratio, 15)) - 1) * 100:#.3g}".rstrip(".")


def critical_load_in_words(box: list[Line], factor: sympy.Symbol) -> Prose:
    if box[0].sides[0] == factor:
        return text.CRITICAL_FACTOR(factor=factor)
    return text.CRITICAL_LOAD(load=listed([line.sides[0] for line in box]), factor=factor)
