"""Writes a sum over the segments of a structure: each integral with its value, and then the total.

Many bars go into a table with a sum at its foot. A rigidity that is constant along its member is
left out of the integral, and divides the sum.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import sympy

from energymethods.algebra.core.exact import Exact, total
from energymethods.algebra.core.relations import reduced
from energymethods.algebra.presented import Between, Factors, factors, heading, squared
from energymethods.algebra.unevaluated import in_order, integral, is_sum, over, unexpanded
from energymethods.algebra.units import dimensions
from energymethods.algebra.units.dimensions import Dimension
from energymethods.mechanics.assembly.segments import Forces, Segment
from energymethods.mechanics.statics.virtual_work import antiderivative_along
from energymethods.pages.shared.columns import Column
from energymethods.pages.shared.page import Page, dimension_of_force, is_long
from energymethods.pages.text import forces as text
from energymethods.report.content.steps import Cell, Line, Prose, Table, identity, paragraph, prose

FEWEST_IN_A_TABLE = 3
_MOST_TERMS_INTEGRATED = 9  # for the antiderivative to be shown


class Product(NamedTuple):
    """One term of a sum: `first` times `second` along a segment, over `divisor` if there is one."""

    segment: Segment
    first: Exact
    second: Exact
    divisor: Exact | None
    dimension: Dimension  # of the two factors together
    group: str = ""

    @property
    def value(self) -> Exact:
        """The integral over the segment alone, with any divisor that varies along it."""
        density = self.first * self.second
        return self.segment._replace(weight=1).total(
            density / self.divisor if self.divisor and self.is_tapered else density
        )

    @property
    def is_tapered(self) -> bool:
        element = self.segment.element
        return bool(self.divisor and element and self.divisor.depends_on(element.axis.coordinate))


class WorkedSum(NamedTuple):
    """The lines of the terms of a sum, and the sum of their values, still to be added up."""

    lines: list[Line]
    total: sympy.Expr


def works(
    page: Page, segments: Forces, real: Column, virtual: Column, with_free_strains: bool = True
) -> list[Product]:
    """Return the terms of the work that virtual forces do on real strains."""
    elastic = []
    free = []
    for segment in segments:
        share = page.link_share(segment)
        acting = virtual.value(segment) * share
        dimension = page.dimension(segment, virtual)
        if acting.is_zero():
            continue
        if isinstance(segment.rigidity, Exact) and not real.value(segment).is_zero():
            both = dimension * page.dimension(segment, real)
            elastic.append(
                Product(
                    segment,
                    real.value(segment) * share,
                    acting,
                    segment.rigidity,
                    both,
                    group_of(segment),
                )
            )
        if with_free_strains and segment.free_strain:
            strain = (
                dimensions.MOMENT
                / dimension_of_force(segment, page.assembly)
                / (dimensions.LENGTH if segment.element else 1)
            )
            group = text.FREE_STRAINS if segment.element else text.SETTLEMENTS
            sign = (
                1 if segment.element else -1
            )  # a settlement c is shown as it is given, in (-r)(c)
            sizes = acting * sign, segment.free_strain / share * sign
            free.append(Product(segment, *sizes, None, dimension * strain, group))
    return elastic + free


def group_of(segment: Segment) -> str:
    return text.GROUPS.get(segment.component, text.FOUNDATION) if segment.element else text.SPRINGS


def label_of(segment: Segment) -> sympy.Symbol:
    return sympy.Symbol(segment.tag.replace(",", "_", 1))


def term_by_term(
    page: Page, products: Sequence[Product], lead: Prose = (), more: Sequence[sympy.Expr] = ()
) -> WorkedSum:
    """Return a line for each product. The sum also holds the terms `more`."""
    groups = list(dict.fromkeys(each.group for each in products))
    lines = list[Line]()
    valued = []
    for group in groups:
        opening = prose(group) if len(groups) > 1 else ()
        for product in (each for each in products if each.group == group):
            value = product.value
            valued.append((product, value))
            lines.append(
                _line(page, product, value)._replace(lead=paragraph(() if lines else lead, opening))
            )
            opening = ()
    return WorkedSum(lines, in_order([*more, *_collected(page, valued)]))


def _line(page: Page, product: Product, value: Exact) -> Line:
    segment = product.segment
    first, second = (page.along(segment, each) for each in product[1:3])
    is_square = first == second
    shown = page.write(value)
    span = page.span(segment)
    dimension = product.dimension * (dimensions.LENGTH if segment.element else 1)
    unit = "" if product.is_tapered else page.unit(dimension, shown)
    both = [squared(first)] if is_square else [first, second]
    if span is None or segment.element is None:
        length = [page.write(segment.length)] if segment.element else []
        return identity(factors(*both, *length), shown, label=label_of(segment), unit=unit)
    speed = segment.element.axis.speed
    divisor = product.divisor if product.is_tapered else None
    x = segment.element.axis.coordinate
    if divisor and not (crown := reduced(divisor / speed)).depends_on(x):  # as for a secant arch
        speed, divisor = page.field.one, crown
    integrand = factors(*both, *([] if speed.rational() == 1 else [page.along(segment, speed)]))
    if divisor:
        integrand = unexpanded(integrand, over(page.measured(segment, page.write(divisor))))
    sides = [integral(integrand, span)]
    density = page.local(segment, product.first * product.second * speed / (divisor or 1))
    is_short = (
        not (divisor and divisor.depends_on(x)) and len(density) <= 2 * _MOST_TERMS_INTEGRATED
    )
    if (
        is_short
        and (primitive := antiderivative_along(segment, density)) is not None
        and len(primitive) <= _MOST_TERMS_INTEGRATED
    ):
        sides.append(Between(page.in_local_coordinate(segment, primitive), *span))
    return identity(*sides, shown, label=label_of(segment), unit=unit)


def _collected(page: Page, valued: Iterable[tuple[Product, Exact]]) -> list[sympy.Expr]:
    """Add the values that share a rigidity over that rigidity."""
    groups = defaultdict[Hashable, list[tuple[Product, Exact]]](list)
    for product, value in valued:
        divisor = None if product.is_tapered or product.divisor is None else product.divisor.key()
        groups[divisor, product.segment.weight].append((product, value))
    terms = []
    for own in groups.values():
        product = own[0][0]
        values = [page.write(value) for _, value in own]
        inner = in_order(
            [Factors(each) if is_sum(each) and len(values) > 1 else each for each in values]
        )
        weight = product.segment.weight
        above = factors(sympy.S(weight), inner) if weight > 1 and inner != 0 else inner
        if product.divisor is None or product.is_tapered or above == 0:
            terms.append(above)
        else:
            terms.append(unexpanded(above, over(page.write(product.divisor))))
    return terms


class BarSum(NamedTuple):
    """A column of a table of bars: the product of two columns of forces."""

    real: Column
    virtual: Column
    with_free_strains: bool


def bar_table(
    page: Page, bars: Forces, forces: Sequence[tuple[sympy.Expr, Column]], sums: Sequence[BarSum]
) -> tuple[Table, list[list[sympy.Expr]]]:
    """Return a table of bars, with the headings and values of some `forces` and of their products.

    Return also, for each of the sums, the terms that its columns give.
    """
    rigidities = [
        page.rigidity(bar) if isinstance(bar.rigidity, Exact) else sympy.oo for bar in bars
    ]
    shared = rigidities[0] if len(set(rigidities)) == 1 else None
    length = page.generic("L", "ell")
    extension = page.generic("DeltaL")
    letters = {id(column): letter for letter, column in forces}
    columns: list[list[Cell]] = [[text.BAR, *(bar.owner for bar in bars), text.SUM]]

    def add(
        title: sympy.Expr | str, dimension: Dimension, cells: Sequence[Cell], foot: Cell = ""
    ) -> None:
        values = sympy.Tuple(
            *(each.sides[-1] if isinstance(each, Line) else each for each in cells)
        )
        columns.append(
            [
                title if isinstance(title, str) else heading(title, page.unit(dimension, values)),
                *cells,
                foot,
            ]
        )

    def add_products(
        title: sympy.Expr, dimension: Dimension, parts: Sequence[tuple[sympy.Expr, Exact]]
    ) -> sympy.Expr:
        cells = [identity(product, page.write(value)) for product, value in parts]
        whole = page.write(reduced(total(page.field, (value for _, value in parts))))
        add(title, dimension, cells, identity(in_order([each.sides[-1] for each in cells]), whole))
        return whole

    add(length, dimensions.LENGTH, [page.write(bar.length) for bar in bars])
    if shared is None:
        add(
            text.RIGIDITY if "EA" in page.structure.symbols else sympy.Symbol("EA"),
            dimensions.FORCE,
            rigidities,
        )
    for letter, column in forces:
        add(letter, page.dimension(bars[0], column), [page.written(column)(bar) for bar in bars])
    if any(each.with_free_strains for each in sums) and any(bar.free_strain for bar in bars):
        add(
            extension, dimensions.LENGTH, [page.write(bar.free_strain * bar.length) for bar in bars]
        )
    found = []
    for real, virtual, with_free_strains in sums:
        pair = (
            letters.get(id(real), sympy.S.Zero),
            letters[id(virtual)],
        )  # no real forces, no column
        title = unexpanded(*([pair[0] ** 2] if real is virtual else pair), length)
        dimension = (
            page.dimension(bars[0], real) * page.dimension(bars[0], virtual) * dimensions.LENGTH
        )
        parts = []
        for bar, rigidity in zip(bars, rigidities, strict=True):
            product = factors(
                page.written(real)(bar), page.written(virtual)(bar), page.write(bar.length)
            )
            value = real.value(bar) * virtual.value(bar) * bar.length
            if not isinstance(bar.rigidity, Exact):
                parts.append((sympy.S.Zero, page.field.zero))
            elif shared is None:
                parts.append(
                    (
                        product if product == 0 else unexpanded(product, over(rigidity)),
                        reduced(value / bar.rigidity),
                    )
                )
            else:
                parts.append((product, reduced(value)))
        terms = []
        if any(value for _, value in parts) and shared is None:
            terms.append(
                add_products(
                    unexpanded(title, over(sympy.Symbol("EA"))), dimension / dimensions.FORCE, parts
                )
            )
        elif any(value for _, value in parts):
            whole = add_products(title, dimension, parts)
            terms.append(whole if whole == 0 else unexpanded(whole, over(shared)))
        if with_free_strains and any(bar.free_strain for bar in bars):
            stretches = [(bar, bar.free_strain * bar.length) for bar in bars]
            parts = [
                (
                    factors(page.written(virtual)(bar), page.write(each)),
                    reduced(virtual.value(bar) * each),
                )
                for bar, each in stretches
            ]
            terms.append(
                add_products(
                    unexpanded(pair[1], extension),
                    page.dimension(bars[0], virtual) * dimensions.LENGTH,
                    parts,
                )
            )
        found.append(terms)
    header, *rows = zip(*columns, strict=True)
    return Table(header, tuple(rows), has_sum=True), found


def tabled(segments: Forces) -> tuple[list[Segment], list[Segment]]:
    """Split segments into the bars that go into a table, and the rest."""
    bars = [each for each in segments if each.is_uniform and each.element]
    if len(bars) < FEWEST_IN_A_TABLE and len(bars) < len(segments) or len(bars) < 2:
        return [], list(segments)
    return bars, [each for each in segments if not (each.is_uniform and each.element)]


def unless_long(total: sympy.Expr, value: Exact) -> list[sympy.Expr]:
    """Return a sum as a side of a line, unless that would only repeat long terms."""
    return [] if is_long(value) else [total]
