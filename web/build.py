"""Builds the manual and the playground into one static folder.

Usage: python web/build.py FOLDER
"""

import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from gallery import BOOK, name_of
from pages import ROOT, gather
from playground import service

from energymethods.analysis.catalogue import METHODS

WEB = Path(__file__).parent
MODULES = WEB / "node_modules"
FIRST = "indeterminate_beams-cantilever_on_spring"
RUNTIME = ("pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", "pyodide-lock.json")
BROWSER = ("--only-binary=:all:", "--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32")


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True)


def bundle(source: Path, target: Path, *more: str) -> None:
    options = "--bundle", "--minify", "--log-level=warning", f"--outfile={target}"
    run(MODULES / ".bin/esbuild", source, *options, *more)


def manual(site: Path, scratch: Path) -> None:
    gather(source := scratch / "manual")
    shutil.copy(WEB / "manual/conf.py", source)
    shutil.copy(WEB / "manual/manual.css", static := source / "static")
    shutil.copy(MODULES / "katex/dist/katex.min.css", static)
    unused = shutil.ignore_patterns("*.ttf", "*.woff")
    shutil.copytree(MODULES / "katex/dist/fonts", static / "fonts", ignore=unused)
    bundle(WEB / "manual/math.js", static / "math.js")
    options = "--quiet", "--fail-on-warning", "--jobs=auto", "--doctree-dir", scratch / "doctrees"
    run(sys.executable, "-m", "sphinx", *options, source, site)


def python(folder: Path, scratch: Path) -> str:
    """Lay out the interpreter and its packages. Return the name of FLINT's wheel."""
    folder.mkdir(parents=True)
    for name in RUNTIME:
        shutil.copy(MODULES / "pyodide" / name, folder)
    shutil.copy(MODULES / "pyodide/pyodide.mjs", folder / "pyodide.js")
    wheels = scratch / "wheels"
    packages = scratch / "packages"
    run(
        sys.executable,
        "-m",
        "pip",
        "download",
        "--quiet",
        *BROWSER,
        "-d",
        wheels,
        "-r",
        WEB / "requirements.txt",
    )
    flint = Path(shutil.move(next(wheels.glob("python_flint-*")), folder))
    for wheel in wheels.iterdir():
        with zipfile.ZipFile(wheel) as archive:
            unused = {"tests", "testsuite", "benchmarks"}
            archive.extractall(
                packages, [n for n in archive.namelist() if unused.isdisjoint(n.split("/"))]
            )
    shutil.copytree(
        ROOT / "energymethods",
        packages / "energymethods",
        ignore=shutil.ignore_patterns("__pycache__"),
    )
    shutil.copy(WEB / "playground/service.py", packages)
    run("node", WEB / "compile.js", packages)
    shutil.make_archive(str(folder / "packages"), "zip", packages)
    return flint.name


def contents() -> str:
    """The examples, the methods and the first example's solution, as JSON that HTML can hold."""
    examples = [
        {
            "topic": topic,
            "name": name_of(file),
            "title": BOOK["described"](file)[0],
            "model": file.read_text(encoding="utf-8"),
        }
        for topic, files in BOOK["chapters"]()
        for file in files
        if file.suffix == ".toml"
    ]
    examples.sort(key=lambda each: each["name"] != FIRST)
    first = {
        name: json.loads(service.answer(name, json.dumps(examples[0])))
        for name in ("outline", "solution")
    }
    methods = [(name, method.title) for name, method in METHODS.items()]
    return json.dumps({"examples": examples, "methods": methods, "first": first}).replace(
        "<", r"\u003c"
    )


def playground(folder: Path, scratch: Path) -> None:
    wheel = python(folder / "python", scratch)
    source = WEB / "playground"
    bundle(source / "page.js", folder / "page.js", "--format=esm")
    bundle(
        source / "worker.js",
        folder / "worker.js",
        "--format=esm",
        f'--define:FLINT_WHEEL="{wheel}"',
    )
    shutil.copy(source / "playground.css", folder)
    font = MODULES / "@fontsource/stix-two-math"
    shutil.copy(font / "files/stix-two-math-latin-400-normal.woff2", folder / "math.woff2")
    shutil.copy(font / "LICENSE", folder / "math-licence.txt")
    page = (source / "index.html").read_text(encoding="utf-8").replace("CONTENTS", contents())
    (folder / "index.html").write_text(page, encoding="utf-8")


def main(target: Path) -> None:
    """The folder is replaced only once the new site is whole."""
    if target.exists() and not (target / "playground").is_dir():
        sys.exit(f"{target} is there, and is no site. Name another folder.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        manual(site := scratch / "site", scratch)
        playground(site / "playground", scratch)
        (site / ".nojekyll").touch()  # or some hosts would hide _static
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(site, target)
    size = sum(file.stat().st_size for file in target.rglob("*") if file.is_file())
    print(f"wrote {target}, {size / 1e6:.0f} MB. To see it: python3 -m http.server -d {target}")


if __name__ == "__main__":
    main(Path(sys.argv[1])) if len(sys.argv) == 2 else sys.exit(__doc__)
