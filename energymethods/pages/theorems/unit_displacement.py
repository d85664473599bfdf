"""The unit displacement method, written out."""

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.presented import equals
from energymethods.algebra.unevaluated import held_at, in_order, partial, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.columns import STRAIN, Column
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.steps import formulas, sums
from energymethods.pages.steps.deflections import Deflections
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.steps.load_path import Equations, PathSteps
from energymethods.pages.steps.shape_steps import ShapeSteps, strains_in_words
from energymethods.pages.text import shapes as text
from energymethods.report.content.figures import Prose
from energymethods.report.content.steps import Step, condition, definition, paragraph
from energymethods.report.derivation import Derivation
from energymethods.theorems.unit_displacement import ReleasedMechanism, UnitDisplacementWorking

TITLE = "the unit displacement method"


def linear(page: AnswerPage, found: UnitDisplacementWorking | ReleasedMechanism) -> Worked:
    if isinstance(found, ReleasedMechanism):
        return _by_mechanism(page, found)
    shapes = found.shapes
    write = page.write
    shared = ShapeSteps(page, shapes)

    def by_hookes_law(segment: Segment) -> sympy.Expr:
        stiffness = segment.under(page.field.one).deformation.inverse()
        strain = page.symbol(segment, shared.strains)
        return write(stiffness) * (
            held_at(strain, {write(shapes.release): 0}) if shapes.release else strain
        )

    real = Column(found.real, evidence=by_hookes_law)
    hooke = text.REAL_FORCES(forces=formulas.forces_in_words(page, shapes.segments, real))
    steps = [*shared.description, *page.listing("Real forces", hooke, shapes.segments, real)]
    columns = [_virtual(shared, each.unknown, each.strains) for each in found.dummies]
    steps += [
        *_virtual_displacements(shared, columns, [each.unknown for each in found.dummies]),
        shared.work_step(),
    ]

    def internal_work(virtual: Column, unknown: Exact) -> sums.WorkedSum:
        products = [
            sums.Product(
                each._replace(high=each.low + 1, element=None) if each.is_uniform else each,
                real.value(each),
                virtual.value(each),
                None,
                dimensions.NUMBER,
            )
            for each in shapes.segments
            if real.value(each) and virtual.value(each)
        ]
        return sums.term_by_term(page, products, text.FOR_UNIT(unit=equals(write(unknown), 1)))

    lines = []
    for column, dummy, _ in zip(columns, found.dummies, shapes.displacements, strict=False):
        worked = internal_work(column, dummy.unknown)
        lines += [
            *worked.lines,
            condition(write(dummy.internal), write(dummy.external), evidence=worked.total),
        ]
    equations = [
        each.internal - each.external for each in found.dummies[: len(shapes.displacements)]
    ]
    steps += shared.solved("Virtual work", _principle(shared), lines, found.values, equations)
    if shapes.release is None:
        return shared.concluded(steps, found.formula, found.values, (), None)
    worked = internal_work(columns[-1], shapes.release)
    unbalanced = in_order([worked.total, write(-found.dummies[-1].external)])
    return shared.concluded(
        steps, found.formula, found.values, _at_the_release(shared), unbalanced, worked.lines
    )


def _principle(shared: ShapeSteps) -> Prose:
    page = shared.page
    virtual = Column((), style=STRAIN, mark="bar")
    terms = [
        formulas.over_the_structure(
            page, each, unexpanded(page.letter(each, Column(())), page.letter(each, virtual))
        )
        for each in formulas.kinds_of(shared.shapes.segments)
    ]
    work = page.generic("W", "W_e")
    return text.VIRTUAL_WORK(
        formula=formulas.displayed(in_order(terms), page.generic("Wbar")),
        W=work,
        virtual=page.generic("Wbar"),
    )


def _at_the_release(shared: ShapeSteps) -> Prose:
    assert shared.shapes.release is not None
    return text.VIRTUAL_WORK_AT_RELEASE(
        Delta=shared.write(shared.shapes.release), symbol=shared.page.symbol_sought
    )


