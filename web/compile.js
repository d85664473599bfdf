// Compiles a folder of Python with the browser's own interpreter, which then starts twice as fast.

import { loadPyodide } from "pyodide";

const python = await loadPyodide();
python.mountNodeFS("/packages", process.argv[2]);
python.runPython(`
import py_compile
import warnings
from pathlib import Path

warnings.simplefilter("ignore", SyntaxWarning)
for file in Path("/packages").rglob("*.py"):
    name = str(file.relative_to("/packages"))
    without_docstrings = 2 if name.startswith(("sympy/", "mpmath/")) else 0
    py_compile.compile(file, f"{file}c", name, doraise=True, optimize=without_docstrings)
    file.unlink()
`);
