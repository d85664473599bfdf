"""Expressions that keep the shape in which they were set up, so that a reader can follow them.

SymPy multiplies out and reorders whatever it is given. A line of working must show each term and
each factor as a student would write it, so the pages build their lines from these pieces.
"""

import sympy


def unexpanded(*factors: sympy.Expr) -> sympy.Expr:
    """Return a product that is shown factor by factor, as it was set up."""
    kept = [sympy.S(factor) for factor in factors if factor != 1]
    return sympy.Mul(*kept, evaluate=False) if len(kept) > 1 else sympy.Mul(*kept)


def over(value: sympy.Expr) -> sympy.Expr:
    """Return a factor that is shown below the line, whole."""
    return value if value == 1 else sympy.Pow(value, -1, evaluate=False)


def in_order(terms: list[sympy.Expr]) -> sympy.Expr:
    """Return a sum that is shown term by term, as it was set up."""
    kept = [term for term in terms if term != 0]
    return OrderedSum(*kept) if len(kept) > 1 else sympy.Add(*kept)


class OrderedSum(sympy.Expr):
    """A sum that SymPy leaves as it stands, until `doit`."""

    is_commutative = True

    def doit(self, **hints: bool) -> sympy.Expr:
        return sympy.Add(*(term.doit(**hints) for term in self.args))

    def _sympystr(self, printer: sympy.printing.StrPrinter) -> str:
        return f"({' + '.join(map(printer._print, self.args))})"


def is_sum(expression: sympy.Basic) -> bool:
    return isinstance(expression, sympy.Add | OrderedSum)


def integral(integrand: sympy.Expr, *limits: tuple[sympy.Expr, ...]) -> sympy.Expr:
    """Return an `Integral`, skipping the costly checks of SymPy's constructor."""
    if integrand == 0:
        return sympy.S.Zero
    held = sympy.Expr.__new__(sympy.Integral, integrand, *(sympy.Tuple(*each) for each in limits))
    held.is_commutative = True
    return held


def partial(name: sympy.Expr, *variables: sympy.Symbol) -> sympy.Expr:
    """Return a partial derivative that is shown, not carried out."""
    counts = {variable: variables.count(variable) for variable in variables}
    return sympy.Expr.__new__(sympy.Derivative, name, *(sympy.Tuple(*c) for c in counts.items()))


class At(sympy.Expr):
    """An expression with values in place of some symbols, once evaluated: a cheap `Subs`."""

    is_commutative = True
    expr = property(lambda self: self.args[0])
    variables = property(lambda self: self.args[1])
    point = property(lambda self: self.args[2])


def held_at(value: sympy.Expr, point: dict[sympy.Symbol, sympy.Expr]) -> sympy.Expr:
    """Return a value at a point, unevaluated."""
    return At(value, sympy.Tuple(*point), sympy.Tuple(*point.values())) if point else value


class PutIn(sympy.Expr):
    """A number in the place of a symbol: it is shown as a decimal, and not worked out."""

    is_commutative = True
    symbol = property(lambda self: self.args[0])
    number = property(lambda self: self.args[1])


class InUnit(sympy.Expr):
    """A rounded `number` of a `unit`. It stands for that number over `factor`."""

    is_commutative = True
    number = property(lambda self: self.args[0])
    factor = property(lambda self: self.args[1])
    unit = property(lambda self: str(self.args[2].name))
