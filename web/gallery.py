"""A page of the manual for each worked example, and their index."""

import base64
import html
import inspect
import re
import runpy
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock
from urllib.parse import urlencode

import energymethods as em
from energymethods.drawing.drawn import as_svg
from energymethods.report.writers.markdown import escaped, image

BOOK = runpy.run_path(str(Path(__file__).parent.parent / "worked_examples/book.py"))
Request = dict[str, str]
INTRODUCTION = """# Worked examples

Textbook problems, with their sources. The tests hold each to its known answer.
"""


def write_gallery(folder: Path, sketches: Path) -> None:
    chapters = list(BOOK["chapters"]())
    files = [file for _, own in chapters for file in own]
    with ProcessPoolExecutor() as pool:
        pages = dict(zip(files, pool.map(page, files), strict=True))
    index = [INTRODUCTION]
    for topic, own in chapters:
        cards = []
        for file in own:
            text, sketch = pages[file]
            picture = ""
            (folder / f"{name_of(file)}.md").write_text(text, encoding="utf-8")
            if sketch:
                (sketches / f"{name_of(file)}.svg").write_text(sketch, encoding="utf-8")
                picture = (
                    f'<img src="../_static/sketches/{name_of(file)}.svg" alt="" loading="lazy">'
                )
            title = html.escape(BOOK["described"](file)[0])
            cards.append(f'<a href="{name_of(file)}.html">{picture}{title}</a>')
        index.append(f'## {topic}\n\n<div class="gallery">{"".join(cards)}</div>\n')
    index.append("```{toctree}\n:hidden:\n" + "\n".join(map(name_of, files)) + "\n```\n")
    (folder / "index.md").write_text("\n".join(index), encoding="utf-8")


def name_of(file: Path) -> str:
    return f"{file.parent.name}-{file.stem}"


def page(file: Path) -> tuple[str, str | None]:
    """Return an example's page, and its sketch if it has a structure."""
    title, source, _ = BOOK["described"](file)
    text = file.read_text(encoding="utf-8")
    if file.suffix == ".toml":
        structure = em.read_model(file)
        model = text
        derivations = [em.derive(structure, next(iter(structure.expect)))]
        asked = Request()
    else:
        derivations, structure, asked = run_script(file)
        model = model_of(structure)
    sketch = structure and as_svg(structure)
    parts = [f"# {escaped(title)}", f"Source: {escaped(source)}."]
    pages = [each.markdown() for each in derivations]
    if sketch and not (pages and "![figure]" in pages[0].partition("\n### ")[0]):
        parts.append(image(sketch))
    if model:
        packed = base64.urlsafe_b64encode(model.encode()).decode().rstrip("=")
        fragment = urlencode({"size": len(packed), **asked, "model": packed})
        what = "Open its structure" if "wait" in asked else "Open"
        link = html.escape(f"../playground/index.html#{fragment}")
        parts.append(f'<a class="playground" href="{link}">{what} in the playground</a>')
    kind = {".toml": ("The model file", "toml"), ".py": ("The script", "python")}[file.suffix]
    parts += [
        *(re.sub(r"\A## .*", "## Derivation", each) for each in pages),
        "## {}\n\n```{}\n{}```".format(*kind, text),
    ]
    # MyST's parser takes no SVG in an image's address, but lets HTML through.
    whole = re.sub(
        r"!\[figure\]\((.*?)\)", r'<img class="figure" alt="A figure" src="\1">', "\n\n".join(parts)
    )
    return whole + "\n", sketch


def run_script(file: Path) -> tuple[list[em.Derivation], em.Structure | None, Request]:
    """Return its derivations and its structure; and its first question, if the page can ask it."""
    with mock.patch.object(em, "derive", wraps=(derive := em.derive)) as spy:
        names = runpy.run_path(str(file))
    for call in spy.call_args_list[:1]:
        given = inspect.signature(derive).bind(*call.args, **call.kwargs).arguments
        structure = given.pop("structure")
        if given.keys() <= {"question", "method", "unit", "second_order", "redundants"}:
            return (
                names["derivations"],
                structure,
                {k: str(v) for k, v in given.items() if k != "redundants"},
            )
    structure = next((each for each in names.values() if isinstance(each, em.Structure)), None)
    return names["derivations"], structure, {"wait": "true"}


def model_of(structure: em.Structure | None) -> str | None:
    """Return a script's structure as a model file, if one can hold it."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            em.write_model(structure, file := Path(folder, "model.toml"))
        except em.ModelError:
            return None
        return file.read_text(encoding="utf-8")
