"""Puts results in files. A file is replaced whole or not at all."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from energymethods.errors import EnergyMethodsError, ModelError, excerpt, listing
from energymethods.report.content.document import Document
from energymethods.report.writers import latex
from energymethods.report.writers.html import html
from energymethods.report.writers.markdown import markdown
from energymethods.report.writers.text import text

FORMATS = (".tex", ".pdf", ".html", ".md", ".txt")
_TEX_PACKAGES = "texlive-latex-base texlive-latex-recommended texlive-pictures"
_TEX_SECONDS = 300


def as_path(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in os.fspath(path):
        raise ModelError(
            f"{excerpt(repr(path))} is not a file name.", advice="Give a string or a Path."
        )
    return Path(path)


def format_of(path: str | os.PathLike[str], formats: Sequence[str]) -> str:
    """Return the ending of a file name, if it is one of `formats`."""
    ending = as_path(path).suffix.lower()
    if ending not in formats:
        raise ModelError(
            f"Cannot write {path}, because its ending is not one of the formats "
            f"{listing(formats)}.",
            advice="End the name in one of those.",
        )
    return ending


def save(derivations: Sequence[Document], path: str | os.PathLike[str]) -> None:
    ending = format_of(path, FORMATS)
    if ending in (".md", ".txt"):
        pages = (markdown(each) if ending == ".md" else text(each) for each in derivations)
        write_whole(path, "\n".join(pages).encode())
    elif ending == ".html":
        write_whole(path, html(derivations).encode())
    else:
        source = latex.document(derivations)
        write_whole(path, typeset(source) if ending == ".pdf" else source.encode())


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves the old file as it was."""
    target = Path(os.path.realpath(as_path(path)))
    draft = target.parent / f".energymethods-{os.urandom(6).hex()}"
    try:
        if target.exists() and not target.is_file():
            raise ModelError(
                f"Cannot write {path}, because it is a folder or a device.",
                advice="Give the name of a file.",
            )
        try:
            draft.write_bytes(content)
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ModelError(
            f"Cannot write {path}: {error.strerror}.",
            advice="Choose a folder that exists and is writable.",
        ) from None


def typeset(source: str, passes: int = 2) -> bytes:
    """Compile with the user's pdflatex, without shell escape. Long tables need a second pass."""
    program = shutil.which("pdflatex")
    if program is None:
        raise EnergyMethodsError(
            "Writing a .pdf file needs pdflatex, which is not on the PATH.",
            advice=f"Install TeX Live or MiKTeX (on Debian: apt-get install {_TEX_PACKAGES}), or "
            "save a .tex file.",
        )
    try:
        return _compiled(program, source, passes)
    except OSError as error:
        raise ModelError(
            "Cannot write a .pdf file, because pdflatex cannot use the temporary folder: "
            f"{error.strerror}.",
            advice="Make room there, name another folder in the variable TMPDIR, or save a .tex "
            "file.",
        ) from None


def _compiled(program: str, source: str, passes: int) -> bytes:
    command = [
        program,
        "-no-shell-escape",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "page.tex",
    ]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.tex").write_text(source, encoding="utf-8")
        for _ in range(passes if "longtable}{" in source else 1):
            try:
                run = subprocess.run(
                    command, cwd=folder, input=b"", capture_output=True, timeout=_TEX_SECONDS
                )
            except (subprocess.TimeoutExpired, OSError) as error:
                raise EnergyMethodsError(
                    f"pdflatex failed: {error}.", advice="Save a .tex file."
                ) from None
            if run.returncode:
                log = run.stdout.decode(errors="replace").splitlines()
                cause = next((row for row in log if row.startswith("!")), "no reason given")
                raise EnergyMethodsError(
                    f"pdflatex failed ({cause.lstrip('! ')}).",
                    advice=f"Check that the TeX packages {_TEX_PACKAGES}, or their equivalents, "
                    "are installed. Or save a .tex file.",
                )
        return Path(folder, "page.pdf").read_bytes()
