"""The algorithm of the paper, under the paper's names.

Torsten Mütze and Jerri Nummenpalo, "Efficient computation of middle levels Gray
codes". This is the specification of the cycle, and tests hold the native engine to
it. Bitstrings go in as sequences of 0 and 1 or as text, and come out as tuples.

>>> ["".join(map(str, x)) for x in ham_cycle(1, "100", 6)]
['110', '010', '011', '001', '101', '100']
"""

from combgen_middle_levels.paper._cycle import (
    ham_cycle,
    ham_cycle_next,
    ham_cycle_prev,
    two_factor,
)
from combgen_middle_levels.paper._flips import (
    FlipRule,
    is_flip_tree_1,
    is_flip_tree_2,
    is_flip_vertex,
)
from combgen_middle_levels.paper._paths import paths
from combgen_middle_levels.paper._words import (
    h,
    h_inverse,
    pi,
    rev,
    rot,
    tau_1,
    tau_1_inverse,
    tau_2,
    tau_2_inverse,
)

__all__ = [
    "FlipRule",
    "h",
    "h_inverse",
    "ham_cycle",
    "ham_cycle_next",
    "ham_cycle_prev",
    "is_flip_tree_1",
    "is_flip_tree_2",
    "is_flip_vertex",
    "paths",
    "pi",
    "rev",
    "rot",
    "tau_1",
    "tau_1_inverse",
    "tau_2",
    "tau_2_inverse",
    "two_factor",
]
