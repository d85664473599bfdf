"""The displacement functions of one shape, and the work that the loads do on them."""

from collections.abc import Mapping, Sequence
from functools import partial as bound

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.core.substitution import derivative
from energymethods.algebra.names import names_in, positive_symbol, subscripted
from energymethods.algebra.presented import AsFraction, factors
from energymethods.algebra.unevaluated import in_order, integral, over, partial, unexpanded
from energymethods.drawing.free_bodies import is_level
from energymethods.mechanics.assembly.shapes import Shape
from energymethods.mechanics.members.force_distributions import BENDING_Z, SHEAR_Y
from energymethods.mechanics.statics.virtual_work import (
    Deflection,
    LoadWork,
    PointWork,
    SpreadWork,
    deflection,
)
from energymethods.pages.shared.evidence import deflection_by_strains
from energymethods.pages.shared.page import Page
from energymethods.pages.shared.wording import in_turn
from energymethods.pages.steps import formulas
from energymethods.pages.steps.sums import WorkedSum
from energymethods.pages.text import shapes as text
from energymethods.report.content.steps import (
    Line,
    Prose,
    Span,
    definition,
    identity,
    listed,
    paragraph,
    prose,
)

_LETTERS = ("u", "v", "w", "psi", "varphi_y", "varphi")


_MOST_TERMS_INTEGRATED = 60  # of a deflection, for its curvature and slope to be worth showing
_MOST_TERMS_PUT_IN = 6  # of a deflection, for an integrand to be written out


def legend(
    page: Page, letters: Mapping[str, sympy.Expr], members: Sequence[str], start: str = ""
) -> Prose:
    """Say what the letters of some displacement functions mean, and where their
    coordinate starts.
    """
    structure = page.structure
    side = (
        text.UPWARDS
        if is_level(structure) or not all(structure.members[m].is_straight for m in members)
        else text.TO_THE_LEFT_OF_MEMBER
    )
    meanings = [
        text.LOCAL_LETTERS[stem](letter=letter, side=side) for stem, letter in letters.items()
    ]
    for coordinate in dict.fromkeys(structure.members[name].coordinate for name in members):
        starts = [
            prose("{} along {}", structure.members[name].start, name)
            for name in members
            if structure.members[name].coordinate == coordinate
        ]
        where = start or (listed(starts) if len(starts) < 5 else text.FIRST_JOINT)
        meanings.append(
            text.COORDINATE(
                x=page.write.symbols.get(coordinate, positive_symbol(coordinate)), starts=where
            )
        )
    return text.HERE(meanings=in_turn(meanings)) if meanings else ()


class Deflections:
    """Names the displacement functions of one shape, as they come to be needed."""

    def __init__(self, page: Page, shape: Shape, index: str = "", mark: str = "") -> None:
        self._page = page
        self._shape = shape
        self._index = index
        self._mark = mark
        self._lines: dict[sympy.Symbol, Line] = {}
        self._moved: dict[sympy.Symbol, Deflection] = {}
        self._letters: dict[str, sympy.Expr] = {}
        self.members: dict[str, None] = {}

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(self._lines.values())

    def with_integration(self) -> tuple[Line, ...]:
        """Return the lines, each after the curvature and the slope that lead to it."""
        lines = list[Line]()
        for symbol, line in self._lines.items():
            moved = self._moved[symbol]
            if moved.component == 1:
                lines += integrated_twice(
                    self._page, self._shape, moved.member, moved.stretch, symbol
                )
            lines.append(line)
        return tuple(lines)

    def legend(self) -> Prose:
        return legend(self._page, self._letters, list(self.members))

    def _written(self, moved: Deflection) -> sympy.Expr:
        return self._page.write.term_by_term(
            moved.value, self._page.assembly.elements[moved.member].axis.coordinate, 6
        )

    def named(self, moved: Deflection) -> sympy.Expr:
        if moved.value.is_zero():
            return sympy.S.Zero
        page = self._page
        curves = self._shape.curves(moved.member)
        stem, _, axis = _LETTERS[moved.component].partition("_")
        # Letters number the stretches, since these need not be the stretches of a force.
        stretch = "abcdefghijklmnopqrstuvwxyz"[moved.stretch :][:1] or f"z{moved.stretch}"
        name = f"{stem}{self._mark}_{','.join(filter(None, [axis, self._index]))}".rstrip("_")
        letter = self._letters[stem] = page.generic(name, subscripted(name, "m"))
        self.members[moved.member] = None
        symbol = page.generic(
            subscripted(letter.name, moved.member + (f",{stretch}" if len(curves) > 1 else ""))
        )
        self._moved[symbol] = moved
        self._lines[symbol] = definition(
            symbol,
            self._written(moved),
            span=self._limits(moved.member, *curves[moved.stretch][:2]),
            evidence=page.field.order.later(bound(deflection_by_strains, page, self._shape, moved)),
        )
        return symbol

    def work(self, found: LoadWork) -> WorkedSum:
        """Return the work of the loads: a line for each integral, and the sum of all the terms."""
        page = self._page
        write = page.write
        lines = []
        terms = []
        for term in found.terms:
            if isinstance(term, PointWork):
                load, motion = write(term.load), write(term.motion)
                are_both_negative = (
                    load.could_extract_minus_sign() and motion.could_extract_minus_sign()
                )
                terms.append(
                    factors(-load, -motion) if are_both_negative else factors(load, motion)
                )
            elif (symbol := self.named(term.deflection)) != 0:
                shown = self._along(term, factors(write(term.load), symbol))
                if term.constant:
                    terms.append(shown)
                    continue
                value = write(term.value)
                curve = self._written(term.deflection)
                is_short = len(sympy.Add.make_args(curve.doit())) <= _MOST_TERMS_PUT_IN
                put_in = [self._along(term, factors(write(term.load), curve))] if is_short else []
                lines.append(
                    identity(shown, *put_in, value, label=sympy.Symbol(term.deflection.member))
                )
                terms.append(value)
        return WorkedSum(lines, in_order(terms))

    def constants(self, found: LoadWork) -> list[sympy.Expr]:
        """Return the integrals in a work that have no closed form."""
        spread = (term for term in found.terms if isinstance(term, SpreadWork) and term.constant)
        return [self._along(term, self._page.write(term.constant)) for term in spread]

    def _along(self, term: SpreadWork, density: sympy.Expr) -> sympy.Expr:
        return integral(density, self._limits(term.deflection.member, term.low, term.high))

    def _limits(self, member: str, low: Exact, high: Exact) -> Span:
        write = self._page.write
        return write(self._page.assembly.elements[member].axis.coordinate), write(low), write(high)


