# distutils: depends = combgen/include/combgen_kinds.h

# An object's entries, and the kinds of change of kinds.py as C. plain_entries.py is the same for
# when nothing is compiled.

from libc.stdint cimport int64_t

cdef extern from "combgen_kinds.h":
    enum:
        OTHER "COMBGEN_OTHER"
        FLIP "COMBGEN_FLIP"

    ctypedef struct Entries "combgen_entries":
        int64_t *values
        int64_t *hints
        int64_t width, alphabet, low, high

    bint apply "combgen_apply"(int kind, Entries *x, const int64_t *parts) noexcept nogil
    void invert "combgen_invert"(int kind, int64_t *parts) noexcept nogil
