"""Symbols, which the library knows by name alone."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

import sympy

from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords

x = sympy.Symbol("x", real=True)
"""The coordinate on a straight member: the distance from its start node."""

theta = sympy.Symbol("theta", positive=True)
"""The coordinate on an arc: the angle swept from its start node."""


@checks_keywords
def symbols(names: str) -> sympy.Symbol | tuple[sympy.Symbol, ...]:
    """Make positive SymPy symbols, as `sympy.symbols` does. The name "x" gives the coordinate.

    Parameters
    ----------
    names
        The names, apart by spaces or commas.

    Raises
    ------
    ModelError
        If they are not in one string.

    Examples
    --------
    >>> L, EI = symbols("L EI")
    >>> L.is_positive
    True
    """
    if not isinstance(names, str) or not names.strip(" ,"):
        raise ModelError(
            "em.symbols takes the names of the symbols in one string.",
            advice='Write `em.symbols("L q EI")`.',
        )
    return sympy.symbols(names, cls=positive_symbol)


def positive_symbol(name: str) -> sympy.Symbol:
    """Return the symbol that stands for `name` where the caller has supplied none."""
    return x if name == "x" else sympy.Symbol(name, positive=True)


@lru_cache(maxsize=4096)
def spelled(name: str) -> str:
    """Spell out Greek letters and subscript digits, so that `α₁` and `alpha1` are one symbol."""
    if name.isascii():
        return name
    return "".join(map(_spelled_letter, unicodedata.normalize("NFKC", name)))


def _spelled_letter(letter: str) -> str:
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    if not greek:
        return letter
    word = greek[2].lower().replace("lamda", "lambda")
    return word.capitalize() if greek[1] == "CAPITAL" else word


def composed_name(name: str) -> str:
    """Give the name of a part one spelling. Unicode can hold "ä" as one character, or as two."""
    return unicodedata.normalize("NFC", name.strip())


def name_of(symbol: sympy.Symbol | str) -> str:
    """Return the name by which a symbol is known."""
    return spelled(symbol if isinstance(symbol, str) else symbol.name)


def names_in(*expressions: sympy.Basic) -> set[str]:
    """Return the names of the free symbols of some expressions."""
    return {name_of(symbol) for each in expressions for symbol in each.free_symbols}


def substituted(expression: sympy.Basic, values: dict[str, sympy.Expr]) -> sympy.Expr:
    """Replace symbols by name."""
    found = {s: values[name_of(s)] for s in expression.free_symbols if name_of(s) in values}
    return expression.xreplace(found) if found else expression


def subscripted(name: str, index: object) -> str:
    """Add a subscript to a name, after any that it has."""
    return f"{name},{index}" if "_" in name else f"{name}_{index}"


class Namer:
    """Hands out helper symbols that no reader could take for a symbol already in use."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = {self._printed_look(name) for name in taken}
        self._given: dict[str, sympy.Symbol] = {}

    def __call__(self, name: str, *spares: str) -> sympy.Symbol:
        """Return the symbol for `name`: itself if free, else a spare, else itself with a hat."""
        if name not in self._given:
            free = next(
                (n for n in (name, *spares) if self._printed_look(n) not in self._taken), name
            )
            while self._printed_look(free) in self._taken:
                base, bar, index = free.partition("_")
                free = f"{base}hat{bar}{index}"
            self._taken.add(self._printed_look(free))
            self._given[name] = sympy.Symbol(free, real=True)
        return self._given[name]

    def reserve(self, name: str) -> sympy.Symbol | None:
        """Keep a name for one purpose, so that no helper gets it. Return None if it is taken."""
        if self._printed_look(name) in self._taken:
            return None
        self._taken.add(self._printed_look(name))
        return sympy.Symbol(name, real=True)

    @staticmethod
    def _printed_look(name: str) -> str:
        """Return what a name looks like in print, where R_A and RA are too alike to tell apart."""
        return re.sub(r"[_{}\\,]", "", spelled(name))
