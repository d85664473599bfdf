"""Checks hide nothing, and can fail."""

import dataclasses
import re

from helpers import EI, ROOT, L, P, cantilever, truss, x

import energymethods as em


def test_the_cross_check_lists_what_it_skipped_and_why():
    bracket = truss({"A": (0, 0), "B": (L, 0), "C": (0, L)}, "AB CB", "AC")
    bracket.add_load("B", Fy=-P)
    check = em.cross_check(bracket)
    assert check.passed and check.skipped == ("rz(A)", "rz(B)", "rz(C)")
    assert "skipped rz(B): The joint B has no rotation" in str(check)
    check = em.cross_check(cantilever(EI=EI * (1 - x / L) ** 2))
    assert "infinite" in check.reasons["rz(B)"]


def test_a_cross_check_that_compared_nothing_does_not_pass():
    empty = dataclasses.replace(em.cross_check(cantilever()), rows=())
    assert not empty.passed and "NOTHING" in str(empty)


def test_a_claimed_answer_that_was_skipped_does_not_pass():
    check = em.cross_check(cantilever(EI=EI * (1 - x / L) ** 2), answers={"rz(B)": 7})
    assert not check.passed and check.unchecked == ("rz(B)",)


def test_no_logic_reads_the_wording_of_an_error():
    reading = re.compile(r"\" in str\(|str\((error|refusal)\)\.(split|partition|find)")
    assert reading.search('if "is rigid" in str(error):')
    sources = (ROOT / "energymethods").rglob("*.py")
    assert [path for path in sources if reading.search(path.read_text(encoding="utf-8"))] == []
