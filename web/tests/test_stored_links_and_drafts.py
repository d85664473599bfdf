"""Links and drafts that a released playground made still open whole, and solve.

The files in formats/ are literal, and never change. With the playground of the second release,
second_model.toml was typed in and every control was set. second_link.txt is what "Copy link" then
gave, and second_storage.json is what the browser's local storage held. second_gallery_link.txt is
from that release's gallery, whose links alone carry the option `wait`.
"""

import json
import math
import re
import tomllib
from pathlib import Path

import pytest
from playwright.sync_api import expect

expect.set_options(timeout=60_000)
FORMATS = Path(__file__).with_name("formats")


def stored(name):
    return (FORMATS / name).read_text(encoding="utf-8")


def saved_model(page):
    with page.expect_download() as download:
        page.click("#toml")
    return Path(download.value.path()).read_text(encoding="utf-8")


def result(page):
    return page.frame_locator("#solution").locator(".result")


def tip_deflection_in_micrometres():
    """For a cantilever under a thrust P and a side load H, v = -H (tan kL - kL) / (P k)."""
    thrust = 1000
    side_load = 1.5 * 10
    length = 2
    k = math.sqrt(thrust / 4000)
    return -1e6 * side_load * (math.tan(k * length) - k * length) / (thrust * k)


def assert_the_column_is_whole_and_solved(page):
    expect(page.locator("#status")).to_have_text("Solved for uy(B).")
    assert saved_model(page) == stored("second_model.toml")
    assert page.input_value("#question") == "uy(B)"
    assert page.input_value("#method") == "potential_energy"
    assert page.input_value("#combination") == "Tragfähigkeit"
    assert page.input_value("#unit") == "µm"
    assert page.is_checked("#numbers")
    assert page.is_checked("#second_order")
    expect(page.frame_locator("#solution").locator("h1")).to_have_text("Kragstütze α")
    shown = result(page).text_content().replace("−", "-")
    number = re.search(r"(-?[\d.]+)\s*[µμ]\s*m", shown)
    assert number, shown
    assert "downwards" in shown  # the box gives four figures of the size, and the direction
    assert -float(number[1]) == pytest.approx(tip_deflection_in_micrometres(), rel=5e-4)


def test_a_released_link_opens_with_every_option_and_solves(visit):
    visit.page.goto(visit.site + stored("second_link.txt").strip())
    assert_the_column_is_whole_and_solved(visit.page)


def test_a_released_draft_opens_with_every_option_and_solves(visit):
    page = visit.page
    page.goto(visit.site + "index.html")  # the manual shares the playground's storage
    storage = json.loads(stored("second_storage.json"))
    page.evaluate("storage => { Object.assign(localStorage, storage); }", storage)
    page.goto(visit.site + "playground/index.html")
    assert_the_column_is_whole_and_solved(page)
    expect(page.locator("#models option", has_text="Kragstütze α")).to_have_count(1)
    page.reload()  # solving has stored the draft again, in the present format
    assert_the_column_is_whole_and_solved(page)


def test_a_released_link_of_the_gallery_waits_for_a_question_and_then_solves(visit):
    page = visit.page
    page.goto(visit.site + stored("second_gallery_link.txt").strip())
    expect(page.locator("#status")).to_have_text("Ask a question of this model.")
    assert page.is_hidden("#solution")
    assert tomllib.loads(saved_model(page)) == {
        "title": "Simple beam",
        "node": [{"name": "A", "x": 0}, {"name": "B", "x": "l"}],
        "beam": [{"start": "A", "end": "B", "EI": "EI"}],
        "support": [{"node": "A", "kind": "pin"}, {"node": "B", "kind": "roller"}],
        "load": [{"on": "AB", "Fy": "P", "at": "l/2"}],
    }
    page.fill("#question", "uy(AB, l/2)")
    page.click("#solve")
    expect(page.locator("#status")).to_have_text("Solved for uy(AB, l/2).")
    expect(result(page)).to_contain_text(re.compile(r"=\s*P\s*l\s*3\s*48\s*E\s*I"))
