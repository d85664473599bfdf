"""The manual as a site."""

import re
from pathlib import Path

from playwright.sync_api import expect

import energymethods as em

ROOT = Path(__file__).parent.parent.parent
SITE = ROOT / "build/site"


def test_no_page_names_another_host_for_what_it_loads():
    for file in SITE.rglob("*.html"):
        loaded = re.findall(
            r'<(?:script|link|img|iframe)[^>]*(?:src|href)="(.*?)"', file.read_text()
        )
        assert [url for url in loaded if re.match("(https?:)?//", url)] == [], file


def test_search_finds_a_page(visit):
    visit.page.goto(visit.site + "search.html?q=envelope")
    expect(visit.page.locator("#search-results")).to_contain_text("Load cases and moving loads")


def test_the_reference_has_every_function_and_class():
    text = (SITE / "docs/reference.html").read_text()
    names = [n for n in em.__all__ if callable(getattr(em, n)) and n not in ("x", "theta")]
    assert [name for name in names if f'id="energymethods.{name}"' not in text] == []


def test_each_example_is_typeset_and_fits_a_phone(visit):
    visit.page.set_viewport_size({"width": 360, "height": 740})
    files = [f for kind in ("toml", "py") for f in ROOT.glob(f"worked_examples/*/*.{kind}")]
    for file in files:
        visit.page.goto(f"{visit.site}worked_examples/{file.parent.name}-{file.stem}.html")
        assert visit.page.locator(".katex-error").all_text_contents() == [], file
        assert visit.page.locator(".katex").count() == visit.page.locator(".math").count() > 0, file
        assert not visit.is_too_wide(), file
        assert "base64" not in visit.page.inner_text("article"), file
    visit.screenshot("example_narrow")


def test_an_example_opens_in_the_playground(visit):
    page = visit.page
    for name in ("index", "docs/load_cases", "worked_examples/index"):
        page.goto(f"{visit.site}{name}.html")
        visit.screenshot(name.replace("/", "_"))
    page.click(".gallery a[href$='-portal_frame.html']")
    visit.screenshot("example_wide")
    assert page.locator("img.figure").first.evaluate("image => image.naturalWidth") > 100
    page.click("a.playground")
    expect(page.frame_locator("#solution").locator("h1")).to_contain_text("ortal", timeout=90_000)


def test_a_script_opens_with_its_own_question(visit):
    visit.page.goto(f"{visit.site}worked_examples/stability_and_vibration-beam_column.html")
    visit.page.click("a.playground")
    expect(visit.page.locator("#second_order")).to_be_checked()
