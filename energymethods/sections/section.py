"""A cross-section: its sizes, and the rigidities that follow from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

import sympy

from energymethods.algebra.core.exact import Exact
from energymethods.algebra.names import Namer, name_of, names_in, positive_symbol, substituted
from energymethods.algebra.torsion_series import torsion_coefficient
from energymethods.algebra.units.dimensions import LENGTH, STRESS, Dimension
from energymethods.errors import ModelError
from energymethods.keywords import methods_check_keywords
from energymethods.report.content.steps import Step, definition
from energymethods.report.derivation import Derivation
from energymethods.results import Shown
from energymethods.sections import rectangle_torsion, stresses, text
from energymethods.sections.geometry import Size, Sizes, distributions

RIGIDITIES = ("EA", "EIy", "EIz", "GAs", "GJ")
_FROM_A_CATALOGUE = {
    "EA": ("E", "A"),
    "EIy": ("E", "Iy"),
    "EIz": ("E", "I"),
    "GAs": ("G", "As"),
    "GJ": ("G", "J"),
}
_DIMENSIONS = (
    dict.fromkeys(("E", "G"), STRESS)
    | dict.fromkeys(("A", "As"), LENGTH**2)
    | dict.fromkeys(("I", "Iy", "J"), LENGTH**4)
)


@methods_check_keywords
@dataclass(frozen=True)
class Section(Shown):
    """The rigidities of a cross-section. `EI` is `EIz`, for bending in the plane of its depth.

    A function such as `rectangle` makes one. A rigidity whose modulus was not given is None.
    """

    shape: str
    arguments: tuple[tuple[str, Size], ...] = field(repr=False)
    EA: sympy.Expr
    EIy: sympy.Expr
    EIz: sympy.Expr
    GAs: sympy.Expr | None
    GJ: sympy.Expr | None
    _typed: Mapping[str, object] | None = field(default=None, compare=False, repr=False)
    # Each size that varies along the member and must stay positive, with its name in words.
    _tapers: tuple[tuple[str, sympy.Expr], ...] = field(default=(), compare=False, repr=False)

    @property
    def EI(self) -> sympy.Expr:
        return self.EIz

    @cached_property
    def derivation(self) -> Derivation:
        """Each rigidity from the complementary energy of the stresses assumed for it."""
        if self.shape == "custom":
            raise ModelError(
                "A custom section has no derivation, because its figures were given.",
                advice="Use a section with a shape, such as a rectangle.",
            )
        sizes = Sizes(**dict(self.arguments))
        name = Namer(sizes.field.symbols)
        symbols = {f"{each}·": name(each) for each in ("y", "z", "s", "rho", "phi")}
        assumed = list(distributions(self.shape, sizes))
        results = [
            definition(name(text.symbol_of(a.rigidity)), getattr(self, a.rigidity), is_answer=True)
            for a in assumed
        ]
        exact = []
        if sides := _sides_in_torsion(self.shape, sizes):
            assumed[-1] = assumed[-1]._replace(rigidity="GJ_lower")
            exact.append(rectangle_torsion.exact_step(sizes, *sides, name))
        working = [stresses.steps(each, name, symbols) for each in assumed]
        used = sympy.Tuple(
            *(side for step in working for line in step.lines for side in line.sides)
        )
        coordinates = {key[:-1]: each for key, each in symbols.items() if used.has(each)}
        return Derivation(
            f"Rigidities of a section: {self.shape.replace('_', ' ')}",
            text.statement(self.arguments, coordinates),
            (
                *working,
                *exact,
                Step("Result", (), tuple(results)),
            ),
            tuple(line.sides[-1] for line in results),
            conditions=sizes.field.order.relations(sizes.field.express),
            ranks={"E": 20, "G": 20} | dict.fromkeys(map(name_of, symbols.values()), 40),
        )


def section_of(shape: str, **given: object) -> Section:
    sizes = Sizes(**given)
    if not sizes.read.keys() & {"E", "G"}:
        raise ModelError(
            "A section needs Young's modulus.", advice='Give it `E="E"`; or for a shaft, `G="G"`.'
        )
    if shape == "custom":
        found = _given_rigidities(sizes)
    else:
        found = {each.rigidity: stresses.rigidity(each) for each in distributions(shape, sizes)}
    if sides := _sides_in_torsion(shape, sizes):
        found["GJ"] = rectangle_torsion.exact_rigidity(sizes, *sides)
    rigidities = {n: sizes.field.express(found[n]) if n in found else None for n in RIGIDITIES}
    typed = {name: given[name] for name in sizes.read}
    tapers = tuple(sorted(sizes.tapers, key=str))
    return Section(shape, tuple(sizes.read.items()), **rigidities, _typed=typed, _tapers=tapers)


def _sides_in_torsion(shape: str, sizes: Sizes) -> tuple[Exact, Exact] | None:
    """Return the sides of a rectangle whose GJ comes from St Venant's series."""
    return rectangle_torsion.sides_of(sizes) if shape == "rectangle" and "G" in sizes.read else None


