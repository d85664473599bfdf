"""The words that open the page of a section."""

from collections.abc import Iterable, Mapping

import sympy

from energymethods.report.content.steps import Prose, Sentence, listed, paragraph, prose

_GIVEN = Sentence("The section has {sizes}. Find its rigidities.")
_METHOD = Sentence(
    "Each rigidity follows from the complementary energy of an assumed distribution of stress. "
    "Where that distribution is not the exact one, the rigidity is an estimate."
)
_HERE = Sentence("Here {meanings}.")
_SIZES = {"E": "Young's modulus", "G": "the shear modulus"}
_COORDINATES = {
    "y": Sentence("{letter} is the height above the centroid"),
    "z": Sentence("{letter} is the distance across the section from the centroid"),
    "s": Sentence("{letter} is the distance along a wall"),
    "rho": Sentence("{letter} is the distance from the centre"),
    "phi": Sentence("{letter} is the angle round the centre"),
}


def statement(sizes: Iterable[tuple[str, object]], coordinates: Mapping[str, sympy.Expr]) -> Prose:
    given = [
        prose("{} {}", _SIZES.get(name, f"the {name.replace('_', ' ')}"), sympy.sympify(size))
        for name, size in sizes
    ]
    meanings = [_COORDINATES[name](letter=letter) for name, letter in coordinates.items()]
    return paragraph(
        _GIVEN(sizes=listed(given, 40)),
        _METHOD(),
        _HERE(meanings=listed(meanings)) if meanings else (),
    )


TITLES = {
    "EA": "The axial rigidity",
    "EIy": "The flexural rigidity about the y axis",
    "EIz": "The flexural rigidity about the z axis",
    "GAs": "The shear rigidity",
    "GJ": "The torsional rigidity",
    "GJ_lower": "A lower bound on the torsional rigidity",
}
_STRESSES = Sentence("So assume {stresses}, with a constant {size}.")
_ENERGY = Sentence(
    "Integrate to find the resultant {force}, and the complementary energy {energy} per unit "
    "length. Setting that energy equal to {formula} gives the rigidity."
)


def symbol_of(rigidity: str) -> str:
    return {"EIy": "EI_y", "EIz": "EI_z", "GAs": "GA_s"}.get(rigidity, rigidity)


def of_a_rigidity(
    reason: str,
    stresses: list[sympy.Expr],
    size: sympy.Symbol,
    force: sympy.Symbol,
    energy: sympy.Symbol,
    rigidity: sympy.Symbol,
) -> Prose:
    noun = "the stress " if len(stresses) == 1 else "the stresses "
    return paragraph(
        (reason,),
        _STRESSES(stresses=(noun, *listed(stresses, 40)), size=size),
        _ENERGY(force=force, energy=energy, formula=force**2 / (2 * rigidity)),
    )
