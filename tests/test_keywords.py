"""Every public call refuses a wrong keyword in words, and no argument is dropped in silence."""

import inspect

import pytest
from acceptance.surface import public_calls
from helpers import L, P, cantilever, simple_beam, tip, x

import energymethods as em


def test_every_public_call_refuses_a_wrong_keyword():
    calls = public_calls()
    bare = []
    for name, call in calls.items():
        try:
            call(no_such_keyword=1)
        except em.EnergyMethodsError as error:
            assert isinstance(error, TypeError)
            assert "no_such_keyword" in str(error)
        except TypeError:
            bare.append(name)
    assert len(calls) > 150
    assert not bare


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: tip().add_line_load("AB", qy=-1, ovr=(0, 1)), "add_line_load .* mean 'over'"),
        (lambda: em.templates.portal(4, 3, EI=1, foot="pin"), "portal .* mean 'feet'"),
        (lambda: em.fem.solve(tip(), step=3), "mean 'steps'"),
        (lambda: em.solve(tip()).value("uy(B)", units="mm"), "mean 'unit'"),
        (lambda: tip().add_load("B", -5), "by keyword only, Fx"),
        (lambda: tip().add_node("C"), "missing .* 'x'"),
        (lambda: em.as_function(P * L)(P=1, l=2), "mean 'L'"),
    ],
)
def test_the_likely_keyword_is_named(call, message):
    with pytest.raises(TypeError, match=message) as refusal:
        call()
    assert isinstance(refusal.value, em.EnergyMethodsError)


def test_the_signature_of_a_checked_call_can_still_be_read():
    assert "second_order" in inspect.signature(em.solve).parameters


@pytest.mark.parametrize(
    "call",
    [
        lambda: em.as_function(P * L)(P=1, L=2, unknown_keyword=1),
        lambda: em.as_function(P * L)(1, 2, P=3),
        lambda: em.plot(em.influence_line(simple_beam(), "Fy(A)"), show="M"),
        lambda: em.plot(em.fem.solve(cantilever(), {"L": 1, "P": 1, "EI": 1}), {"P": 2}),
        lambda: em.ritz(cantilever(), [x**2], elements=4),
        lambda: em.galerkin(cantilever(), assume="L > 1"),
    ],
)
def test_an_argument_that_has_no_effect_gets_a_warning(call):
    with pytest.warns(em.ModelWarning, match="no effect|not used|given twice"):
        call()
