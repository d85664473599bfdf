"""What a lecturer asks of a page: figures, the book's notation, decimals, and HTML."""

import json
import re
import runpy
import shutil
import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest
import sympy
from helpers import EA, EI, EXAMPLES, METHODS, ROOT, L, P, a, cantilever, example, k, propped, q

import energymethods as em
from energymethods.drawing.sketch import sketch
from energymethods.report.content.figures import Label
from energymethods.report.notation.lettering import latex_name
from energymethods.report.writers.blocks import Blocks, Display
from energymethods.report.writers.html import html

ATTACK = '<script>document.title="taken"</script><img src="x" onerror="alert(1)">&amp;'
needs_chromium = pytest.mark.skipif(not shutil.which("chromium"), reason="no chromium")


def panels(derivation):
    return [panel for step in derivation.steps for panel in step.figures()]


def texts(figure):
    return [part for label in figure.labels for part in label.text]


def collisions(labels):
    return [
        (first.text, second.text)
        for first, second in combinations(labels, 2)
        if abs((gap := first.at - second.at).real) < (reach := first.half + second.half).real
        and abs(gap.imag) < reach.imag
    ]


def test_a_collision_is_seen():
    assert collisions([Label(0, ("a",), half=1 + 1j), Label(1.5, ("b",), half=1 + 1j)])


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_figures_whose_labels_are_apart(method):
    asked = {"portal_frame": "ux(B)", "two_bar_truss": "uy(C)", "pinched_ring": "uy(B)"}
    for name, question in asked.items():
        drawn = panels(em.derive(example(name), question, method))
        assert drawn and not any(collisions(panel.figure.labels) for panel in drawn)


def test_a_portal_frame_by_unit_load_has_its_figures_in_every_format():
    derivation = em.derive(example("portal_frame"), "ux(B)", "unit_load")
    count = len(panels(derivation)) + 1  # with the sketch
    assert count > 4
    assert derivation.latex().count(r"\begin{tikzpicture}") == count
    assert derivation.html().count("<svg") == derivation.markdown().count("image/svg") == count


def test_a_moment_diagram_is_labelled_exactly_and_stands_on_the_tension_side():
    drawn = panels(em.derive(propped(), "rz(B)", "unit_load"))
    real = next(
        panel.figure for panel in drawn if list(map(str, panel.caption)) == ["The diagram of ", "M"]
    )
    assert texts(real) == [-q * L**2 / 8, 9 * q * L**2 / 128]
    hogging = next(stroke.points for stroke in real.strokes if stroke.style == "negative")
    assert min(point.imag for point in hogging) > -1e-9 < max(point.imag for point in hogging) - 0.5


def test_the_moment_on_a_free_body_is_drawn_sagging():
    """The free body runs from the cut to the tip, so a sagging moment on it turns clockwise."""
    derivation = em.derive(cantilever(), "uy(B)")
    figure = next(p.figure for p in panels(derivation) if "free body for" in p.caption[0])
    ((start, middle, end),) = (s.points[:3] for s in figure.strokes if s.style == "unknown")
    assert ((end - middle) / (middle - start)).imag < 0


def test_a_large_structure_gets_fewer_figures():
    beam = em.templates.continuous_beam([L] * 12, EI=EI)
    beam.add_line_load("AB", qy=-q)
    counts = {method: len(panels(em.derive(beam, "rz(A)", method))) for method in METHODS}
    assert max(counts.values()) < 30, counts  # a free body for each span


def test_springs_side_by_side_are_drawn_apart():
    pair = em.Structure()
    pair.add_node("A", 0, 0)
    pair.add_node("B", 1, 0)
    pair.add_support("A", "fixed")
    for stiffness in (k, 2 * k):
        pair.add_spring("A", to="B", kx=stiffness)
    first, second = (s.points[0] for s in sketch(pair).strokes if len(s.points) == 10)
    assert abs(first - second) > 0.3


