"""The unit displacement method, written out."""

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.unevaluated import held_at, in_order, partial, unexpanded
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.nonlinear.states import NonlinearWorking
from energymethods.mechanics.statics.admissible_shapes import AdmissibleShapes
from energymethods.pages.shared import wording
from energymethods.pages.shared.answer_page import AnswerPage, Worked
from energymethods.pages.shared.figures import Drawings
from energymethods.pages.shared.page import STRAIN, Column, Conclusion
from energymethods.pages.steps.law_steps import LawSteps
from energymethods.pages.steps.load_path import Equations, PathSteps
from energymethods.pages.steps.shape_steps import Deflections, ShapeSteps
from energymethods.report.content.steps import Step, condition, definition, prose
from energymethods.report.derivation import Derivation
from energymethods.theorems.unit_displacement import ReleasedMechanism, UnitDisplacementWorking

TITLE = "the unit displacement method"
_PRINCIPLE = prose(
    "On each dummy displacement, the real internal forces do as much work as the loads."
)
_AT_THE_RELEASE = prose(
    "On a unit of the release, the force sought works as well, and makes up the balance."
)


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
    hooke = prose("Each is its rigidity times its strain.")
    steps = [*shared.description, *page.listing("Real forces", hooke, shapes.segments, real)]
    columns = [_dummy(shared, each.unknown, each.strains) for each in found.dummies]
    steps += _dummy_displacements(shared, columns)

    def internal_work(virtual: Column) -> sympy.Expr:
        force = page.named(real)
        strain = page.named(virtual)
        return in_order([page.on_deformation(s, force(s), strain(s)) for s in shapes.segments])

    lines = [
        condition(internal_work(column), write(dummy.internal), write(dummy.external))
        for column, dummy, _ in zip(columns, found.dummies, shapes.displacements, strict=False)
    ]
    steps += shared.solved("Virtual work", _PRINCIPLE, lines, found.values)
    unbalanced = None
    if shapes.release is not None:
        unbalanced = in_order([internal_work(columns[-1]), write(-found.dummies[-1].external)])
    last = shared.conclusion(found.formula, found.values, _AT_THE_RELEASE, unbalanced)
    return page.concluded(steps, last)


def _by_mechanism(page: AnswerPage, found: ReleasedMechanism) -> Worked:
    deflections = Deflections(page, found.shape, mark="bar")
    work = deflections.work(found.work)
    released = prose(
        "The structure is determinate, so releasing one force leaves a mechanism. Give it {}. No "
        "member strains: each part moves as a rigid body.",
        wording.release(page.structure, page.question, "unit"),
    )
    balance = prose(
        "With no strain there is no internal work, so the work of the force sought balances that "
        "of the loads."
    )
    last = Conclusion("Virtual work", balance, [unexpanded(found.sense, work)], found.answer)
    draw = Drawings(page)
    figures = draw.later(
        lambda: [draw.panel(prose("The mechanism"), draw.shape(found.shape, is_released=True))]
    )
    step = Step("The released mechanism", released, deflections.lines, figures=figures)
    return page.concluded([step], last)


def nonlinear_steps(page: AnswerPage, found: NonlinearWorking[AdmissibleShapes]) -> Derivation:
    shapes = found.admissible
    shared = ShapeSteps(page, shapes)
    laws = LawSteps(page, found, shared.strains)
    by_laws = laws.responses_step("Real forces", prose("Each follows from its strain by its law."))
    unknowns = [*shapes.displacements, *filter(None, [shapes.release])]
    columns = [_dummy(shared, unknown, shapes.dummy(unknown)) for unknown in unknowns]
    steps = [*shared.description, *by_laws, *_dummy_displacements(shared, columns)]
    works = [
        in_order([laws.work(page.named(column)), -shapes.generalised_force(unknown)])
        for column, unknown in zip(columns, unknowns, strict=True)
    ]
    steps += laws.solved(
        "Virtual work", _PRINCIPLE, shapes.release, works[: len(shapes.displacements)]
    )
    if shapes.release is None:
        return laws.derivation(TITLE, steps, "Result", shared.by_geometry(), [])
    force = [unexpanded(shapes.sense, works[-1])]
    return laws.derivation(TITLE, steps, "The force sought", _AT_THE_RELEASE, force, shapes.release)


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
    moved = prose(
        "Each dummy displacement is a small movement of one joint, from the deformed shape. These "
        "are the extensions for a unit of it."
    )
    return [
        Step("Real forces", prose("Each follows from its extension."), tuple(forces)),
        Step("Dummy displacements", moved, tuple(dummies)),
        shared.solved("Virtual work", _PRINCIPLE, works),
    ]


def _dummy(shared: ShapeSteps, unknown: Exact, strains: Forces) -> Column:
    page = shared.page
    shapes = shared.shapes
    index = "Delta" if unknown is shapes.release else str(shapes.displacements.index(unknown) + 1)

    def rate(segment: Segment) -> sympy.Expr:
        return partial(page.symbol(segment, shared.strains), page.write(unknown))

    return Column(strains, index, STRAIN, "bar", rate)


def _dummy_displacements(shared: ShapeSteps, columns: list[Column]) -> list[Step]:
    strained = prose(
        "Each dummy displacement is a unit of one generalised displacement, with the others held. "
        "These are their strains."
    )
    loads = prose(
        "The factor of each displacement here is the work of the loads on that dummy displacement."
    )
    dummies = shared.page.listing("Dummy displacements", strained, shared.shapes.segments, *columns)
    return [*dummies, Step("Work of the loads", loads, (shared.work,))]
