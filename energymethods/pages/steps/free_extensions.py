"""The step that finds how far temperature and misfit would extend each bar, if it were free."""

import sympy

from energymethods.algebra.names import subscripted, substituted
from energymethods.algebra.presented import factors
from energymethods.algebra.unevaluated import in_order, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.mechanics.assembly.segments import Forces
from energymethods.pages.shared.page import Page
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Prose, Step, definition, paragraph


def free_extensions(page: Page, segments: Forces, opening: Prose = ()) -> list[Step]:
    structure = page.structure
    bars = [each for each in segments if each.is_bar and each.free_strain]
    heated = [each for each in structure.temperatures if any(bar.owner == each.on for bar in bars)]
    if not heated:
        return [Step("The real forces", opening)] if opening else []

    def given(value: sympy.Expr) -> sympy.Expr:
        return page.write(page.field(substituted(value, structure.symbols)))

    letter = page.generic("DeltaL")
    lines = []
    for bar in bars:
        length = page.write(bar.length)
        terms = [
            factors(given(each.alpha), given(each.change), length)
            for each in heated
            if each.on == bar.owner
        ]
        terms += [given(each.elongation) for each in structure.misfits if each.on == bar.owner]
        value = page.write(bar.free_strain * bar.length)
        symbol = page.generic(subscripted(letter.name, bar.owner))
        lines.append(
            definition(symbol, in_order(terms), value, unit=page.unit(dimensions.LENGTH, value))
        )
    alpha, rise = sympy.symbols("alpha DeltaT")
    L = page.generic("L", "ell")
    formula = sympy.Eq(letter, unexpanded(alpha, rise, L), evaluate=False)
    reasoning = paragraph(opening, text.FREE_EXTENSIONS(L=L, formula=formula, dT=rise, alpha=alpha))
    return [Step("Free extensions", reasoning, tuple(lines))]
