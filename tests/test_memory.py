import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from herdlib import _memory
from herdlib._checks import fits_in_memory

GB = 10**9
NO_V1_LIMIT = 9223372036854771712


@pytest.fixture
def system(tmp_path, monkeypatch):
    """Lay out control groups as files, on a machine with 50 GB free and no ulimit."""
    monkeypatch.setattr(_memory, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(_memory, "_CGROUPS", tmp_path)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=50 * GB))
    monkeypatch.delattr(psutil.Process, "rlimit", raising=False)

    def lay_out(files):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return lay_out


def v2(folder, limit, used):
    return {f"{folder}/memory.max": limit, f"{folder}/memory.current": used}


def v1(folder, limit, used):
    place = f"memory/{folder}/memory"
    return {f"{place}.limit_in_bytes": limit, f"{place}.usage_in_bytes": used}


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        ("0::/", v2(".", 3 * GB, GB)),
        ("0::/pod/job", v2("pod/job", "max", GB) | v2("pod", 6 * GB, 4 * GB)),
        ("0::/a:b", v2("a:b", 3 * GB, GB) | v2(".", 9 * GB, GB)),
        ("0::/", v2(".", 3 * GB, 3 * GB) | {"memory.stat": f"anon {GB}\ninactive_file {2 * GB}"}),
        ("5:cpu:/x\n4:memory:/job\n0::/", v1("job", 3 * GB, GB) | v1("x", GB, GB)),
        ("4:cpu,memory:/docker/unseen", v1(".", 3 * GB, GB)),
        (
            "4:memory:/job",
            v1("job", NO_V1_LIMIT, GB)
            | v1(".", 3 * GB, 2 * GB)
            | {"memory/memory.stat": f"active_file 7\ntotal_active_file {GB}"},
        ),
    ],
    ids=["v2", "v2 parent", "v2 child", "v2 cache", "v1", "v1 as root", "v1 parent and cache"],
)
def test_a_container_with_two_gigabytes_left(system, membership, files):
    system(files | {"membership": membership})
    fits_in_memory(GB / 8, "ask for less")
    with pytest.raises(ValueError, match=r"3\.00 GB.* 2\.00 GB.*container's limit: ask for less"):
        fits_in_memory(3 * GB / 8, "ask for less")


@pytest.mark.parametrize(
    "files",
    [
        {},
        {"membership": "0::/gone"},
        {"membership": "0::/"} | v2(".", "max", GB),
        {"membership": "4:memory:/"} | v1(".", NO_V1_LIMIT, GB),
        {"membership": "nonsense\n"} | v2(".", "", "?"),
    ],
    ids=["no cgroups", "not mounted", "v2 unlimited", "v1 unlimited", "unreadable"],
)
def test_without_limits_the_machine_decides(system, files):
    system(files)
    fits_in_memory(30 * GB / 8, "ask for less")
    with pytest.raises(ValueError, match=r"50\.00 GB that is free on this machine"):
        fits_in_memory(60 * GB / 8, "ask for less")


UNDER_A_LIMIT = """
import resource, sys
import numpy as np, psutil
from herdlib.grazing import Pasture, simulate

limit = psutil.Process().memory_info().vms + 300_000_000
resource.setrlimit(getattr(resource, sys.argv[1]), (limit, limit))
for scenarios in (400_000, 100):
    try:
        print(simulate(Pasture(climate=np.ones(scenarios))).grass.shape)
    except ValueError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces these limits")
@pytest.mark.parametrize("kind", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_a_run_too_large_for_ulimit_is_refused_and_a_small_one_goes_ahead(kind):
    command = [sys.executable, "-c", UNDER_A_LIMIT, kind]
    large, small = subprocess.check_output(command, text=True).splitlines()
    assert "(ulimit): ask for fewer scenarios" in large
    assert small == "(100, 1201)"
