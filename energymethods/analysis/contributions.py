"""The share of a displacement that each member and each kind of strain contributes."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from types import MappingProxyType

import sympy

from energymethods.algebra.core.exact import Exact, Field, total
from energymethods.algebra.signs.cases import Case, by_cases, piecewise
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords
from energymethods.mechanics.assembly.assembly import Assembly
from energymethods.mechanics.assembly.state import Equations, State
from energymethods.mechanics.questions.catalogue import pose
from energymethods.mechanics.questions.requested import RequestedDisplacement, finite
from energymethods.model.questions.question import DISPLACEMENT, QuestionLike
from energymethods.model.questions.reading import resolve
from energymethods.model.structure.structure import Structure
from energymethods.model.validation.whole_model import checked_for_superposition
from energymethods.model.variants.guides import under_loads_along
from energymethods.report.notation.lettering import printable
from energymethods.report.writers.text import columns
from energymethods.results import Shown

_Key = tuple[str, str]  # a part, and a kind of strain
_STRAINS = ("axial", "shear", "shear", "torsion", "bending", "bending", "foundation", "foundation")


@dataclass(frozen=True, repr=False)
class Contributions(Shown):
    """The parts of a displacement. `shares` is keyed by (member, kind of strain). A spring or a
    support is named by its node.
    """

    shares: Mapping[tuple[str, str], sympy.Expr]
    by_member: Mapping[str, sympy.Expr]
    by_strain: Mapping[str, sympy.Expr]
    total: sympy.Expr

    def __reduce__(self) -> tuple[Callable[..., "Contributions"], tuple[object, ...]]:
        tables = dict(self.shares), dict(self.by_member), dict(self.by_strain)
        return _contributions, (*tables, self.total)  # a read-only view does not pickle

    def __repr__(self) -> str:
        rows = [(printable(part), kind, str(share)) for (part, kind), share in self.shares.items()]
        return columns([("part", "strain", "share"), *rows, ("total", "", str(self.total))])


@checks_keywords
def contributions(structure: Structure, question: QuestionLike | None = None) -> Contributions:
    """Split a displacement into the work that a unit load's forces do on each real strain.

    The kinds are "axial", "shear", "bending", "torsion", "foundation", "spring", "settlement" and
    "temperature and misfit". The unit load acts on the whole structure, so no choice of
    redundants affects the shares.

    Parameters
    ----------
    structure
        A linear structure.
    question
        A displacement or a rotation. With none, the shares are those of the strain energy.

    Raises
    ------
    ModelError
        If the question is a force.

    Examples
    --------
    >>> import energymethods as em
    >>> beam = em.templates.cantilever("L", EI="EI", GAs="GAs")
    >>> beam.add_load("B", Fy="P")
    >>> contributions(beam, "uy(B)").by_strain["shear"]
    L*P/GAs
    """
    structure = checked_for_superposition(structure, "a split into contributions")
    if question is None:
        return _of_strain_energy(Assembly(structure))
    asked = resolve(structure, question)
    if asked.kind != DISPLACEMENT:
        raise ModelError(
            f"{asked} is not a displacement, so it cannot be split into contributions.",
            advice='Ask for a displacement, such as "uy(B)".',
        )
    assembly = Assembly(under_loads_along(structure, (each.index for each in asked.basic)))
    equations = Equations(assembly)
    field = assembly.field
    sought = pose(assembly, asked)
    assert isinstance(sought, RequestedDisplacement)

    def compute() -> dict[_Key, Exact]:
        virtual = equations.state(sought.conjugate_load(), with_free_strains=False)
        return _gathered(_works(equations.state(assembly.real_loads()), virtual))

    return _summed(field, by_cases(field.order, compute), sought.write)


def _of_strain_energy(assembly: Assembly) -> Contributions:
    equations = Equations(assembly)
    field = assembly.field

    def compute() -> dict[_Key, Exact]:
        real = equations.state(assembly.real_loads())
        works = (each for each in _works(real, real) if each[1] in (*_STRAINS, "spring"))
        return _gathered((part, strain, work / 2) for part, strain, work in works)

    def write(energy: Exact) -> sympy.Expr:
        return field.express(finite(energy, "the strain energy"))

    return _summed(field, by_cases(field.order, compute), write)


def _gathered(works: Iterable[tuple[str, str, Exact]]) -> dict[_Key, Exact]:
    shares: dict[_Key, Exact] = {}
    for part, strain, work in works:
        if not work.is_zero():
            shares[part, strain] = work + shares.get((part, strain), 0)
    return shares


def _summed(
    field: Field, cases: list[tuple[Case, dict[_Key, Exact]]], write: Callable[[Exact], sympy.Expr]
) -> Contributions:
    keys = list(dict.fromkeys(key for _, shares in cases for key in shares))

    def sum_of(wanted: list[_Key]) -> sympy.Expr:
        sums = [(case, total(field, (own[k] for k in wanted if k in own))) for case, own in cases]
        return piecewise([(case, write(value)) for case, value in sums], write)

    def by(index: int) -> dict[str, sympy.Expr]:
        names = dict.fromkeys(key[index] for key in keys)
        return {name: sum_of([key for key in keys if key[index] == name]) for name in names}

    return _contributions({key: sum_of([key]) for key in keys}, by(0), by(1), sum_of(keys))


def _contributions(
    shares: dict[_Key, sympy.Expr],
    by_member: dict[str, sympy.Expr],
    by_strain: dict[str, sympy.Expr],
    whole: sympy.Expr,
) -> Contributions:
    views = MappingProxyType(shares), MappingProxyType(by_member), MappingProxyType(by_strain)
    return Contributions(*views, whole)


def _works(real: State, virtual: State) -> Iterator[tuple[str, str, Exact]]:
    for name, element in real.assembly.elements.items():
        forces = real.forces_along(name)
        unit = virtual.forces_along(name)
        for index, compliance in element.compliances.items():
            yield name, _STRAINS[index], element.work(unit, forces, {index: compliance})
        yield name, "temperature and misfit", element.free_work(unit)
    for column, link in real.assembly.links.items():
        if isinstance(link.stiffness, Exact):
            yield (
                link.name or link.node,
                "spring",
                virtual.force(column) * real.force(column) / link.stiffness,
            )
        elif link.gap:
            yield link.node, "settlement", virtual.force(column) * link.gap