def _by_mechanism(page: AnswerPage, found: ReleasedMechanism) -> Worked:
    deflections = Deflections(page, found.shape, mark="bar")
    work = deflections.work(found.work)
    released = paragraph(
        text.MECHANISM(movement=wording.release(page.structure, page.question, "unit")),
        deflections.legend(),
    )
    draw = Drawings(page)
    figures = draw.later(
        lambda: [draw.panel(text.MECHANISM_FIGURE(), draw.shape(found.shape, is_released=True))]
    )
    step = Step("The virtual displacement", released, deflections.lines, figures=figures)
    last = Step("Virtual work", text.MECHANISM_WORK(symbol=page.symbol_sought), tuple(work.lines))
    return page.concluded([step], last, [unexpanded(found.sense, work.total)], found.answer)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleShapes]) -> Derivation:
    shapes = found.admissible
    shared = ShapeSteps(page, shapes)
    laws = LawSteps(page, found, shared.strains)
    unknowns = [*shapes.displacements, *filter(None, [shapes.release])]
    columns = [_virtual(shared, unknown, shapes.dummy(unknown)) for unknown in unknowns]
    steps = [
        *shared.description,
        *laws.responses_step("Real forces"),
        *_virtual_displacements(shared, columns, unknowns),
        shared.work_step(),
    ]
    works = [
        in_order([laws.work(page.named(column)), -shapes.generalised_force(unknown)])
        for column, unknown in zip(columns, unknowns, strict=True)
    ]
    steps += laws.solved(
        "Virtual work", _principle(shared), shapes.release, works[: len(shapes.displacements)]
    )
    if shapes.release is None:
        return laws.derivation(TITLE, steps, "Result", text.SUBSTITUTE(what=page.what), [])
    force = [unexpanded(shapes.sense, works[-1])]
    return laws.derivation(
        TITLE, steps, page.last_title, _at_the_release(shared), force, shapes.release
    )


def large_displacement_steps(shared: PathSteps, equations: Equations) -> list[Step]:
    truss = shared.truss
    name = shared.page.name
    forces = []
    dummies = []
    works = []
    for bar, extension in zip(truss.bars, shared.extensions, strict=True):
        slope = sympy.Dummy("e", real=True)
        by_energy = held_at(partial(bar.energy(slope), slope), {slope: extension})
        forces.append(definition(name(f"N_{bar.name}"), bar.force(extension), evidence=by_energy))
    for number, (unknown, sides) in enumerate(zip(truss.unknowns, equations, strict=True), 1):
        terms = []
        for bar, extension, force in zip(truss.bars, shared.extensions, forces, strict=True):
            if (rate := bar.extension.diff(unknown)) != 0:
                dummy = name(f"ebar_{number},{bar.name}")
                dummies.append(definition(dummy, partial(extension, unknown), rate))
                terms.append(unexpanded(force.sides[0], dummy))
        works.append(condition(in_order(terms), *sides))
    return [
        Step("Real forces", text.LARGE_FORCES(N=name("N")), tuple(forces)),
        Step("Virtual displacements", text.LARGE_VIRTUAL(e=name("ebar")), tuple(dummies)),
        shared.solved("Virtual work", text.LARGE_VIRTUAL_WORK(), works),
    ]


def _virtual(shared: ShapeSteps, unknown: Exact, strains: Forces) -> Column:
    page = shared.page
    shapes = shared.shapes
    index = "Delta" if unknown is shapes.release else str(shapes.displacements.index(unknown) + 1)
    turns = unknown is not shapes.release and not page.assembly.freedoms.owners[
        shapes.freedoms[shapes.displacements.index(unknown)]
    ].component.startswith("u")

    def rate(segment: Segment) -> sympy.Expr:
        return partial(page.symbol(segment, shared.strains), page.write(unknown))

    return Column(
        strains, index, STRAIN, "bar", rate, per=dimensions.NUMBER if turns else dimensions.LENGTH
    )


def _virtual_displacements(
    shared: ShapeSteps, columns: list[Column], unknowns: list[Exact]
) -> list[Step]:
    page = shared.page
    segments = shared.shapes.segments
    meanings = [
        text.VIRTUAL_STRAINS(
            unit=equals(page.write(unknown), 1), strains=strains_in_words(page, segments, column)
        )
        for column, unknown in zip(columns, unknowns, strict=True)
    ]
    return page.listing(
        "Virtual displacements",
        paragraph(
            text.VIRTUAL_DISPLACEMENTS() if len(unknowns) > 1 else text.ONE_VIRTUAL_DISPLACEMENT(),
            *meanings,
        ),
        segments,
        *columns,
    )
