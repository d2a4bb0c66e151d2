"""Sync each jupytext pair, run it, and store its outputs. Takes notebook names; by default, all."""

import hashlib
import subprocess
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
WIDGET = "application/vnd.jupyter.widget-view+json"


def refresh(script: Path) -> None:
    sync = [sys.executable, "-m", "jupytext", "--quiet", "--sync", str(script)]
    # The first sync brings over edits made in JupyterLab, and the second the formatting.
    for command in (sync, [sys.executable, "-m", "ruff", "format", "--quiet", str(script)], sync):
        subprocess.run(command, check=True)
    path = script.with_suffix(".ipynb")
    notebook = nbformat.read(path, as_version=4)
    started = time.perf_counter()
    NotebookClient(notebook, record_timing=False, store_widget_state=False).execute(cwd=NOTEBOOKS)
    print(f"{path.name}: {time.perf_counter() - started:.1f} s")

    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    seen: list[str] = []
    for cell in notebook.cells:
        # An id made from the source does not churn from one refresh to the next.
        cell.id = hashlib.sha256(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:8]
        seen.append(cell.source)
        for output in cell.get("outputs", ()):
            # A stored widget has no kernel behind it, and would show an error in place of the HTML.
            output.get("data", {}).pop(WIDGET, None)
    nbformat.write(notebook, path)
    script.touch()  # jupytext will not open a notebook that is newer than its script


if __name__ == "__main__":
    for name in sys.argv[1:] or sorted(path.stem for path in NOTEBOOKS.glob("*.py")):
        refresh(NOTEBOOKS / f"{name}.py")
