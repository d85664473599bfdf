"""The step of the direct stiffness method that states the matrix of each member."""

from collections.abc import Iterator, Sequence
from functools import partial as bound

import sympy

from energymethods.algebra.names import subscripted
from energymethods.algebra.presented import Displayed, equals
from energymethods.algebra.unevaluated import in_order, over, unexpanded
from energymethods.mechanics.assembly.segments import Segment, forces_in, segments
from energymethods.mechanics.assembly.state import State
from energymethods.mechanics.assembly.stiffness_matrices import ElementStiffness
from energymethods.mechanics.members.axes import StraightAxis
from energymethods.mechanics.members.force_distributions import AXIAL, BENDING_Z
from energymethods.pages.shared import wording
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.matrices import is_by_entries, matrix_lines
from energymethods.pages.shared.page import Page
from energymethods.pages.steps.shape_steps import question_of_freedom
from energymethods.pages.text import shapes as text
from energymethods.report.content.steps import Line, Prose, Step, identity, listed, paragraph, prose


def freedom_symbol(page: Page, row: int) -> sympy.Symbol:
    """Return the name of a joint's displacement, which a matrix measures along the axes."""
    name = page.assembly.freedoms.name_of(row)
    question = question_of_freedom(page, row)
    if (
        question is None
        or page.assembly.freedoms.owners[row].member
        or not page.is_named(wording.key_of(page.structure, question))
    ):
        return page.name(name)
    if wording.sense_of(page.structure, question) > 0:
        return page.symbol_of(question)
    return page.generic(subscripted(name, "g"))  # along the global axis, against the style's sign


def freedoms_in_words(page: Page, rows: Sequence[int]) -> Prose:
    phrases = []
    for row in rows:
        question = question_of_freedom(page, row)
        symbol = freedom_symbol(page, row)
        phrases.append(
            prose("{}, {}", wording.described(page.structure, question), symbol)
            if question
            else (symbol,)
        )
    return wording.in_turn(phrases)


def member_matrices(page: Page, elements: list[ElementStiffness]) -> Iterator[Step]:
    if not elements:
        return
    lines: list[Line] = []
    for each in elements:
        name = page.generic(subscripted("K", each.member))
        labels = [freedom_symbol(page, row) for row in each.rows]
        first, *rest = matrix_lines(
            page, name, each.turned, bound(_turned_entry, page, each), labels
        )
        lines += [first._replace(lead=_figures_of(page, each)), *rest]
    kinds = dict.fromkeys(_kind(page, each) for each in elements)
    is_turned = any(_kind(page, each) != "bar" and not _is_unturned(each) for each in elements)
    reasoning = paragraph(
        text.ELEMENT_MATRICES(),
        *(_formula(page, kind) for kind in kinds),
        text.ROTATED(c=sympy.Symbol("c"), s=sympy.Symbol("s")) if is_turned else (),
        text.WITHOUT_ZERO_ROWS()
        if any(_kind(page, each) == "bar" and len(each.rows) < 4 for each in elements)
        else (),
        text.BY_ENTRIES() if is_by_entries(lines) else (),
    )
    checks = page.field.order.later(lambda: [_stores_its_energy(page, each) for each in elements])
    yield Step("The stiffness matrix of each member", reasoning, tuple(lines), checks=checks)


def _figures_of(page: Page, stiffness: ElementStiffness) -> Prose:
    """State the numbers that go into the general matrix for one member."""
    kind = _kind(page, stiffness)
    if kind == "other":
        return ()
    element = page.assembly.elements[stiffness.member]
    length = element.axis.end
    L = page.generic("L", "ell")
    EA, EI, c, s = sympy.symbols("EA EI c s")
    figures = [] if page.write(length) == L else [equals(L, page.write(length))]
    if kind == "bar" or not _is_unturned(stiffness):
        figures += [
            equals(letter, page.write(size))
            for letter, size in zip((c, s), element.axis.frame.x, strict=False)
        ]
    ratios = {AXIAL: (EA / L, length), BENDING_Z: (EI / L**3, length**3)}
    for index, rigidity in element.rigidities.items():
        name, below = ratios[index]
        figures += [equals(name, page.write(rigidity / below))] if page.in_decimals else []
    return text.MEMBER(member=stiffness.member, figures=listed(figures, 40)) if figures else ()


