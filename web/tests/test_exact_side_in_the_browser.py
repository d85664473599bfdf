"""The exact side gives the same results in the browser as on the desktop.

The browser's Python has a 32-bit word, a small stack, its own build of FLINT and no NumPy. Code
that passes every desktop test can therefore still fail there.
"""

import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent
SHIPPED = HERE.parent.parent / "build/site/playground/python"
SAMPLES_FILE = HERE / "exact_samples.py"
DESKTOP = runpy.run_path(str(SAMPLES_FILE))

START_WORKER = """source => {
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  window.worker = new Worker(address, { type: "module" });
}"""
ASK_WORKER = """message => new Promise((resolve) => {
  worker.onmessage = (event) => resolve(event.data);
  worker.onerror = (event) => resolve({ failure: String(event.message) });
  setTimeout(() => resolve({ failure: "There was no answer in two minutes." }), 120000);
  worker.postMessage(message);
})"""


class BrowserPython:
    """Pyodide in a worker. A failure may kill it, so the next sample then gets a new worker."""

    def __init__(self, page, site):
        self._page = page
        self._site = site
        self._is_ready = False

    def outcome(self, name):
        if not self._is_ready:
            self._start()
        return self._ask(name)

    def _start(self):
        self._page.goto(self._site + "index.html")  # leaving a page ends its worker
        self._page.evaluate(START_WORKER, (HERE / "exact_worker.js").read_text(encoding="utf-8"))
        files = {
            "folder": self._site + "playground/python/",
            "wheel": next(SHIPPED.glob("python_flint-*.whl")).name,
            "samples": SAMPLES_FILE.read_text(encoding="utf-8"),
        }
        assert self._ask(files) == "emscripten"

    def _ask(self, message):
        reply = self._page.evaluate(ASK_WORKER, message)
        self._is_ready = "answer" in reply
        if not self._is_ready:
            pytest.fail(f"Python failed in the browser:\n{reply['failure']}", pytrace=False)
        return reply["answer"]


@pytest.fixture(scope="module")
def browser_python(browser, site):
    with browser.new_context() as context:
        context.route(lambda url: not url.startswith(site), lambda route: route.abort())
        yield BrowserPython(context.new_page(), site)


@pytest.mark.parametrize("name", DESKTOP["SAMPLES"])
def test_the_browser_finds_what_the_desktop_finds(browser_python, name):
    on_the_desktop = DESKTOP["outcome"](name)
    assert on_the_desktop
    assert browser_python.outcome(name) == on_the_desktop
