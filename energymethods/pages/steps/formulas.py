"""The general formulas that a page quotes, with only the terms that its structure needs."""

from collections.abc import Callable

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import positive_symbol
from energymethods.algebra.presented import AsFraction, Displayed, Indefinite, SumOver, equals
from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.page import Page
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Prose, listed

_RIGIDITIES = ("EA", "GAs", "GAs", "GJ", "EI_y", "EI")


def kinds_of(segments: Forces) -> list[Segment]:
    """Return one segment for each term of a general formula."""
    return list(
        {
            (each.component, each.is_uniform, each.rigidity is None and not each.element): each
            for each in segments
        }.values()
    )


def coordinate_of(page: Page) -> sympy.Symbol:
    is_straight = all(member.is_straight for member in page.structure.members.values())
    return (
        (page.sole_coordinate or page.write.symbols.get("x", positive_symbol("x")))
        if is_straight
        else page.generic("s", "ell")
    )


def rigidity_letter(page: Page, segment: Segment) -> sympy.Symbol:
    if segment.element is None or segment.component > BENDING_Z:
        springs = page.structure.springs
        sizes = {str(k) for each in springs for k in each.stiffnesses().values()}
        if segment.element is None:  # the user's own k will do if every spring has it
            return sympy.Symbol("k") if sizes == {"k"} else page.generic("k", "k_i")
        return page.generic("k_f", "k_b")
    is_sided = segment.component == BENDING_Z and page.structure.is_spatial
    return sympy.Symbol("EI_z" if is_sided else _RIGIDITIES[segment.component])


def over_the_structure(page: Page, segment: Segment, density: sympy.Expr) -> sympy.Expr:
    if segment.is_uniform:
        return SumOver(density)
    return SumOver(Indefinite(density, coordinate_of(page)))


def general_sum(
    page: Page,
    segments: Forces,
    elastic: Callable[[Segment], list[sympy.Expr]],
    virtual: Callable[[Segment], sympy.Expr] | None,
    factor: int = 1,
) -> tuple[sympy.Expr, Prose]:
    """Return the formula of a work or an energy, and the sentence that explains its letters.

    `elastic` gives the factors that stand over `factor` times a rigidity, and `virtual` the force
    that works on any strain of temperature, misfit or settlement.
    """
    terms = []
    meanings = []
    length = (
        page.generic("L", "ell")
        if any(each.is_uniform and each.element for each in segments)
        else None
    )
    for segment in kinds_of([each for each in segments if isinstance(each.rigidity, Exact)]):
        rigidity = rigidity_letter(page, segment)
        is_bar = segment.is_uniform and segment.element is not None
        density = unexpanded(
            *elastic(segment), *([length] if is_bar else []), over(factor * rigidity)
        )
        terms.append(over_the_structure(page, segment, density))
        if is_bar:
            meanings.append(text.BAR_LENGTH(L=length))
        elif segment.element is None:
            meanings.append(text.SPRING_STIFFNESS(F=page.letter(segment, Column(())), k=rigidity))
    for segment in kinds_of([each for each in segments if each.free_strain]) if virtual else ():
        assert virtual is not None
        if segment.element is None:
            movement = page.generic("c")
            terms.append(-SumOver(unexpanded(virtual(segment), movement)))
            meanings.append(text.SETTLEMENT(c=movement, R=virtual(segment)))
            continue
        if segment.is_uniform:
            strain = page.generic("DeltaL")
            meanings.append(text.FREE_EXTENSION(dL=strain))
        elif segment.component == AXIAL:
            strain = page.generic("varepsilon_0")
            meanings.append(text.FREE_STRAIN(strain=strain))
        else:
            strain = page.generic("kappa_0")
            meanings.append(text.FREE_CURVATURE(kappa=strain))
        terms.append(over_the_structure(page, segment, unexpanded(virtual(segment), strain)))
    if not all(member.is_straight for member in page.structure.members.values()):
        meanings.append(
            text.ARC_LENGTH(
                s=coordinate_of(page),
                arcs=text.ON_AN_ARC
                if any(each.kind == "arc" for each in page.structure.members.values())
                else "",
            )
        )
    return in_order(terms), text.WHERE(meanings=listed(meanings)) if meanings else ()


def displayed(*sides: sympy.Expr) -> sympy.Expr:
    return Displayed(AsFraction(equals(*sides)))


def forces_in_words(page: Page, segments: Forces, column: Column) -> Prose:
    """Name the forces of a state, as in "the bending moment M and the axial force N"."""
    phrases = [
        text.THE_FORCE(name=text.FORCE_NAMES[each.component], letter=page.letter(each, column))
        if each.element and each.component <= BENDING_Z
        else text.SPRING_FORCE(letter=page.letter(each, column))
        for each in segments
    ]
    return listed(list(dict.fromkeys(phrases))) if phrases else ()
