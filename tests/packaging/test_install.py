"""Install the package as a user would, with no extras, and run each notebook alone."""

import json
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

from tests.checkout import ROOT, copy_project


def run(*command, cwd=None):
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """A clean environment. Both routes use it, so that NumPy and SciPy are fetched once."""
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder)
    return folder / "bin/python"


def from_wheel(project, python):
    run(python, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", project.parent, project)
    return next(project.parent.glob("*.whl"))


def from_git(project, python):
    identity = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ]
    for step in (["init"], ["add", "."], [*identity, "commit", "-m", "A copy"]):
        run("git", *step, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("route", [from_wheel, from_git])
def test_each_notebook_runs_alone(route, python, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    project = copy_project(tmp_path / "copy")
    run(python, "-m", "pip", "uninstall", "--yes", "herdlib")
    run(
        python,
        "-m",
        "pip",
        "install",
        "--constraint",
        ROOT / "requirements.txt",
        route(project, python),
    )
    shutil.rmtree(project)

    kernel = tmp_path / "kernels/clean"
    kernel.mkdir(parents=True)
    argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(
        json.dumps({"argv": argv, "display_name": "clean", "language": "python"})
    )
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    for path in sorted((ROOT / "notebooks").glob("*.ipynb")):
        (folder := tmp_path / path.stem).mkdir()
        notebook = nbformat.read(path, as_version=4)
        notebook.cells.append(nbformat.v4.new_code_cell("print(nb.__file__)"))
        NotebookClient(notebook, kernel_name="clean").execute(cwd=folder)
        assert notebook.cells[-1].outputs[0].text.startswith(str(python.parents[1]))
