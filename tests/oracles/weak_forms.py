"""Random functionals, from their equations back to a weak form and an energy.

The equations and the natural conditions are worked out here, by SymPy alone. Every problem has a
weak form, so the tally counts any refusal as needless.
"""

import random

import sympy
from sympy.calculus.euler import euler_equations

import energymethods as em
from oracles.tally import RIGHT, WRONG, Outcome

x, y, z = em.symbols("x y z")


def trial(seed):
    draw = random.Random(seed)
    fields, density = draw.choice((_bar, _beam, _coupled, _membrane, _sheet, _nonlinear))(draw)
    variables = fields[0].args
    scale = draw.choice((1, -1))
    equations = [scale * each.lhs for each in euler_equations(density, fields, variables)]
    essential, natural, work = _boundary(draw, fields, density)
    over = [(0, 1)] * len(variables)
    found = em.weak_form(equations, fields, over=over, essential=essential, natural=natural)
    if found.functional is None:
        yield Outcome(WRONG, "no functional")
        return
    back = em.vary(found.functional).equations
    pairs = zip(back, equations, strict=True)
    is_same = all(
        0 in (sympy.expand(e.lhs - e.rhs + s * given) for s in (1, -1)) for e, given in pairs
    )
    yield Outcome(RIGHT if is_same else WRONG, "varied back")
    # On any admissible fields, the two functionals must have one value.
    true = sympy.Integral(density, *((v, 0, 1) for v in variables)) - work
    shapes = {
        f.func: sympy.Lambda(variables, x**2 * (n + 2 + sum(variables) ** 2))
        for n, f in enumerate(fields)
    }
    values = [_value(each, shapes) for each in (true, found.functional.expression)]
    yield Outcome(RIGHT if values[0] == values[1] else WRONG, "same energy", str(values))
    if len(variables) == 1:
        yield Outcome(RIGHT if found.derivation.verify() else WRONG, "verifies")


def _value(expression, shapes):
    for function, shape in shapes.items():
        expression = expression.replace(function, shape)
    polynomial = expression.replace(
        sympy.Integral, lambda f, *limits: _integrated(f.doit(), limits)
    )
    return sympy.expand(polynomial.doit())


def _integrated(integrand, limits):
    for variable, low, high in limits:
        primitive = sympy.Poly(integrand, variable).integrate().as_expr()
        integrand = primitive.subs(variable, high) - primitive.subs(variable, low)
    return integrand


def _boundary(draw, fields, density):
    """Hold the face x = 0, and load each other face by what works on its values."""
    variables, essential, natural, work = fields[0].args, {}, {}, 0
    for field in fields:
        is_bent = density.has(field.diff(x, 2))
        essential |= {each.subs(x, 0): 0 for each in (field, field.diff(x))[: 1 + is_bent]}
        for variable, end in [(v, end) for v in variables for end in (0, 1)][1:]:
            moment = density.diff(field.diff(variable, 2))
            flux = density.diff(field.diff(variable)) - moment.diff(variable)
            for force, motion in [(flux, field), (moment, field.diff(variable))][: 1 + is_bent]:
                load, spring = draw.randint(0, 2), draw.choice((0, 0, 3))
                force = ((2 * end - 1) * force + spring * motion).subs(variable, end)
                natural[force] = load
                done = (load * motion - spring * motion**2 / 2).subs(variable, end)
                others = [(v, 0, 1) for v in variables if v != variable]
                work += sympy.Integral(done, *others) if others else done
    return essential, natural, work


def _rigidity(draw, variable=x):
    return draw.randint(1, 4) + draw.choice((0, 0, variable, variable**2))


def _bar(draw):
    u = sympy.Function("u")(x)
    return [u], _rigidity(draw) * u.diff(x) ** 2 / 2 + draw.randint(0, 2) * u**2 - _rigidity(
        draw
    ) * u


def _beam(draw):
    w = sympy.Function("w")(x)
    bending = _rigidity(draw) * w.diff(x, 2) ** 2 / 2
    return [w], bending + draw.randint(0, 1) * _rigidity(draw) * w.diff(x) ** 2 - x * w


def _coupled(draw):
    w, phi = (sympy.Function(name)(x) for name in ("w", "phi"))
    shear = _rigidity(draw) * (w.diff(x) - phi) ** 2 / 2
    density = _rigidity(draw) * phi.diff(x) ** 2 / 2 + shear + draw.randint(0, 1) * w**2 - w
    return draw.choice(([w, phi], [phi, w])), density


def _membrane(draw):
    u = sympy.Function("u")(*(x, y, z)[: draw.choice((2, 2, 3))])
    cross = draw.randint(0, 1) * u.diff(x) * u.diff(y) / 2
    return [u], sum(_rigidity(draw, y) * u.diff(v) ** 2 for v in u.args) + cross - x * u


def _sheet(draw):
    u, v = (sympy.Function(name)(x, y) for name in "uv")
    stretch = u.diff(x) ** 2 + v.diff(y) ** 2 + (u.diff(y) + v.diff(x)) ** 2 / 2
    return [u, v], draw.randint(1, 3) * stretch + (u.diff(x) + v.diff(y)) ** 2 - u - y * v


def _nonlinear(draw):
    u = sympy.Function("u")(x)
    stiffening = draw.choice((u.diff(x) ** 4, u**2 * u.diff(x) ** 2, u**4))
    return [u], _rigidity(draw) * u.diff(x) ** 2 / 2 + stiffening - u
