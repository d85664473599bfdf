"""The conditions under which a nonlinear solution is valid.

Each force must keep the sign that was assumed for it, and must stay within the range of its
material law.
"""

from collections.abc import Iterator

import sympy

from energymethods.algebra.names import name_of, substituted
from energymethods.algebra.numeric.evaluator import Evaluator
from energymethods.algebra.solvers.nonlinear import Roots, tidied, zeros_of
from energymethods.errors import EnergyMethodsError
from energymethods.mechanics.assembly.segments import Segment
from energymethods.mechanics.nonlinear.law_curve import NEARLY_ALL, LawCurve
from energymethods.mechanics.nonlinear.responses import NonlinearParts, Signs


def open_arguments(responses: NonlinearParts) -> dict[int, sympy.Expr]:
    """Return the arguments whose signs matter to their laws, and are decided by the solution."""
    return {
        number: responses.real_argument(part)
        for number, part, curve in _nonlinear_parts(responses)
        if not (curve.is_odd or responses.varies(part) or responses.is_known(part))
    }


def signs_at(responses: NonlinearParts, at: Evaluator) -> Signs:
    sizes = {number: float(at(argument)) for number, argument in open_arguments(responses).items()}
    noise = 1e-9 * max(map(abs, sizes.values()), default=0)
    return Signs({number: (size > noise) - (size < -noise) for number, size in sizes.items()})


def unproved_signs(responses: NonlinearParts, signs: Signs, roots: Roots) -> list[sympy.Rel]:
    """Return the signs that a solution assumes, and that the symbols do not guarantee."""
    arguments = open_arguments(responses).items()
    sizes = [size.xreplace(roots) * signs.known[n] for n, size in arguments if signs.known[n]]
    for root in roots.values():  # an odd root is SymPy's real one only of what is positive
        powers = root.atoms(sympy.Pow)
        sizes += [power.base for power in powers if power.exp.is_Rational and power.exp.q > 2]
    factored = dict.fromkeys(map(sympy.factor, sizes))
    doubtful = (size for size in factored if not _is_positive(responses, size))
    return [sympy.Ge(size, 0, evaluate=False) for size in doubtful]


def _is_positive(responses: NonlinearParts, size: sympy.Expr) -> bool:
    field = responses.field
    twins = {name: sympy.Symbol(name, positive=True) for name in field.order.positive}
    try:
        return bool(substituted(size, twins).is_positive or field.order.sign(field(size)) == 1)
    except EnergyMethodsError:
        return False


def overstrained(responses: NonlinearParts, at: Evaluator) -> Segment | None:
    """Return a part that has passed the end of its law, in a state given by numbers."""
    parts = [each for each in _nonlinear_parts(responses) if each[2].has_end]
    sizes = [_sizes_along(responses, part, at) for _, part, _ in parts]
    noise = 1e-9 * max((abs(size) for own in sizes for size in own), default=0)
    for (_, part, curve), own in zip(parts, sizes, strict=True):
        for size in own:
            reach = curve.sides[1 if size > 0 else -1].reach
            if abs(size) > noise and abs(size) >= at(reach * NEARLY_ALL):
                return part
    return None


def _sizes_along(responses: NonlinearParts, part: Segment, at: Evaluator) -> list[float]:
    argument = responses.real_argument(part)
    if not responses.varies(part):
        return [float(at(argument))]
    x, low, high = _range(responses, part)
    places = (at(low + (high - low) * n / 256) for n in range(257))
    return [float(at.at(argument, name_of(x), place)) for place in places]


def within_laws(
    responses: NonlinearParts, signs: Signs, roots: Roots, at: Evaluator
) -> list[sympy.Rel]:
    """Return what the symbols must satisfy for every part to stay on its law."""
    found: list[sympy.Rel] = []
    for number, part, curve in _nonlinear_parts(responses):
        if not curve.has_end:
            continue
        sizes = [responses.real_argument(part).xreplace(roots)]
        if responses.varies(part):
            x, low, high = _range(responses, part)
            peaks = (p for p in zeros_of(sizes[0].diff(x), x) if at(low) < at(p) < at(high))
            sizes = [sizes[0].xreplace({x: place}) for place in (low, high, *peaks)]
        sign = responses.sign(number, signs)
        for size in (size for size in sizes if size != 0):
            found += _limits(curve, size, sign)
    return [relation for relation in dict.fromkeys(found) if relation.free_symbols]


def _limits(curve: LawCurve, size: sympy.Expr, sign: int | None) -> Iterator[sympy.Rel]:
    if sign is None and not curve.is_mirrored:
        for side, (_, reach, top) in curve.sides.items():
            if reach is not sympy.oo:
                yield tidied(size * side) < reach
            elif top is not sympy.oo:
                yield curve.response(size) * side < top
        return
    _, reach, top = curve.sides[sign or 1]
    if reach is not sympy.oo:
        yield sympy.Abs(tidied(size)) < reach
    elif top is not sympy.oo:
        yield sympy.Abs(tidied(curve.response(size, sign))) < top


def _nonlinear_parts(responses: NonlinearParts) -> Iterator[tuple[int, Segment, LawCurve]]:
    for number, part in enumerate(responses.parts):
        if (curve := responses.curve(part)) is not None:
            yield number, part, curve


def _range(responses: NonlinearParts, part: Segment) -> list[sympy.Expr]:
    assert part.element is not None
    return list(map(responses.write.plain, (part.element.axis.coordinate, part.low, part.high)))
