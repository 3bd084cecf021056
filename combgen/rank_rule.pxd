ctypedef long long Int


cdef class RankRule:
    cdef readonly Int width, alphabet, scratch
    cdef list _arrays

    # Compiled plugins know each method by its place in this list, so none may move.
    cdef Int rank(self, Int* row, Int* scratch) noexcept nogil
    cdef void unrank(self, Int rank, Int* out, Int* scratch) noexcept nogil
    cdef Int* ints(self, values) except NULL