def _is_unturned(element: ElementStiffness) -> bool:
    return len(element.rotation) == len(element.rows) and all(
        entry.rational() == int(i == j)
        for i, row in enumerate(element.rotation)
        for j, entry in enumerate(row)
    )


def _kind(page: Page, stiffness: ElementStiffness) -> str:
    """Tell whether a member's matrix is the textbook's for a "bar" or a "beam", or is "other"."""
    element = page.assembly.elements[stiffness.member]
    x = element.axis.coordinate
    is_plain = (
        isinstance(element.axis, StraightAxis)
        and not page.structure.is_spatial
        and not any(
            page.write(x) in page.write(each).free_symbols for each in element.rigidities.values()
        )
    )
    kinds = {(AXIAL,): "bar", (BENDING_Z,): "beam", (AXIAL, BENDING_Z): "frame"}
    return kinds.get(tuple(sorted(element.rigidities)), "other") if is_plain else "other"


def _formula(page: Page, kind: str) -> Prose:
    L = page.generic("L", "ell")
    EA, EI, c, s = sympy.symbols("EA EI c s")
    if kind == "other":
        return text.OTHER_MATRIX()
    if kind == "bar":
        along = sympy.ImmutableMatrix([c, s, -c, -s])
        matrix = sympy.MatMul(EA / L, along * along.T)
        return text.BAR_MATRIX(c=c, s=s, L=L, formula=Displayed(matrix))
    rows = [
        [12, 6 * L, -12, 6 * L],
        [6 * L, 4 * L**2, -6 * L, 2 * L**2],
        [-12, -6 * L, 12, -6 * L],
        [6 * L, 2 * L**2, -6 * L, 4 * L**2],
    ]
    bending = text.BEAM_MATRIX(
        L=L, formula=Displayed(sympy.MatMul(EI / L**3, sympy.ImmutableMatrix(rows)))
    )
    return paragraph(bending, text.AXIAL_STIFFNESS(stiffness=EA / L) if kind == "frame" else ())


def _turned_entry(page: Page, element: ElementStiffness, i: int, j: int) -> sympy.Expr:
    """Return an entry of the member's matrix as the product of its rotation and its
    local matrix.
    """
    local = range(len(element.ends))
    triples = (
        (element.rotation[a][i], element.local[a][b], element.rotation[b][j])
        for a in local
        for b in local
    )
    return in_order([unexpanded(*map(page.write.plain, three)) for three in triples if all(three)])


def _stores_its_energy(page: Page, element: ElementStiffness) -> Line:
    """Claim that the local matrix stores the energy of the forces that end displacements cause."""
    assembly = page.assembly
    sizes = [sympy.Dummy(f"d{n}", real=True) for n in range(len(element.ends))]
    states = [State.unloaded(assembly, each) for each in element.forces]
    mixed = {
        column: page.field.symbol("any·") ** n
        for n, column in enumerate(assembly.columns_of[element.member])
    }
    strained = [
        each for each in segments(State.unloaded(assembly, mixed)) if each.rigidity is not None
    ]
    columns = [page.written(Column(forces_in(state, strained))) for state in states]

    def twice_the_energy(segment: Segment) -> sympy.Expr:
        force = in_order([unexpanded(d, of(segment)) for d, of in zip(sizes, columns, strict=True)])
        return page.total(segment, force, force, over(page.rigidity(segment)))

    by_matrix = [
        page.write.plain(k) * a * b
        for row, a in zip(element.local, sizes, strict=True)
        for k, b in zip(row, sizes, strict=True)
    ]
    return identity(in_order(list(map(twice_the_energy, strained))), sympy.Add(*by_matrix))
