"""Laws that every answer must obey, on seeded random structures with every kind of member."""

import pytest
import sympy
from helpers import FORCE_METHODS, METHODS, same
from hypothesis import assume, event, given, reject, settings
from hypothesis import strategies as st
from oracles import structures
from oracles.structure_refusals import judge_exact_refusal
from oracles.tally import LIMIT, NEEDLESS, RIGHT, tally
from random_structures import extent, random_structure

import energymethods as em
from energymethods.model.questions.question import supported_nodes
from energymethods.model.variants.samples import sample_values

pytestmark = pytest.mark.filterwarnings("ignore:. lies on")  # random members may overlap a node
seeds = st.integers(0, 10**6)
R = sympy.Rational


def solved(structure):
    """Return the solution. Only a refusal that is not needless discards the example.

    The option --hypothesis-show-statistics of pytest counts the discarded examples by their cause.
    """
    try:
        return em.solve(structure)
    except em.EnergyMethodsError as refusal:
        outcome = judge_exact_refusal(structure, sample_values(structure), refusal)
        assert outcome.verdict != NEEDLESS, outcome
        event(f"{outcome.verdict}: {outcome.kind}")
        reject()


def small(seed, wide):
    """A structure in numbers where it is curved, to keep the tests quick."""
    structure = random_structure(seed, wide, symbolic=not wide, beds=False)
    assume(
        sum(not m.is_straight for m in structure.members.values())
        + 3 * structure.is_spatial
        + len(structure.members)
        < 6
    )
    return structure


def motions(structure, solution):
    return [solution.displacement(node, c) for node in structure.nodes for c in ("ux", "uy")]


def all_same(first, second):
    return all(same(one, other) for one, other in zip(first, second, strict=True))


@given(seeds, st.booleans())
def test_reactions_balance_the_loads(seed, wide):
    structure = small(seed, wide)
    assume(not structure.is_spatial and all(spring.to is None for spring in structure.springs))
    structure.line_loads.clear()
    structure.loads[:] = [load for load in structure.loads if load.at is None]
    solution = solved(structure)
    actions = [(load.on, load.Fx, load.Fy, load.Mz) for load in structure.loads]
    actions += [
        (n, *(solution.reaction(n, c) for c in ("Fx", "Fy", "Mz")))
        for n in supported_nodes(structure)
    ]
    nodes = structure.nodes
    sums = zip(
        *((fx, fy, mz + nodes[n].x * fy - nodes[n].y * fx) for n, fx, fy, mz in actions),
        strict=True,
    )
    assert all(same(sum(each), 0) for each in sums)


@given(seeds, st.booleans())
def test_superposition(seed, wide):
    whole = small(seed, wide)
    points, lines, rest = whole.copy(), whole.copy(), whole.copy()
    points.line_loads, lines.loads, rest.loads, rest.line_loads = [], [], [], []
    parts = zip(*(motions(whole, solved(each)) for each in (points, lines, rest)), strict=True)
    assert all_same(motions(whole, solved(whole)), [p + l - r for p, l, r in parts])


@given(seeds, st.booleans())
def test_maxwells_symmetry(seed, wide):
    structure = small(seed, wide)
    structure.loads, structure.line_loads = [], []
    first, last = list(structure.members)[0], list(structure.members)[-1]
    places = [
        ("uy", first, extent(structure, first) / 3),
        ("ux", last, extent(structure, last) / 2),
    ]

    unloaded = solved(structure)

    def response(loaded, asked):
        twin = structure.copy()
        twin.add_load(loaded[1], at=loaded[2], **{f"F{loaded[0][1]}": 1})
        return solved(twin)[em.Quantity(*asked)] - unloaded[em.Quantity(*asked)]

    assert same(response(*places), response(*places[::-1]))


