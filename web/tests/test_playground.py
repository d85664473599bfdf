"""The playground, driven as a student would drive it."""

import base64
import re
import statistics
import time
import tomllib
from pathlib import Path

from playwright.sync_api import expect

import energymethods as em

expect.set_options(timeout=60_000)
EXAMPLES = Path(__file__).parent.parent.parent / "worked_examples"
BEAM = """title = "My beam"
node = [{ name = "A", x = 0 }, { name = "B", x = "L" }]
beam = [{ start = "A", end = "B", EI = "EI" }]
support = [{ node = "A", kind = "fixed" }]
load = [{ on = "B", Fy = "-7*P" }]
"""


def type_in(page, text):
    page.click(".cm-content")
    page.keyboard.press("ControlOrMeta+A")
    page.keyboard.insert_text(text)


def solve(page, text, question):
    type_in(page, text)
    page.fill("#question", question)
    page.click("#solve")


def saved(page, button):
    with page.expect_download() as download:
        page.click(button)
    return Path(download.value.path()).read_text(encoding="utf-8")


def link_to(site, model):
    packed = base64.urlsafe_b64encode(model.encode()).decode().rstrip("=")
    return f"{site}playground/index.html#size={len(packed)}&model={packed}"


def result(page):
    return page.frame_locator("#solution").locator(".result")


def test_the_first_solution_is_there_before_python_and_the_next_soon_after(visit):
    page, start = visit.page, time.perf_counter()
    page.goto(visit.site + "playground/index.html")
    expect(result(page)).to_be_visible()
    shown = time.perf_counter() - start
    assert page.get_attribute("body", "data-state") == "loading" and page.is_visible("#progress")
    page.select_option("#method", "betti")
    expect(page.frame_locator("#solution").locator("body")).to_contain_text("Betti")
    print(f"first page {shown:.1f} s; first answer {time.perf_counter() - start:.1f} s")
    visit.screenshot("playground_wide")


def test_every_example_gives_what_the_package_gives(playground):
    page, times = playground.page, []
    page.select_option("#method", "")
    for file in sorted(EXAMPLES.glob("*/*.toml")):
        start = time.perf_counter()
        page.select_option("#models", f"{file.parent.name}-{file.stem}")
        page.wait_for_selector("#tex:enabled")
        times.append(time.perf_counter() - start)
        model = em.read_model(file)
        question = [*model.find, *model.expect][0]
        pages = (em.derive(model, question, values=v).latex(True) for v in (None, {}))
        assert saved(page, "#tex") in pages
    print(
        f"{len(times)} examples: median {statistics.median(times):.2f} s, most {max(times):.1f} s"
    )


def test_the_sketch_follows_an_edit_and_the_keyboard_solves_it(playground):
    page = playground.page
    before = page.get_attribute("#sketch", "src")
    page.fill("#question", "uy(B)")
    type_in(page, BEAM)
    expect(page.locator("#sketch")).not_to_have_attribute("src", before)
    assert page.is_disabled("#tex")
    page.keyboard.press("ControlOrMeta+Enter")
    expect(page.locator("#tex")).to_be_enabled()
    assert r"\boxed{v_{B} = \frac{7 P L^{3}}{3\," in saved(page, "#tex")
    assert saved(page, "#toml") == BEAM and saved(page, "#html").startswith("<!DOCTYPE html>")


def test_tab_passes_through_the_editor_to_every_control(playground):
    playground.page.focus("#models")
    met = set()
    for _ in range(16):
        playground.page.keyboard.press("Tab")
        met.add(playground.page.evaluate("document.activeElement.id"))
    assert {"question", "method", "solve", "numbers", "toml", "share"} <= met


def test_a_fault_stands_beside_its_entry(playground):
    page = playground.page
    for wrong, marked, message in (
        (BEAM.replace('x = "L"', 'x = "L +"'), '{ name = "B", x = "L +" }', "node entry 2"),
        (BEAM.replace("support", "suport"), "suport =", "Did you mean 'support'?"),
        (BEAM.replace('"-7*P"', "-7*P"), 'load = [{ on = "B", Fy = -7*P }]', "not TOML"),
        (BEAM + '[[spring]]\nnode = "B"\nky = 1\n[[spring]]\nnode = "Z"', "[[spring]]", "entry 2"),
    ):
        type_in(page, wrong.replace("My beam", "My 𝄞 beam"))
        expect(page.locator("#editor .fault")).to_contain_text(message)
        assert "".join(page.locator(".at-fault").all_text_contents()) == marked
    playground.screenshot("playground_fault")
    solve(page, BEAM.replace("fixed", "pin"), "uy(B)")
    expect(page.locator("#refusal")).to_contain_text("can move without straining")
    assert page.is_hidden("#solution") and page.locator("#editor .fault").count() == 0


