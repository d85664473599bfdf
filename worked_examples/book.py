"""Regenerates every worked example into one LaTeX book, and the index beside this file.

Usage: python worked_examples/book.py OUT.tex
"""

import ast
import runpy
import sys
import tomllib
from dataclasses import replace
from pathlib import Path

import energymethods as em
from energymethods.report.writers import latex
from energymethods.report.writers.saving import write_whole

FOLDER = Path(__file__).parent
TOPICS = {
    "bars_and_trusses": "Bars and trusses",
    "beams": "Statically determinate beams",
    "indeterminate_beams": "Statically indeterminate beams",
    "frames": "Frames",
    "arches_and_rings": "Arches and rings",
    "torsion": "Torsion",
    "space": "Space frames",
    "sections_and_foundations": "Sections and foundations",
    "impact": "Impact",
    "variation": "The calculus of variations",
    "ritz": "The Ritz method",
    "complementary_energy": "Complementary energy and bounds",
    "elements": "Elements and matrices",
    "nonlinear": "Nonlinear problems",
    "stability_and_vibration": "Stability and vibration",
    "load_cases": "Load cases and moving loads",
}
INTRODUCTION = """# Worked examples

A `.toml` file is a model with its known answers, for `energymethods solve`, `derive`, `plot` or
`check`. A `.py` file is a script that asserts its own. The tests run them all. `make book` writes
their derivations to `build/worked_examples.tex`, and rewrites this index.
"""


def chapters():
    """Yield each topic with its files. A folder that is not listed above comes last."""
    found = sorted({file.parent.name for file in FOLDER.glob("[!_]*/*")} - TOPICS.keys())
    for name in (*TOPICS, *found):
        yield (
            TOPICS.get(name, name),
            sorted(f for f in (FOLDER / name).iterdir() if f.suffix in (".toml", ".py")),
        )


def described(file):
    """Return the title, the source and the answer of an example."""
    text = file.read_text(encoding="utf-8")
    if file.suffix == ".toml":
        model = tomllib.loads(text)
        answers = "; ".join(
            f"`{question} = {known}`" for question, known in model["expect"].items()
        )
        return model["title"], model.get("source", "a standard result"), answers
    title, rest = " ".join(ast.get_docstring(ast.parse(text)).split()).split(". Source: ")
    return title, *(part.rstrip(".") for part in rest.split(" Answer: "))


def index():
    rows = [INTRODUCTION.rstrip()]
    for topic, files in chapters():
        rows += [f"\n## {topic}\n", "| Example | Source | Answer |", "|---|---|---|"]
        for file in files:
            title, source, answer = described(file)
            rows.append(f"| [{title}]({file.parent.name}/{file.name}) | {source} | {answer} |")
    return "\n".join(rows) + "\n"


def derivations(file):
    if file.suffix == ".py":
        return runpy.run_path(str(file))["derivations"]
    model = em.read_model(file)
    return [em.derive(model, question) for question in model.expect]


def book():
    pages = [r"\title{Worked examples}\author{energymethods}\date{}\maketitle\tableofcontents"]
    for topic, files in chapters():
        heading = rf"\addcontentsline{{toc}}{{section}}{{{topic}}}{{\LARGE\bfseries {topic}\par}}"
        for file in files:
            title, source, _ = described(file)
            heading += rf"\addcontentsline{{toc}}{{subsection}}{{{latex.breakable(title)}}}"
            for each in derivations(file):
                credited = replace(each, title=title, aim=(*each.aim, f" Source: {source}."))
                pages.append(f"{heading}\n{latex.fragment(credited)}")
                heading = ""
    return latex.standalone("\n\\clearpage\n".join(pages))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_whole(sys.argv[1], book().encode())
    write_whole(FOLDER / "README.md", index().encode())
    print(f"wrote {sys.argv[1]}")