@given(seeds, st.booleans())
def test_turning_the_structure_turns_the_answer(seed, wide):
    structure = small(seed, wide)
    assume(not structure.is_spatial and all(m.rise is None for m in structure.members.values()))
    structure.springs, structure.supports = [], [s for s in structure.supports if s.kind]
    structure.line_loads = [load._replace(axes="local") for load in structure.line_loads]

    def turn(x, y):
        return R(3, 5) * x - R(4, 5) * y, R(4, 5) * x + R(3, 5) * y

    def turned(part, x, y):
        return part._replace(
            **dict(zip((x, y), turn(getattr(part, x), getattr(part, y)), strict=True))
        )

    twin, zero = structure.copy(), sympy.S.Zero
    twin.nodes = {name: turned(node, "x", "y") for name, node in twin.nodes.items()}
    twin.loads = [turned(load, "Fx", "Fy") for load in twin.loads]
    twin.members = {
        n: m._replace(center=m.center and (*turn(*m.center[:2]), zero))
        for n, m in twin.members.items()
    }
    twin.supports = [
        s._replace(normal=(*turn(*(s.normal or (0, 1))[:2]), zero)) if s.kind == "roller" else s
        for s in twin.supports
    ]
    before = motions(structure, solved(structure))
    expected = [
        part for pair in zip(before[::2], before[1::2], strict=True) for part in turn(*pair)
    ]
    assert all_same(motions(twin, solved(twin)), expected)


def with_a_plain_beam(seed, wide):
    """Return a structure, and one of its beams after a uniform load has replaced its own."""
    structure = small(seed, wide)
    name, member = next(iter(structure.members.items()))
    assume(member.kind == "beam" and not any(r.has(em.x) for r in member.rigidities().values()))
    for kind in ("loads", "line_loads", "temperatures", "misfits", "releases", "end_springs"):
        setattr(structure, kind, [part for part in getattr(structure, kind) if part.on != name])
    structure.add_line_load(name, qx="q", qy="-2*q")
    return structure, member


@given(seeds, st.booleans())
def test_entering_a_member_backwards_changes_nothing(seed, wide):
    structure, member = with_a_plain_beam(seed, wide)
    twin = structure.copy()
    twin.members[member.name] = member._replace(start=member.end, end=member.start)
    assert all_same(motions(twin, solved(twin)), motions(structure, solved(structure)))


@given(seeds, st.booleans())
def test_splitting_a_member_changes_nothing(seed, wide):
    structure, member = with_a_plain_beam(seed, wide)
    assume(not structure.is_spatial)
    twin, (start, end) = structure.copy(), (structure.nodes[n] for n in (member.start, member.end))
    twin.add_node("S", (2 * start.x + end.x) / 3, (2 * start.y + end.y) / 3)
    twin.members[member.name] = member._replace(end="S")
    twin.members["rest"] = member._replace(name="rest", start="S")
    twin.add_line_load("rest", qx="q", qy="-2*q")
    whole, split = solved(structure), solved(twin)
    assert all_same(motions(structure, split), motions(structure, whole))
    assert same(
        split["uy(S)"], whole.displacement(member.name, "uy", extent(structure, member.name) / 3)
    )


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=12)
@given(
    seeds,
    st.booleans(),
    st.sampled_from(["uy", "rz", "N", "Mz"]),
    st.sampled_from([0, R(1, 3), None]),
)
def test_each_method_agrees_with_solve_and_verifies(method, seed, wide, component, share):
    structure = small(seed, wide)
    assume(method in FORCE_METHODS or all(m.rise is None for m in structure.members.values()))
    name = next(iter(structure.members))
    question = em.Quantity(component, name, share and share * extent(structure, name))
    answer, derivation = solved(structure)[question], em.derive(structure, question, method)
    assert same(derivation.result, answer)
    assert derivation.verify()


def test_finite_elements_agree_on_every_feature():
    # Seed 0 has a projected load with a kink on an arc, and 43 redundant rigid members in space.
    counts, failures = tally(structures.trial, range(44))
    assert failures == {}
    assert counts[RIGHT, "compared"] >= 25
    assert not any(verdict == LIMIT for verdict, _ in counts)


def test_a_needless_refusal_fails_a_property_instead_of_being_discarded(monkeypatch):
    def refuse(structure):
        raise em.MechanismError("the structure can move without straining")

    monkeypatch.setattr(em, "solve", refuse)
    with pytest.raises(AssertionError, match=NEEDLESS):
        solved(em.templates.cantilever("L", EI="EI"))