def test_a_ritz_page_draws_the_exact_curve():
    trial, result = panels(em.ritz(propped(), terms=1).derivation)
    assert sum(stroke.style == "graph" for stroke in trial.figure.strokes) == 1
    curves = {stroke.style: stroke.points for stroke in result.figure.strokes}
    lowest = {
        style: min(range(61), key=lambda i: curves[style][i].imag) for style in ("shape", "exact")
    }
    assert lowest == {"shape": 40, "exact": 35}  # at 2L/3, and at 0.578 L


def unknowns(derivation):
    return {str(part) for part in derivation.steps[0].reasoning if isinstance(part, sympy.Symbol)}


@pytest.mark.parametrize("method", ["castigliano1", "potential_energy", "unit_displacement"])
def test_only_a_teachers_unknowns_are_kept(method):
    assert unknowns(em.derive(cantilever(), "uy(B)", method)) == {"v_B"}
    frame = em.templates.portal(L, L, feet="pin", EI=EI)
    frame.add_load("B", Fx=P)
    sway, foot = (em.derive(frame, question, method) for question in ("ux(B)", "rz(A)"))
    assert unknowns(sway) == {"u_B", "theta_B", "theta_C"} == unknowns(foot) - {"theta_A"}
    assert sway.result == P * L**3 / (4 * EI) and sway.verify() and foot.verify()


@pytest.mark.parametrize("method", ["unit_load", "castigliano2"])
def test_the_last_integral_has_the_redundant_put_in_and_runs_from_the_tip(method):
    derivation = em.derive(propped(), "rz(B)", method)
    written = derivation.steps[-1].lines[0].sides[0]
    assert {symbol.name for symbol in written.free_symbols} == {"q", "L"}
    assert written.limits[0][0].name == "s"


def test_nothing_follows_the_box():
    spans = em.templates.continuous_beam(em.symbols("L1:5"), EI=EI)
    spans.add_line_load("BC", qy=(-q, -P))
    derivation = em.derive(spans, "rz(A)")
    *_, last = Blocks(derivation)
    assert isinstance(last, Display) and last.is_boxed and "C_{" in last.rows[0][0].right


def test_decimals_in_a_model_give_decimals_on_the_page():
    bar = em.Structure()
    bar.add_node("A", 0, 0)
    bar.add_node("B", 2.5, 3.7)
    bar.add_bar("A", "B", EA=EA)
    bar.add_support("A", "pin")
    bar.add_support("B", ux=0)
    bar.add_load("B", Fy=P)
    derivation = em.derive(bar, "uy(B)")
    assert f"{(2.5**2 + 3.7**2) ** 1.5 / 3.7**2:.4g}*P/EA" in str(derivation)
    assert "sqrt" not in derivation.latex() and not derivation.result.has(sympy.Float)


@pytest.mark.parametrize(
    ("name", "written"),
    [("q_{0}", "q_{0}"), (r"\alpha", r"\alpha"), (r"\sigma_{x}^{2}", r"\sigma_{x}^{2}")],
)
def test_a_name_in_tex_is_set_as_meant(name, written):
    assert latex_name(name) == written


@pytest.mark.parametrize("name", [r"\input{x}", "q_{0", r"\alphabet", "a_{1}_{2}", r"q_{\def}"])
def test_any_other_name_stays_text(name):
    assert latex_name(name).count("{") == latex_name(name).count("}")
    assert set(re.findall(r"\\[a-z]+", latex_name(name))) <= {r"\mathit"}


@pytest.mark.print
def test_the_html_of_every_worked_example_is_well_formed():
    book = runpy.run_path(str(EXAMPLES / "book.py"))
    for file in (file for _, files in book["chapters"]() for file in files):
        for derivation in book["derivations"](file)[:1]:
            root = ElementTree.fromstring(derivation.html())
            assert "\\" not in "".join(root.find("body").itertext()), file  # LaTeX left unread