def has_estimated_gj(section: Section) -> bool:
    """Tell whether a section is a rectangle whose GJ is only a lower bound."""
    if section.shape != "rectangle" or section.GJ is None:
        return False
    return not section.GJ.has(torsion_coefficient)


def _given_rigidities(sizes: Sizes) -> dict[str, sympy.Expr]:
    figures = {name: sizes(name) for name in sizes.read}
    if "I" in figures:
        figures.setdefault("Iy", figures["I"])
    found = {}
    for rigidity, (modulus, figure) in _FROM_A_CATALOGUE.items():
        if figure in figures and modulus in figures:
            found[rigidity] = figures[modulus] * figures[figure]
        elif figure in figures and modulus == "G":
            raise ModelError(
                f"section: {figure} needs the shear modulus.",
                advice=f'Give the section `G="G"`, or leave {figure} out.',
            )
    return found


def _each(size: object, change: Callable[[object], Size]) -> Size:
    return tuple(_each(part, change) for part in size) if isinstance(size, tuple) else change(size)


def measured_by(section: Section, read: Callable[[str, object, Dimension], sympy.Expr]) -> Section:
    """Return a section in the units of a model, which checks the dimension of each size."""

    def measured(name: str, size: object) -> Size:
        value = read(name, size, _DIMENSIONS.get(name, LENGTH))
        if isinstance(size, str):
            return substituted(value, {each: positive_symbol(each) for each in names_in(value)})
        return value

    given = section._typed or dict(section.arguments)
    sizes = tuple((name, _each(size, partial(measured, name))) for name, size in given.items())
    return section if sizes == section.arguments else _rebuilt(section.shape, sizes)


def names_from_text(section: Section) -> frozenset[str]:
    """Return the names of a section's symbols, but for those that the caller gave as objects."""
    given = _flattened(tuple((section._typed or dict(section.arguments)).values()))
    own = names_in(*(size for size in given if isinstance(size, sympy.Basic)))
    read = _flattened(tuple(size for _, size in section.arguments))
    return frozenset(names_in(*read) - own)


def _flattened(size: object) -> list[object]:
    if isinstance(size, tuple):
        return [each for part in size for each in _flattened(part)]
    return [size]


def tapers_of(section: Section) -> tuple[tuple[str, sympy.Expr], ...]:
    return section._tapers


def with_sizes(section: Section, values: dict[str, sympy.Expr]) -> Section:
    """Return a section with values in place of some of its symbols."""
    pairs = section.arguments
    sizes = tuple((n, _each(size, lambda each: substituted(each, values))) for n, size in pairs)
    return section if sizes == section.arguments else _rebuilt(section.shape, sizes)


@lru_cache(maxsize=256)
def _rebuilt(shape: str, sizes: tuple[tuple[str, Size], ...]) -> Section:
    return section_of(shape, **dict(sizes))
