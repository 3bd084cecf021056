import pytest

from combgen_middle_levels import _native

BANS = {"portable": "1", "avx2": "avx512", "avx512": "0"}


@pytest.fixture(params=_native.instruction_sets())
def isa(request, monkeypatch):
    """Each instruction set that this CPU has."""
    monkeypatch.setenv("COMBGEN_NO_SIMD", BANS[request.param])
    return request.param
