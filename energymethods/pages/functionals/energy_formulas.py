"""The general formulas for the energies of straight members, with the terms that a
structure has.
"""

import sympy

from energymethods.algebra.presented import Indefinite, SumOver
from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.model.structure.structure import Structure
from energymethods.pages.steps.formulas import displayed
from energymethods.pages.text import functionals as text
from energymethods.report.content.steps import Prose, listed, paragraph

_X = sympy.Symbol("x")
_U, _V = (sympy.Function(name)(_X) for name in "uv")
_EI, _EA, _K, _BED, _MASS, _POINT_MASS = sympy.symbols("EI EA k k_f m M")


def _half(size: sympy.Expr, motion: sympy.Expr) -> sympy.Expr:
    return unexpanded(size, motion**2, over(sympy.S(2)))


def _is_plain(structure: Structure) -> bool:
    """Tell whether the textbook's formulas for a plane beam or bar cover a structure."""
    members = structure.members.values()
    is_simple = all(each.kind in ("beam", "bar") and each.GAs is None for each in members)
    has_extras = structure.temperatures or structure.misfits or structure.end_springs
    return bool(members) and is_simple and not structure.is_spatial and not has_extras


def _stored(structure: Structure) -> tuple[list[sympy.Expr], list[Prose]]:
    members = structure.members.values()
    terms = []
    meanings = []
    if any(each.EIz is not None for each in members):
        terms.append(Indefinite(_half(_EI, _V.diff(_X, 2)), _X))
    if any(each.EA is not None for each in members):
        terms.append(Indefinite(_half(_EA, _U.diff(_X)), _X))
    if structure.foundations:
        terms.append(Indefinite(_half(_BED, _V), _X))
        meanings.append(text.FOUNDATION_MODULUS(k=_BED))
    if structure.springs:
        movement = sympy.Symbol("e")
        terms.append(SumOver(_half(_K, movement)))
        meanings.append(text.SPRING_MOVEMENT(k=_K, e=movement))
    return terms, meanings


def _with_meanings(words: Prose, meanings: list[Prose]) -> Prose:
    return paragraph(words, text.HERE(meanings=listed(meanings)) if meanings else ())


def potential(structure: Structure, symbol: sympy.Expr) -> Prose:
    if not _is_plain(structure):
        return ()
    terms, meanings = _stored(structure)
    work = sympy.Symbol("W")
    formula = displayed(symbol, in_order([*terms, -work]))
    return _with_meanings(text.POTENTIAL_FORMULA(W=work, formula=formula), meanings)


def of_a_mode(
    structure: Structure, stored: sympy.Symbol, other: sympy.Symbol, is_vibration: bool
) -> Prose:
    """Return the formulas for the two energies of Rayleigh's quotient."""
    if not _is_plain(structure):
        return ()
    terms, meanings = _stored(structure)
    others = []
    if not is_vibration:
        compression = sympy.Symbol("N_c")
        others.append(Indefinite(_half(compression, _V.diff(_X)), _X))
        meanings.append(text.COMPRESSION(N=compression))
    if is_vibration and any(each.mass is not None for each in structure.members.values()):
        others.append(
            Indefinite(
                _half(
                    _MASS,
                    sympy.Symbol("d")
                    if any(each.EA is not None for each in structure.members.values())
                    or len(structure.members) > 1
                    else _V,
                ),
                _X,
            )
        )
        meanings.append(text.MASS_PER_LENGTH(m=_MASS))
    if is_vibration and structure.masses:
        others.append(SumOver(_half(_POINT_MASS, sympy.Symbol("d"))))
        meanings.append(text.POINT_MASS(M=_POINT_MASS))
    if any(each.has(sympy.Symbol("d")) for each in others):
        meanings.append(text.MOVEMENT_OF_MASS(d=sympy.Symbol("d")))
    if not terms or any(each.rotary is not None for each in structure.masses if is_vibration):
        return ()
    both = (displayed(stored, in_order(terms)), displayed(other, in_order(others)))
    return _with_meanings(text.IN_GENERAL(formula=both), meanings)
