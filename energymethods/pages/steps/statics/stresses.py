"""The formula that turns the internal forces at a section into a stress."""

from collections.abc import Mapping

import sympy

from energymethods.algebra.names import subscripted, substituted
from energymethods.algebra.presented import AsFraction, equals
from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.algebra.units.dimensions import LENGTH, NUMBER, Dimension
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z, SHEAR_Y, TWIST
from energymethods.model.structure.thick_arcs import inward, radius_of
from energymethods.pages.shared.answer_page import AnswerPage
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Line, Prose, definition
from energymethods.sections.peaks import SectionGeometry


def stress_formula(
    page: AnswerPage, forces: Mapping[int, sympy.Expr]
) -> tuple[Prose, list[Line], sympy.Expr]:
    """Return the sentence that quotes the formula, the figures of the section, and the formula.

    `forces` names each internal force that the stress is made of, by its component.
    """
    question = page.question
    member = page.structure.members[question.place]
    assert member.section is not None
    section = SectionGeometry(member.section)
    component = question.quantity.component
    lines = list[Line]()

    def figure(letter: str, value: sympy.Expr, dimension: Dimension) -> sympy.Symbol:
        place = {} if question.at is None else {member.coordinate: question.at}
        value = substituted(substituted(value, place), page.structure.symbols)
        symbol = page.generic(letter, subscripted(letter, "s"))
        lines.append(definition(symbol, value, unit=page.unit(dimension, value)))
        return symbol

    def quoted(formula: sympy.Expr) -> sympy.Basic:
        return AsFraction(equals(page.symbol_sought, formula))

    if component == "tau_T" and member.section.shape in ("circle", "tube"):
        radius = figure("r", section.face(1), LENGTH)
        polar = figure("J", 2 * section.inertia(), LENGTH**4)
        formula = unexpanded(forces[TWIST], radius, over(polar))
        return text.ROUND_TORSION(r=radius, formula=quoted(formula), J=polar), lines, formula
    if component == "tau_T":
        modulus = figure("W_t", 1 / section.under_torque(), LENGTH**3)
        formula = unexpanded(forces[TWIST], over(modulus))
        return text.TORSION_MODULUS(formula=quoted(formula), W=modulus), lines, formula
    area = figure("A", section.area(), LENGTH**2)
    if component == "tau_V":
        ratio = figure("k", sympy.factor(section.under_shear() * section.area()), NUMBER)
        moment, width, inertia = (
            page.generic("Q", "S"),
            page.generic("t", "t_w"),
            page.generic("I", "I_s"),
        )
        general = AsFraction(
            equals(page.generic("tau"), unexpanded(forces[SHEAR_Y], moment, over(inertia * width)))
        )
        formula = unexpanded(ratio, forces[SHEAR_Y], over(area))
        return (
            text.SHEAR_STRESS(formula=general, Q=moment, b=width, I=inertia, k=ratio, A=area),
            lines,
            formula,
        )
    mean = unexpanded(forces[AXIAL], over(area))
    if BENDING_Z not in forces:
        return text.MEAN_STRESS(formula=quoted(mean), A=area), lines, mean
    height = section.face(1 if component == "sigma_top" else -1)
    if not member.thick:
        inertia = figure("I", section.inertia(), LENGTH**4)
        y = figure("y", height, LENGTH)
        formula = in_order([mean, unexpanded(-1, forces[BENDING_Z], y, over(inertia))])
        return text.NORMAL_STRESS(y=y, formula=quoted(formula), A=area, I=inertia), lines, formula
    centroid = radius_of(page.structure.nodes, member)
    side = inward(member)
    radius = figure("r", centroid - side * height, LENGTH)
    neutral = figure("r_n", section.neutral_radius(centroid, side), LENGTH)
    offset = figure("e_n", centroid - section.neutral_radius(centroid, side), LENGTH)
    formula = in_order(
        [mean, unexpanded(side, forces[BENDING_Z], radius - neutral, over(area * offset * radius))]
    )
    return (
        text.WINKLER_STRESS(r=radius, formula=quoted(formula), A=area, r_n=neutral, e=offset),
        lines,
        formula,
    )
