"""The memory that checks count on, with control groups made of plain files."""

import psutil
import pytest

import combgen
from combgen._support import memory
from support import python

V1, V2 = "memory.limit_in_bytes", "memory.max"
V1_GROUPS = "5:cpu,cpuacct:/other\n4:memory:/docker/abc\n0::/\n"


@pytest.mark.parametrize(
    ("groups", "files", "limits"),
    [
        pytest.param("0::/\n", {V2: 100}, [100], id="v2 container"),
        pytest.param("0::/\n", {V2: "max"}, [], id="v2 without a limit"),
        pytest.param(
            "0::/job/step:1/task\n",
            {f"job/step:1/task/{V2}": "max", f"job/step:1/{V2}": 200, f"job/{V2}": 100},
            [200, 100],
            id="v2 batch job",
        ),
        pytest.param("0::/mine\n", {f"other/{V2}": 100}, [], id="v2 neighbour"),
        pytest.param(V1_GROUPS, {f"memory/{V1}": 100}, [100], id="v1 container"),
        pytest.param(
            V1_GROUPS,
            {f"memory/docker/abc/{V1}": 100, f"memory/other/{V1}": 50, f"memory/{V1}": 2**63},
            [100, 2**63],
            id="v1 host",
        ),
        pytest.param(None, {}, [], id="not Linux"),
    ],
)
def test_the_limits_of_control_groups(tmp_path, groups, files, limits):
    texts = {f"sys/fs/cgroup/{name}": f"{limit}\n" for name, limit in files.items()}
    if groups:
        texts["proc/self/cgroup"] = groups
    for name, text in texts.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert list(memory.cgroup_limits(tmp_path)) == limits


@pytest.fixture
def limit_to(monkeypatch):
    memory.physical_memory.cache_clear()
    yield lambda *limits: monkeypatch.setattr(memory, "cgroup_limits", lambda: limits)
    memory.physical_memory.cache_clear()


@pytest.mark.parametrize("limits", [(), (2**63,)])
def test_with_no_lower_limit_it_is_the_machines(limit_to, limits):
    limit_to(*limits)
    assert memory.physical_memory() == psutil.virtual_memory().total


def test_a_batch_larger_than_the_container_is_refused(limit_to):
    limit_to(2**63, 10**8)
    cursor = combgen.get("brgc", n=40).cursor()
    with pytest.raises(MemoryError, match="too large"):
        cursor.take(10**7)
    assert cursor.current == (0,) * 40


def test_a_small_batch_does_not_load_psutil():
    program = "import sys, combgen; combgen.get('brgc', n=9).cursor().take(99); print(*sys.modules)"
    assert "psutil" not in python(program).split()
