"""Says on a page which combination of load cases it is for."""

from collections.abc import Mapping
from dataclasses import replace

import sympy

from energymethods.report.derivation import Derivation


def under_combination(page: Derivation, name: str, factors: Mapping[str, sympy.Expr]) -> Derivation:
    words: list[str | sympy.Basic] = [f" The loads hold the factors of {name or 'a combination'}"]
    for number, (case, factor) in enumerate(factors.items()):
        shown = f"{float(factor):g}" if factor.is_Rational and 10**4 % factor.q == 0 else factor
        words += [", " if number else ": ", shown, f" on {case}"]
    return replace(page, aim=(*page.aim, *words, "."))
