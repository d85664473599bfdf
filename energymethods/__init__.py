"""Closed forms for structures by energy methods, with derivations fit to print.

Describe a `Structure`, then `solve`, `derive`, `ritz`, `plot` or `cross_check` it.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from energymethods.algebra.limits import set_size_limit
from energymethods.algebra.names import symbols, theta, x
from energymethods.errors import (
    AssumptionError,
    ConvergenceError,
    EnergyMethodsError,
    MechanismError,
    ModelError,
    ModelWarning,
    NoClosedFormError,
    TooLargeError,
    VerificationError,
)
from energymethods.methods.solve import Solution, solve
from energymethods.model import templates
from energymethods.model.materials import Law
from energymethods.model.questions import Quantity
from energymethods.model.structure import Structure

if TYPE_CHECKING:
    from energymethods import fem
    from energymethods.algebra.floating import as_function
    from energymethods.checks.cross_check import cross_check
    from energymethods.methods.approximations import galerkin, ritz, sine_series
    from energymethods.methods.bounds import bounds
    from energymethods.methods.catalogue import derive
    from energymethods.methods.contributions import contributions
    from energymethods.methods.convergence import convergence
    from energymethods.methods.functionals import complementary_energy, potential_energy
    from energymethods.methods.influence import influence_line
    from energymethods.methods.large_displacements import large_displacements
    from energymethods.methods.matrices import flexibility, stiffness
    from energymethods.methods.pictures import plot
    from energymethods.methods.rayleigh import buckling, vibration
    from energymethods.methods.reciprocity import betti_check
    from energymethods.model import sections
    from energymethods.model.files import read_model, write_model
    from energymethods.report.derivation import Derivation
    from energymethods.variational import energies
    from energymethods.variational.elements import element_matrices
    from energymethods.variational.functional import Functional
    from energymethods.variational.variation import vary

__version__ = "0.1.0"

__all__ = [
    "AssumptionError", "ConvergenceError", "Derivation", "EnergyMethodsError", "Functional", "Law",
    "MechanismError", "ModelError", "ModelWarning", "NoClosedFormError", "Quantity", "Solution",
    "Structure", "TooLargeError", "VerificationError", "as_function", "betti_check", "bounds",
    "buckling", "complementary_energy", "contributions", "convergence", "cross_check", "derive",
    "element_matrices", "energies", "fem", "flexibility", "galerkin", "influence_line",
    "large_displacements", "plot", "potential_energy", "read_model", "ritz", "sections",
    "set_size_limit", "sine_series", "solve", "stiffness", "symbols", "templates", "theta", "vary",
    "vibration", "write_model", "x",
]  # fmt: skip

# These load on first use, which keeps the import as quick as SymPy's.
_MODULES = {"fem": "fem", "sections": "model.sections", "energies": "variational.energies"}
_HOMES = {
    "algebra.floating": "as_function",
    "checks.cross_check": "cross_check",
    "methods.approximations": "galerkin ritz sine_series",
    "methods.bounds": "bounds",
    "methods.catalogue": "derive",
    "methods.contributions": "contributions",
    "methods.convergence": "convergence",
    "methods.functionals": "complementary_energy potential_energy",
    "methods.influence": "influence_line",
    "methods.large_displacements": "large_displacements",
    "methods.matrices": "flexibility stiffness",
    "methods.pictures": "plot",
    "methods.rayleigh": "buckling vibration",
    "methods.reciprocity": "betti_check",
    "model.files": "read_model write_model",
    "report.derivation": "Derivation",
    "variational.elements": "element_matrices",
    "variational.functional": "Functional",
    "variational.variation": "vary",
}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"{__name__}.{_MODULES[name]}")
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
