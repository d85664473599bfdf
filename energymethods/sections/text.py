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
