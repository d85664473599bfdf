"""The usual energies in displacements."""

from collections.abc import Sequence

import sympy

from energymethods.algebra.parsing.values import Value
from energymethods.energies.arguments import Ranges, integral_over, values_of, variables_of
from energymethods.energies.hooke import stiffness_matrix
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords


@checks_keywords
def bar(u: sympy.Expr, *, EA: Value, over: Ranges, q: Value = 0, k: Value = 0) -> sympy.Expr:
    """Return the energy of a bar under an axial load `q`, on distributed springs `k`.

    Parameters
    ----------
    u
        The displacement along the bar.
    EA, q, k
        Each may vary with its variable.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> u = sympy.Function("u")(em.x)
    >>> em.energies.bar(u, EA="EA", over=(0, "L"))
    Integral(EA*Derivative(u(x), x)**2/2, (x, 0, L))
    """
    (x,) = variables_of([u], 1)
    EA, q, k = values_of(EA, q, k)
    return integral_over(EA * u.diff(x) ** 2 / 2 + k * u**2 / 2 - q * u, u, over)


@checks_keywords
def beam(w: sympy.Expr, *, EI: Value, over: Ranges, q: Value = 0, k: Value = 0) -> sympy.Expr:
    """Return the energy of an Euler-Bernoulli beam under a load `q`, on a foundation `k`.

    Parameters
    ----------
    w
        The deflection.
    EI, q, k
        Each may vary with its variable.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> w = sympy.Function("w")(em.x)
    >>> em.energies.beam(w, EI="EI", over=(0, "L"))
    Integral(EI*Derivative(w(x), (x, 2))**2/2, (x, 0, L))
    """
    (x,) = variables_of([w], 1)
    EI, q, k = values_of(EI, q, k)
    return integral_over(EI * w.diff(x, 2) ** 2 / 2 + k * w**2 / 2 - q * w, w, over)


@checks_keywords
def timoshenko_beam(
    w: sympy.Expr, phi: sympy.Expr, *, EI: Value, GAs: Value, over: Ranges, q: Value = 0
) -> sympy.Expr:
    """Return the energy of a beam whose sections turn by `phi`, so that its shear is w' - phi.

    Parameters
    ----------
    w, phi
        The deflection, and the rotation of the section.
    EI, GAs, q
        The two rigidities and the load.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> w, phi = (sympy.Function(name)(em.x) for name in ("w", "phi"))
    >>> em.energies.timoshenko_beam(w, phi, EI=2, GAs=2, over=(0, 1)).function
    (-phi(x) + Derivative(w(x), x))**2 + Derivative(phi(x), x)**2
    """
    (x,) = variables_of([w, phi], 1)
    EI, GAs, q = values_of(EI, GAs, q)
    return integral_over(
        EI * phi.diff(x) ** 2 / 2 + GAs * (w.diff(x) - phi) ** 2 / 2 - q * w, w, over
    )


@checks_keywords
def plate(w: sympy.Expr, *, D: Value, nu: Value, over: Ranges, q: Value = 0) -> sympy.Expr:
    """Return the energy of a Kirchhoff plate of flexural rigidity `D` under a pressure `q`.

    Parameters
    ----------
    w
        The deflection, in two variables.
    D, nu, q
        The rigidity, Poisson's ratio and the pressure.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> w = sympy.Function("w")(*em.symbols("x y"))
    >>> em.energies.plate(w, D="D", nu=0, over=[(0, "a"), (0, "b")]).limits
    ((x, 0, a), (y, 0, b))
    """
    x, y = variables_of([w], 2)
    D, nu, q = values_of(D, nu, q)
    xx = w.diff(x, 2)
    yy = w.diff(y, 2)
    xy = w.diff(x, y)
    return integral_over(
        D * (xx**2 + yy**2 + 2 * nu * xx * yy + 2 * (1 - nu) * xy**2) / 2 - q * w, w, over
    )


@checks_keywords
def round_plate(w: sympy.Expr, *, D: Value, nu: Value, over: Ranges, q: Value = 0) -> sympy.Expr:
    """Return the energy of a thin disc or ring that bends symmetrically under a pressure `q`.

    Parameters
    ----------
    w
        The deflection, as a function of the radius.
    D, nu, q
        The bending rigidity, Poisson's ratio and the pressure. Each may vary with the radius.
    over
        The inner radius, or 0, and the outer one.

    Raises
    ------
    ModelError
        If the field or the range does not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> r, a = em.symbols("r a")
    >>> w = sympy.Function("w")(r)
    >>> energy = em.energies.round_plate(w, D="D", nu=0, over=(0, a), q="q")
    >>> em.Functional(energy, w, {w.subs(r, a): 0, w.diff(r).subs(r, a): 0}).minimise()[w]
    q*(a - r)**2*(a + r)**2/(64*D)
    """
    (r,) = variables_of([w], 1)
    D, nu, q = values_of(D, nu, q)
    radial = w.diff(r, 2)
    hoop = w.diff(r) / r
    density = D * (radial**2 + hoop**2 + 2 * nu * radial * hoop) / 2 - q * w
    return integral_over(2 * sympy.pi * r * density, w, over)


