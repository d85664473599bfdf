"""Closed forms for structures by energy methods, with derivations fit to print."""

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
from energymethods.model.files import read_model, write_model
from energymethods.model import sections

__version__ = "0.1.0"