def test_long_work_can_be_stopped_and_the_page_recovers(playground, tmp_path):
    page, beam = playground.page, em.templates.continuous_beam(["L"] * 150, EI="EI")
    beam.add_load("N1", Mz="C")
    em.write_model(beam, tmp_path / "long.toml")
    solve(page, (tmp_path / "long.toml").read_text(), "rz(N1)")
    page.wait_for_timeout(2000)
    page.click("#stop")
    expect(page.locator("#status")).to_contain_text("Stopped")
    solve(page, BEAM, "Fy(A)")
    expect(page.locator("#status")).to_have_text("Solved for Fy(A).")
    expect(result(page)).to_contain_text("7P")


def test_a_link_carries_the_model_and_spoils_no_draft(visit):
    page = visit.page
    page.goto(visit.site + "playground/index.html")
    solve(page, BEAM.replace("My beam", "Träger"), "Mz(A)")
    page.click("#share")
    link = page.url
    type_in(page, BEAM)
    expect(page.locator("#models")).to_contain_text("My beam")
    assert "#" not in page.evaluate("location.href")
    page.reload()
    assert saved(page, "#toml") == BEAM
    page.goto(link)
    expect(page.locator("#status")).to_have_text("Solved for Mz(A).")
    assert tomllib.loads(saved(page, "#toml"))["title"] == "Träger"
    type_in(page, "# the link's model, edited")
    page.select_option("#models", page.locator("option", has_text="My beam").get_attribute("value"))
    assert saved(page, "#toml") == BEAM


def test_two_tabs_do_not_overwrite_one_draft(visit):
    tabs = [visit.page, visit.context.new_page()]
    for tab, title in zip([*tabs, tabs[0]], ("First", "Second", "Third"), strict=True):
        if title != "Third":
            tab.goto(visit.site + "playground/index.html")
        type_in(tab, BEAM.replace("My beam", title))
        expect(tab.locator("#models")).to_contain_text(title)
    expect(tabs[0].locator("#models")).to_contain_text("Second")


def test_a_model_in_units_ends_with_the_unit_asked_for(playground):
    model = 'units = "kN m"\n' + BEAM.replace('"L"', "3").replace('"EI"', "6000").replace(
        '"-7*P"', "-5"
    )
    playground.page.fill("#unit", "mm")
    solve(playground.page, model, "uy(B)")
    expect(result(playground.page)).to_contain_text(re.compile(r"7\.5\s*m\s*m"))
    playground.page.fill("#unit", "")


def test_the_text_of_a_link_stays_text(playground):
    page, markup = playground.page, "</title><img src=x onerror=alert(1)><b id=bold>"
    page.goto(link_to(playground.site, BEAM.replace("My beam", markup)))
    expect(page.frame_locator("#solution").locator("h1")).to_have_text(markup)
    page.goto(link_to(playground.site, BEAM.replace("-7*P", "__import__('js').close()")))
    expect(page.locator("#editor .fault")).to_contain_text("load entry 1")
    page.goto(link_to(playground.site, f'"{markup}" = 1'))
    expect(page.locator("#editor .fault")).to_contain_text(markup)
    assert page.locator("#bold").count() == 0
    page.goto(link_to(playground.site, BEAM)[:-44])  # it has lost just its load
    expect(page.locator("#refusal")).to_contain_text("damaged")


def test_it_fits_a_phone(visit):
    visit.page.set_viewport_size({"width": 360, "height": 740})
    visit.page.goto(visit.site + "playground/index.html")
    expect(result(visit.page)).to_be_visible()
    visit.screenshot("playground_narrow")
    assert not visit.is_too_wide()


def test_a_request_to_another_place_is_noticed(visit):
    elsewhere = visit.site.replace("/site/", "/elsewhere")
    visit.page.goto(visit.site + "index.html")
    visit.page.evaluate("url => fetch(url).catch(() => {})", elsewhere)
    assert visit.astray.pop() == elsewhere