def attacked():
    beam = em.Structure(ATTACK)
    beam.add_node("</svg><b>", 0)
    beam.add_node("B", a)
    beam.add_beam("</svg><b>", "B", EI=EI, name="<i>")
    beam.add_support("</svg><b>", "fixed")
    beam.add_load("B", Fy=sympy.Symbol("</math><b>"))
    return em.derive(beam, "uy(B)")


def test_users_text_stays_text_in_html():
    root = ElementTree.fromstring(attacked().html())
    assert root.find("body/article/h1").text == ATTACK
    assert not {each.tag.rpartition("}")[2] for each in root.iter()} & {"script", "img", "b", "i"}


MEASURE = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
document.body.dataset.found = JSON.stringify({
  title: document.title,
  fetched: performance.getEntriesByType("resource").length,
  clipped: all(".display, .table").filter((e) => e.scrollWidth > e.clientWidth + 1).length,
  unseen: all("math, svg").filter((e) => !e.getBoundingClientRect().height).length,
  flat: all("mfrac").filter(({children: [top, bottom]}) =>
    top.getBoundingClientRect().top >= bottom.getBoundingClientRect().top).length,
});
</script></body>"""


def in_chromium(page, folder):
    (folder / "page.html").write_text(page.replace("</body>", MEASURE), encoding="utf-8")
    options = "--headless --no-sandbox --disable-gpu --disable-background-networking --dump-dom"
    command = ["chromium", *options.split(), "--window-size=1000,800", f"--user-data-dir={folder}"]
    run = subprocess.run(
        [*command, (folder / "page.html").as_uri()], capture_output=True, timeout=90
    )
    return json.loads(
        re.search('data-found="(.*?)"', run.stdout.decode())[1].replace("&quot;", '"')
    )


@needs_chromium
def test_pages_in_chromium(tmp_path):
    frames = [em.derive(example("portal_frame"), "ux(B)", method) for method in METHODS]
    page = html([*frames, attacked()])
    sound = {"title": frames[0].title, "fetched": 0, "clipped": 0, "unseen": 0, "flat": 0}
    assert in_chromium(page, tmp_path) == sound
    assert in_chromium(page.replace("48em", "12em"), tmp_path)["clipped"] > 0


def test_the_tutorial_in_a_real_kernel(tmp_path, monkeypatch):
    import nbformat
    from nbclient import NotebookClient

    spec = tmp_path / "kernels" / "here"
    spec.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (spec / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "here"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    notebook = nbformat.read(ROOT / "docs/tutorial.ipynb", as_version=4)
    NotebookClient(notebook, kernel_name="here", timeout=120).execute()
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", ())]
    plain = [each for each in outputs if each.get("data", {}).keys() <= {"text/plain"}]
    assert len(outputs) >= 9 and [each["data"]["text/plain"] for each in plain] == ["True"]


def test_every_result_shows_itself():
    beam, column = propped(), em.templates.cantilever(L, EI=EI)
    column.add_load("B", Fx=-P)
    shown = {
        "image/svg": beam,
        r"\frac{3 q L}{8}": em.solve(beam),
        "0.375": em.fem.solve(beam, {"q": 1, "L": 1, "EI": 1}),
        "v_{": em.ritz(beam),
        "agree": em.cross_check(beam),
        "bending": em.contributions(beam, "rz(B)"),
        "Influence": em.influence_line(beam, "Fy(B)"),
        "Gap": em.bounds(beam, terms=1),
        "2.46": em.buckling(column),
        "exact": em.convergence(beam, "rz(B)", terms=2),
        "EIz": em.sections.circle(a, E="E"),
    }
    assert [mark for mark, result in shown.items() if mark not in result._repr_markdown_()] == []
    assert "<" not in re.sub(r"\(data:.*?\)", "", em.Structure(ATTACK)._repr_markdown_())
