"""Install the package from git, with no extras, and run each notebook alone."""

import shutil

import pytest

from tests.checkout import ROOT, copy_project
from tests.packaging.environment import NOTEBOOKS, Environment, run

IDENTITY = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"]


@pytest.fixture(scope="module")
def pinned(tmp_path_factory):
    project = copy_project(tmp_path_factory.mktemp("copy") / "herdlib")
    git = ["git", *(word for setting in IDENTITY for word in ("-c", setting))]
    for step in (["init"], ["add", "."], ["commit", "-m", "A copy"]):
        run(*git, *step, cwd=project)
    environment = Environment(tmp_path_factory.mktemp("pinned"))
    environment.install("--constraint", ROOT / "requirements.txt", f"git+{project.as_uri()}")
    shutil.rmtree(project)
    return environment


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_runs_alone(pinned, name, tmp_path):
    pinned.execute(name, tmp_path)
