"""Redraws the README's pictures. It needs pdflatex, and pdftoppm from Poppler."""

import subprocess
import tempfile
from pathlib import Path

import numpy
from matplotlib import image

import energymethods as em

HERE = Path(__file__).parent

spring = em.read_model(
    HERE.parent.parent / "worked_examples/indeterminate_beams/cantilever_on_spring.toml"
)
with tempfile.TemporaryDirectory() as folder:
    em.derive(spring, "uy(B)", method="castigliano2").save(Path(folder, "page.pdf"))
    subprocess.run(["pdftoppm", "-r", "85", "-png", "page.pdf", "page"], cwd=folder, check=True)
    pages = [image.imread(page)[60:-60, 60:-60] for page in sorted(Path(folder).glob("*.png"))]
image.imsave(HERE / "derivation.png", numpy.hstack(pages))

beam = em.templates.continuous_beam(["L", "L", "L"], EI="EI")
for span in beam.members:
    beam.add_line_load(span, qy="-q")
em.plot(em.solve(beam)).savefig(HERE / "plot.png", dpi=110)
