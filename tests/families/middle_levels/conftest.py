import pytest

BANS = {"portable": "1", "avx2": "avx512", "avx512": "0"}


@pytest.fixture(params=BANS)
def isa(request, monkeypatch):
    """Each instruction set that this CPU has."""
    native = pytest.importorskip("combgen_middle_levels._native")
    if request.param not in native.instruction_sets():
        pytest.skip(f"this CPU has no {request.param}")
    monkeypatch.setenv("COMBGEN_NO_SIMD", BANS[request.param])
    return request.param
