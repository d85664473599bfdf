"""Hooke's law of an isotropic material, as matrices."""

import sympy

from energymethods.algebra.parsing.values import Value
from energymethods.energies.arguments import values_of
from energymethods.errors import ModelError, excerpt, suggestion
from energymethods.keywords import checks_keywords


@checks_keywords
def compliance_matrix(kind: str, E: Value, nu: Value) -> sympy.Matrix:
    """Return strains per unit stress for "plane_stress", "plane_strain" or "solid".

    The order is xx, yy, xy; in a solid, xx, yy, zz, yz, zx, xy. Shear strains are engineering ones.

    Parameters
    ----------
    kind
        "plane_stress", "plane_strain" or "solid".
    E, nu
        The elastic constants.

    Raises
    ------
    ModelError
        If the kind is unknown.

    Examples
    --------
    >>> compliance_matrix("plane_stress", "E", "nu")[2, 2]
    2*(nu + 1)/E
    """
    kinds = {"plane_stress": 2, "plane_strain": 2, "solid": 3}
    if kind not in list(kinds):
        raise ModelError(
            f"There is no state of stress {excerpt(repr(kind))}.", advice=suggestion(kind, kinds)
        )
    E, nu = values_of(E, nu)
    size = kinds[kind]
    coupling = nu + nu**2 if kind == "plane_strain" else nu
    normal = (1 + nu) * sympy.eye(size) - coupling * sympy.ones(size)
    return (sympy.diag(normal, 2 * (1 + nu) * sympy.eye(2 * size - 3)) / E).applyfunc(sympy.factor)


@checks_keywords
def stiffness_matrix(kind: str, E: Value, nu: Value) -> sympy.Matrix:
    """Return Hooke's matrix: the inverse of `compliance_matrix`.

    Parameters
    ----------
    kind
        "plane_stress", "plane_strain" or "solid".
    E, nu
        The elastic constants.

    Raises
    ------
    ModelError
        If the material is incompressible.

    Examples
    --------
    >>> import energymethods as em
    >>> em.energies.stiffness_matrix("solid", "E", 0)[0, 0]
    E
    """
    compliance = compliance_matrix(kind, E, nu)
    if compliance.det().equals(0):
        raise ModelError(
            f"nu = {nu} makes the material incompressible, so its stiffness is infinite.",
            advice="Give a smaller Poisson's ratio.",
        )
    return compliance.inv().applyfunc(sympy.factor)
