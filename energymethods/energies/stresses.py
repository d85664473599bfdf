"""The complementary energies: in stresses, and in the stress functions of Airy and of Prandtl."""

from collections.abc import Sequence

import sympy

from energymethods.algebra.parsing.values import Value
from energymethods.energies.arguments import Ranges, integral_over, values_of, variables_of
from energymethods.energies.hooke import compliance_matrix
from energymethods.errors import ModelError
from energymethods.keywords import checks_keywords


@checks_keywords
def complementary(
    kind: str, stresses: Sequence[sympy.Expr], *, E: Value, nu: Value, over: Ranges
) -> sympy.Expr:
    """Return the energy of some stress fields. Give their equilibrium as `constraints`.

    Parameters
    ----------
    kind, stresses
        The state, and the fields in the order of `compliance_matrix`.
    E, nu
        The elastic constants.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the fields or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> fields = [sympy.Function(name)(*em.symbols("x y")) for name in ("sx", "sy", "t")]
    >>> complementary("plane_stress", fields, E=1, nu=0, over=[(0, 1)] * 2).function
    sx(x, y)**2/2 + sy(x, y)**2/2 + t(x, y)**2
    """
    compliance = compliance_matrix(kind, E, nu)
    variables_of(stresses, 3 if kind == "solid" else 2)
    if len(stresses) != compliance.rows:
        raise ModelError(
            f"{kind} takes {compliance.rows} stresses.",
            advice=f"List all {compliance.rows} stresses.",
        )
    return integral_over(_density(compliance, stresses), stresses[0], over)


@checks_keywords
def airy(
    phi: sympy.Expr, *, E: Value, nu: Value, over: Ranges, kind: str = "plane_stress"
) -> sympy.Expr:
    """Return the energy of the stresses phi_yy, phi_xx and -phi_xy, which are in equilibrium.

    Parameters
    ----------
    phi
        Airy's function, in two variables.
    E, nu, kind
        The elastic constants, and "plane_stress" or "plane_strain".
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the field or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> phi = sympy.Function("phi")(*em.symbols("x y"))
    >>> len(airy(phi, E="E", nu=0, over=[(0, 1)] * 2).function.args)
    3
    """
    x, y = variables_of([phi], 2)
    compliance = compliance_matrix(kind, E, nu)
    if kind == "solid":
        raise ModelError(
            "Airy's stress function is for plane problems.",
            advice='Use `kind="plane_stress"` or `kind="plane_strain"`.',
        )
    stresses = [phi.diff(y, 2), phi.diff(x, 2), -phi.diff(x, y)]
    return integral_over(_density(compliance, stresses), phi, over)


@checks_keywords
def prandtl(phi: sympy.Expr, *, G: Value, over: Ranges, twist: Value = 0) -> sympy.Expr:
    """Return the energy of torsion per unit length. The torque is twice the integral of `phi`.

    Parameters
    ----------
    phi
        Prandtl's function, in two variables. Hold it at zero round the edge.
    G, twist
        The shear modulus, and the twist per unit length that is imposed.
    over
        A range `(low, high)` for each variable.

    Raises
    ------
    ModelError
        If the field or the ranges do not fit.

    Examples
    --------
    >>> import energymethods as em
    >>> phi = sympy.Function("phi")(*em.symbols("x y"))
    >>> prandtl(phi, G="G", twist="t", over=[(0, 1)] * 2).function.coeff(phi)
    -2*t
    """
    x, y = variables_of([phi], 2)
    G, twist = values_of(G, twist)
    squares = phi.diff(x) ** 2 + phi.diff(y) ** 2
    return integral_over(squares / (2 * G) - 2 * twist * phi, phi, over)


def _density(compliance: sympy.Matrix, stresses: Sequence[sympy.Expr]) -> sympy.Expr:
    vector = sympy.Matrix(stresses)
    return sympy.expand(vector.dot(compliance * vector) / 2)
