import pytest

import combgen.testing


@pytest.mark.parametrize("n", [1, 2, 7])
def test_conformance(n):
    combgen.testing.check(combgen.get("quick", n=n))
