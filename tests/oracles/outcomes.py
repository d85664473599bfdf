"""Turns one call of the package into an outcome."""

import warnings

import numpy as np
import sympy

import energymethods as em
from oracles.refusals import judge_refusal
from oracles.tally import RIGHT, WRONG, Outcome


class Fault(Exception):
    """What is wrong with an answer: a few words for its kind, and the detail."""


def judge(call, ask, check, grounds=()):
    """Return the outcome of `ask()`.

    `check` raises a Fault for a bad answer. It is None if the oracle has found that the problem has
    no answer. Where there is an answer, a refusal is needless unless one of `grounds` accepts it.
    """
    with warnings.catch_warnings(record=True):
        warnings.simplefilter("always")
        try:
            answer = ask()
        except em.EnergyMethodsError as error:
            if check is None:
                return Outcome(RIGHT, f"{call}: no answer, refused")
            return judge_refusal(call, error, grounds)
        except Exception as error:
            return Outcome(WRONG, f"{call}: {type(error).__name__}", str(error)[:200])
    if check is None:
        return Outcome(WRONG, f"{call}: an answer where there is none", str(answer)[:200])
    try:
        check(answer)
    except Fault as fault:
        return Outcome(WRONG, f"{call}: {fault.args[0]}", fault.args[1])
    return Outcome(RIGHT, call)


def put(expression, values):
    """Substitute by name, as the package knows a symbol by its name."""
    expression = sympy.sympify(expression)
    return expression.subs({s: values[s.name] for s in expression.free_symbols if s.name in values})


def real(value):
    value = sympy.N(value, 20)
    if value.free_symbols:
        raise Fault("still symbolic", str(value)[:200])
    try:
        number = complex(value)
    except TypeError:
        raise Fault("not a number", str(value)[:200]) from None
    if not np.isfinite(number) or abs(number.imag) > 1e-12 * max(abs(number), 1e-6):
        raise Fault("not real", str(number))
    return number.real


def expect(found, wanted, allowed, kind="wrong number"):
    found = np.array([real(value) for value in found])
    if len(found) != len(wanted) or not np.all(abs(found - wanted) <= allowed):
        raise Fault(kind, f"{found.tolist()} for {np.asarray(wanted).tolist()}")
