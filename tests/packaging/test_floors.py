"""Install a wheel beside Colab's kernel, on the oldest versions that pyproject.toml allows."""

import io
import shutil
import tomllib

import pandas as pd
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.checkout import ROOT, copy_project
from tests.packaging.environment import NOTEBOOKS, Environment

# Both lists are from pip-freeze.txt in googlecolab/backend-info on GitHub, at commit 003ff57.
COLAB_KERNEL = {
    "ipykernel": "6.17.1",
    "ipython": "7.34.0",
    "ipywidgets": "7.7.1",
    "jupyter-client": "7.4.9",
    "jupyter-core": "5.9.1",
    "nbclassic": "1.3.3",
    "nbclient": "0.10.4",
    "nbconvert": "7.17.2",
    "notebook": "6.5.7",
    "pyzmq": "27.0.2",
    "tornado": "6.6",
    "traitlets": "5.7.1",
    "widgetsnbextension": "3.6.10",
}
COLAB_LIBRARIES = {
    "matplotlib": "3.10.0",
    "numpy": "2.1.3",
    "pandas": "2.2.3",
    "pillow": "11.3.0",
    "psutil": "5.9.5",
    "scipy": "1.16.3",
    "tqdm": "4.67.3",
}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
DEPENDENCIES = [Requirement(line) for line in PROJECT["project"]["dependencies"]]
BUILDERS = [Requirement(line) for line in PROJECT["build-system"]["requires"]]
FLOORS = {
    canonicalize_name(r.name): {s.operator: s.version for s in r.specifier}[">="]
    for r in DEPENDENCIES + BUILDERS
}


def exactly(versions):
    return [f"{name}=={version}" for name, version in versions.items()]


@pytest.fixture(scope="module")
def oldest(tmp_path_factory):
    environment = Environment(tmp_path_factory.mktemp("oldest"))
    # Indirect dependencies keep their pins, so that a new release of one cannot fail the test.
    # No constraint holds the kernel's packages in place, as none does on Colab.
    pins = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    lines = [line for line in pins if line.partition("==")[0] not in FLOORS] + exactly(FLOORS)
    constraints = environment.folder / "constraints.txt"
    constraints.write_text(
        "\n".join(line for line in lines if line.partition("==")[0] not in COLAB_KERNEL)
    )
    environment.install("-c", constraints, *exactly(COLAB_KERNEL), *(r.name for r in BUILDERS))

    project = copy_project(tmp_path_factory.mktemp("copy") / "herdlib")
    environment.pip("wheel", "--no-deps", "--no-build-isolation", "-w", project.parent, project)
    shutil.rmtree(project)
    environment.install("-c", constraints, *project.parent.glob("*.whl"))
    return environment


def test_colab_has_no_version_that_we_rule_out():
    colab = COLAB_KERNEL | COLAB_LIBRARIES
    for r in DEPENDENCIES:
        assert r.name not in colab or colab[r.name] in r.specifier, f"{r} replaces Colab's"


def test_installing_keeps_the_kernel_and_gives_the_floors(oldest):
    installed = oldest.versions()
    for name, version in [*COLAB_KERNEL.items(), *FLOORS.items()]:
        assert Version(installed[name]) == Version(version), name


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_runs_on_the_floors(oldest, name, tmp_path):
    oldest.execute(name, tmp_path)


def test_a_changed_number_would_be_noticed(oldest, tmp_path):
    with pytest.raises(AssertionError, match="the text says 22"):
        oldest.execute("culling", tmp_path, then="nb.setup(strict=False); nb.in_text({'22': 23})")


# The state that the browser sends under ipywidgets 7, whose uploads are laid out unlike those of 8.
UPLOAD = """
import ipywidgets

def every(kind):
    return [w for w in ipywidgets.Widget.widgets.values() if isinstance(w, kind)]

[button] = every(ipywidgets.FileUpload)
content = {content!r}
about = dict(name="book.xlsx", type="", size=len(content), lastModified=0)
button.set_state(dict(_counter=1, metadata=[about], data=[memoryview(content)], error=""))
screen = " ".join(w.value for w in every(ipywidgets.HTML))
assert "Alpacas" in screen and "437" in screen, screen
"""


def test_the_planner_takes_an_upload_on_the_floors(oldest, tmp_path):
    workbook = io.BytesIO()
    counts = pd.DataFrame({"Year": range(2019, 2025), "Alpacas": [400, 410, 405, 422, 430, 437]})
    counts.to_excel(workbook, index=False)
    oldest.execute("your_herd", tmp_path, then=UPLOAD.format(content=workbook.getvalue()))
