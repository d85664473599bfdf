"""One result may be asked from several threads."""

import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import EI, L, P, a, b, propped, q

import energymethods as em


@pytest.fixture(autouse=True)
def frequent_switches():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(before)


def two_loads():
    beam = em.templates.simple_beam(L, EI=EI)
    beam.add_load("AB", Fy=-P, at=a)
    beam.add_load("AB", Fy=-q, at=b)
    return beam


@pytest.mark.parametrize("analysis", [em.solve, em.ritz])
def test_threads_get_what_one_thread_gets(analysis):
    questions = ["uy(AB, a)", "uy(AB, b)", "M(AB, L/2)", "rz(AB, L/3)", "uy(AB, c)", "V(AB, L/4)"]
    alone = [analysis(two_loads())[question] for question in questions]
    for _ in range(3):
        with ThreadPoolExecutor(6) as pool:
            assert list(pool.map(analysis(two_loads()).__getitem__, questions)) == alone


def test_verify_in_threads():
    derivations = [em.derive(propped(), "rz(B)", "castigliano2") for _ in range(3)] * 2
    with ThreadPoolExecutor(6) as pool:
        assert all(pool.map(em.Derivation.verify, derivations))
