"""Serves build/site on a loopback port, under a sub-folder as a host might, to Chromium."""

import os
import shutil
import threading
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

BUILD = Path(__file__).parent.parent.parent / "build"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


class Silent(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def handle(self):
        with suppress(ConnectionError):  # a page was left while Python loaded
            super().handle()


@pytest.fixture(scope="session")
def site():
    assert (BUILD / "site/index.html").exists(), "run `make site` first"
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Silent, directory=BUILD)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/site/"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    assert program, "install Chromium, or name it in the variable CHROMIUM"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


class Visit:
    """A browser with storage of its own, which notes whatever goes astray."""

    def __init__(self, browser, site, width=1400):
        self.site, self.astray = site, []
        self.context = browser.new_context(viewport={"width": width, "height": 900})
        self.context.set_default_timeout(90_000)
        self.context.route(lambda url: not url.startswith(site), self._refuse)
        self.context.on("response", lambda r: r.status < 400 or self.astray.append(r.url))
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.astray.append(str(error)))

    def _refuse(self, route):
        self.astray.append(route.request.url)
        route.abort()

    def screenshot(self, name):
        self.page.screenshot(path=BUILD / f"screenshots/{name}.png", full_page=True)

    def is_too_wide(self):
        return self.page.evaluate("document.documentElement.scrollWidth > innerWidth")


@pytest.fixture
def visit(browser, site):
    yield (found := Visit(browser, site))
    found.context.close()
    assert found.astray == []


@pytest.fixture(scope="session")
def loaded(browser, site):
    found = Visit(browser, site)
    found.page.goto(site + "playground/index.html")
    return found


@pytest.fixture
def playground(loaded):
    """One playground for many tests, since Python takes seconds to load."""
    loaded.page.wait_for_selector("body[data-state=idle]")
    yield loaded
    assert loaded.astray == []
