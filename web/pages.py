"""Gathers the manual's pages: the README, docs/, the reference and the gallery."""

import inspect
import json
import re
import shutil
from pathlib import Path
from types import ModuleType

from gallery import write_gallery

import energymethods as em

ROOT = Path(__file__).parent.parent
PLAYGROUND = '<a class="playground" href="playground/index.html">Try it in the playground</a>'


def gather(folder: Path) -> None:
    for name in ("docs", "benchmarks"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(ROOT / "LICENSE", folder / "LICENSE.txt")
    for page in folder.glob("docs/*.md"):
        text = page.read_text(encoding="utf-8")
        page.write_text(text.replace("../README.md", "../index.md"), encoding="utf-8")
    (folder / "docs/tutorial.md").write_text(tutorial(), encoding="utf-8")
    (folder / "docs/reference.rst").write_text(reference(), encoding="utf-8")
    (folder / "index.md").write_text(front_page(), encoding="utf-8")
    for each in ("worked_examples", "static/sketches"):
        (folder / each).mkdir(parents=True)
    write_gallery(folder / "worked_examples", folder / "static/sketches")


def front_page() -> str:
    """The README, whose table of pages is also the order of the site."""
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    text = text.replace("tutorial.ipynb", "tutorial.md").replace("](LICENSE)", "](LICENSE.txt)")
    text = text.replace("worked_examples/README.md", "worked_examples/index.md")
    text = text.replace("\n```", f"\n{PLAYGROUND}\n\n```", 1)
    pages = [*re.findall(r"(?m)^\| \[.*?\]\((.*?)\.md\)", text), "docs/reference"]
    return text + "\n```{toctree}\n:hidden:\n" + "\n".join(pages) + "\n```\n"


def tutorial() -> str:
    notebook = json.loads((ROOT / "docs/tutorial.ipynb").read_text(encoding="utf-8"))
    cells = [(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]
    first, *rest = (f"```python\n{text}\n```" if kind == "code" else text for kind, text in cells)
    return "\n\n".join([first, "[The notebook](tutorial.ipynb) shows each result.", *rest]) + "\n"


def reference() -> str:
    """Every public name; then the classes that the calls return."""
    named = {name: getattr(em, name) for name in em.__all__}
    modules = {name: each for name, each in named.items() if isinstance(each, ModuleType)}
    parts = ["Reference\n=========\n"]
    returned = {}
    for prefix, module in (
        ("energymethods", em),
        *((f"energymethods.{n}", m) for n, m in modules.items()),
    ):
        parts.append(f"{prefix}\n{'-' * len(prefix)}\n\n.. currentmodule:: {prefix}\n")
        for name in sorted(module.__all__, key=str.lower):
            each = getattr(module, name)
            if inspect.isclass(each):
                parts.append(f".. autoclass:: {name}\n")
            elif inspect.isfunction(each):
                parts.append(f".. autofunction:: {name}\n")
                returned |= results_of(each)
    public = [getattr(m, name) for m in (em, *modules.values()) for name in m.__all__]
    parts.append(
        "Results\n-------\n\nThe calls above return these. Do not import or build them yourself.\n"
    )
    for name, kind in sorted(returned.items()):
        if not any(kind is each for each in public):
            parts.append(f".. currentmodule:: {kind.__module__}\n.. autoclass:: {name}()\n")
    return "\n".join(parts)


def results_of(function: object) -> dict[str, type]:
    names = re.findall(r"\w+", str(inspect.signature(function).return_annotation))
    found = ((name, inspect.unwrap(function).__globals__.get(name)) for name in names)
    return {
        n: k for n, k in found if inspect.isclass(k) and k.__module__.startswith("energymethods")
    }