@checks_keywords
def laplace(u: sympy.Expr, *, over: Ranges, kappa: Value = 1, source: Value = 0) -> sympy.Expr:
    """Return the energy whose equation is div(kappa grad u) + source = 0, in any dimension.

    Parameters
    ----------
    u
        The field.
    kappa, source
        The conductivity and the source.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> u = sympy.Function("u")(em.x)
    >>> em.energies.laplace(u, over=(0, 1), source="f").function
    -f*u(x) + Derivative(u(x), x)**2/2
    """
    variables = variables_of([u], None)
    kappa, source = values_of(kappa, source)
    return integral_over(kappa * sum(u.diff(v) ** 2 for v in variables) / 2 - source * u, u, over)


@checks_keywords
def plane_stress(
    fields: Sequence[sympy.Expr],
    *,
    E: Value,
    nu: Value,
    over: Ranges,
    body: Sequence[Value] = (0, 0),
) -> sympy.Expr:
    """Return the energy of a thin sheet per unit thickness, for displacements `(u, v)`.

    Parameters
    ----------
    fields
        The displacements.
    E, nu
        The elastic constants.
    body
        The body force on each displacement.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> fields = [sympy.Function(name)(*em.symbols("x y")) for name in "uv"]
    >>> len(em.energies.plane_stress(fields, E="E", nu=0, over=[(0, 1)] * 2).limits)
    2
    """
    return _elastic("plane_stress", fields, E, nu, over, body)


@checks_keywords
def plane_strain(
    fields: Sequence[sympy.Expr],
    *,
    E: Value,
    nu: Value,
    over: Ranges,
    body: Sequence[Value] = (0, 0),
) -> sympy.Expr:
    """Return the energy of a long body per unit length, for displacements `(u, v)`.

    Parameters
    ----------
    fields
        The displacements.
    E, nu
        The elastic constants.
    body
        The body force on each displacement.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> fields = [sympy.Function(name)(*em.symbols("x y")) for name in "uv"]
    >>> len(em.energies.plane_strain(fields, E="E", nu=0, over=[(0, 1)] * 2).limits)
    2
    """
    return _elastic("plane_strain", fields, E, nu, over, body)


@checks_keywords
def solid(
    fields: Sequence[sympy.Expr],
    *,
    E: Value,
    nu: Value,
    over: Ranges,
    body: Sequence[Value] = (0, 0, 0),
) -> sympy.Expr:
    """Return the energy of an isotropic solid, for displacements `(u, v, w)`.

    Parameters
    ----------
    fields
        The displacements.
    E, nu
        The elastic constants.
    body
        The body force on each displacement.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> fields = [sympy.Function(name)(*em.symbols("x y z")) for name in "uvw"]
    >>> len(em.energies.solid(fields, E="E", nu=0, over=[(0, 1)] * 3).limits)
    3
    """
    return _elastic("solid", fields, E, nu, over, body)


def _elastic(
    kind: str,
    fields: Sequence[sympy.Expr],
    E: Value,
    nu: Value,
    over: Ranges,
    body: Sequence[Value],
) -> sympy.Expr:
    size = 3 if kind == "solid" else 2
    variables = variables_of(fields, size)
    if len(fields) != size or not isinstance(body, tuple | list) or len(body) != size:
        raise ModelError(
            f"{kind} takes {size} displacements and {size} body forces.",
            advice=f"List {size} of each.",
        )
    pairs = ((1, 2), (2, 0), (0, 1))[-(2 * size - 3) :]
    shears = [fields[i].diff(variables[j]) + fields[j].diff(variables[i]) for i, j in pairs]
    strains = sympy.Matrix([*(u.diff(v) for u, v in zip(fields, variables, strict=True)), *shears])
    work = sum(force * u for force, u in zip(values_of(*body), fields, strict=True))
    return integral_over(
        strains.dot(stiffness_matrix(kind, E, nu) * strains) / 2 - work, fields[0], over
    )
