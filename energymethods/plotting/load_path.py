"""The chart of a load path, with its stable and its unstable parts."""

import math
from collections.abc import Sequence

from energymethods.algebra.names import names_in
from energymethods.algebra.numeric.floating import Numbers
from energymethods.algebra.parsing.values import Values
from energymethods.mechanics.nonlinear.branches import Path
from energymethods.mechanics.nonlinear.large_displacements import LargeDisplacementTruss
from energymethods.model.variants.samples import sample_values
from energymethods.plotting.charts import Curve, Picture, chart
from energymethods.report.writers.text import stated


def load_path_chart(
    truss: LargeDisplacementTruss, paths: Sequence[Path], values: Values | None
) -> Picture:
    number = Numbers(sample_values(truss.structure, values))
    asked = truss.unknowns[0]
    first = paths[0]
    parameter = first.branch.parameter
    reach = 1.45 * max((abs(number(turn)) for turn in first.turns), default=0)
    reach = reach or 0.4 * max(
        number(bar.length) for bar in truss.bars if bar.name in truss.structure.members
    )
    onwards = first.branch.displacements.get(asked, parameter).diff(parameter)
    reach = math.copysign(reach, number.at(onwards, parameter.name, 0))
    places = [reach * (n + 0.01) / 200 for n in range(201)]
    curves = []
    for path in paths:
        moved = path.branch.displacements

        def along(value: object, places: list[float] = places) -> list[float]:
            return [number.at(value, parameter.name, place) for place in places]

        are_real = [
            all(map(math.isfinite, each))
            for each in zip(*map(along, (parameter, *moved.values())), strict=True)
        ]
        are_stable = [min(each) > 0 for each in zip(*map(along, path.minors), strict=True)]
        states = list(zip(along(path.branch.load), are_real, are_stable, strict=True))
        for label, wanted, style in (("stable", True, "C0-"), ("unstable", False, "C3--")):
            if wanted in are_stable:
                loads = [
                    load if real and stable == wanted else math.nan for load, real, stable in states
                ]
                shown = label if path is first else ""
                curves.append(Curve(shown, along(moved.get(asked, parameter)), loads, style))
    used = names_in(first.branch.load)
    title = stated({name: value for name, value in number.values.items() if name in used})
    return chart(title, str(asked), str(truss.load), curves)