def integrated_twice(
    page: Page, shape: Shape, member: str, stretch: int, symbol: sympy.Symbol
) -> list[Line]:
    """Return the curvature and the slope that lead to a deflection, if the beam is a plain one.

    `symbol` names the deflection along the member's local y axis.
    """
    element = page.assembly.elements[member]
    rigidity = element.rigidities.get(BENDING_Z)
    if (
        page.structure.members[member].kind != "beam"
        or rigidity is None
        or SHEAR_Y in element.rigidities
        or shape.imposed.strains.get(member)
    ):
        return []
    x = element.axis.coordinate
    low, high, _ = shape.curves(member)[stretch]
    span = page.write(x), page.write(low), page.write(high)
    curve = deflection(shape, member, stretch, 1).value
    if len(curve) > _MOST_TERMS_INTEGRATED:
        return []
    slope = derivative(curve, x)
    curvature = derivative(slope, x)
    if curvature.is_zero():
        return []
    bending = unexpanded(
        page.write.term_by_term(curvature * rigidity, x, 6), over(page.write(rigidity))
    )
    return [
        identity(
            partial(symbol, span[0], span[0]),
            bending,
            span=span,
            lead=text.INTEGRATE_MEMBER(member=member),
        ),
        identity(partial(symbol, span[0]), page.write.term_by_term(slope, x, 6), span=span),
    ]


def support_conditions(page: Page, shape: Shape) -> Prose:
    """State how far each support moves, which gives the constants of integration."""
    stated = []
    for column, link in page.assembly.links.items():
        is_along_a_beam = is_level(page.structure) and link.action.along.x
        if link.stiffness is None and not link.other and not is_along_a_beam:
            moved = shape.imposed.deformations.get(column, page.field.zero)
            what = "slope" if link.action.about else "displacement"
            size = "zero" if moved.is_zero() else page.write(-moved)
            stated.append(text.VALUE_AT(what=what, node=link.node, size=size))
    return listed(list(dict.fromkeys(stated))) if stated else ()


def shapes_in_words(page: Page) -> Prose:
    structure = page.structure
    is_loaded = structure.line_loads or any(load.at is not None for load in structure.loads)
    words = text.FUNCTIONS(loads=text.AND_LOADS if is_loaded else "")
    is_plain = not structure.foundations and all(
        each.kind == "beam"
        and isinstance(each.EIz, sympy.Expr)
        and each.GAs is None
        and "x" not in names_in(each.EIz)
        for each in structure.members.values()
        if each.kind != "bar"
    )
    if not is_plain or not any(each.kind == "beam" for each in structure.members.values()):
        return words
    L, x = page.generic("L", "ell"), formulas.coordinate_of(page)
    v_1, v_2, theta_1, theta_2, q, EI = sympy.symbols("v_1 v_2 theta_1 theta_2 q EI")
    shapes = (
        1 - 3 * x**2 / L**2 + 2 * x**3 / L**3,
        x - 2 * x**2 / L + x**3 / L**2,
        3 * x**2 / L**2 - 2 * x**3 / L**3,
        x**3 / L**2 - x**2 / L,
    )
    cubic = in_order(list(map(unexpanded, (v_1, theta_1, v_2, theta_2), shapes)))
    return paragraph(
        words,
        text.CUBIC(
            L=L,
            v_1=v_1,
            v_2=v_2,
            theta_1=theta_1,
            theta_2=theta_2,
            formula=formulas.displayed(sympy.Symbol("v"), cubic),
        ),
        text.FIXED_END_SHAPE(q=q, formula=AsFraction(q * x**2 * (L - x) ** 2 / (24 * EI)))
        if structure.line_loads
        else (),
    )
