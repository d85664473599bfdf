"""A structure's sketch as an SVG of its own."""

from energymethods.drawing.sketch import sketch
from energymethods.model.structure.structure import Structure
from energymethods.model.structure.summary import ranks
from energymethods.model.variants.copies import has_decimals, with_basic_loads
from energymethods.report.content.steps import Prose
from energymethods.report.notation.latex_notation import Latex
from energymethods.report.writers.blocks import Formula, Words
from energymethods.report.writers.svg import svg

_MOST_NODES = 300


def as_svg(structure: Structure) -> str | None:
    """Return None if there is nothing to draw, or too much."""
    write = Latex(ranks(structure), has_decimals(structure), 4)

    def words(text: Prose) -> Words:
        return [part if isinstance(part, str) else Formula(write(part)) for part in text]

    if not 0 < len(structure.nodes) <= _MOST_NODES:
        return None
    return svg(sketch(with_basic_loads(structure)), words)
