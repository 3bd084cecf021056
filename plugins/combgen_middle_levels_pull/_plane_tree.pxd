cimport cython

from combgen.stepper cimport Int, Stepper


@cython.final
cdef class PlaneTree:
    cdef Int size, root, selected
    cdef bint known
    cdef (Int, Int) centres, pulled_centres
    cdef Int* span
    cdef Int* scratch

    cdef int allot(self, Stepper owner, Int size) except -1
    @cython.locals(depth=Int)
    cdef void read(self, Int* bits, Int start) noexcept nogil
    cdef inline Int bit(self, Int root, Int i) noexcept nogil
    cdef Int place(self, Int i) noexcept nogil
    cdef void rotate(self, Int places) noexcept nogil
    cdef void pair(self, Int i, Int span) noexcept nogil

    cdef void pull(self) noexcept nogil
    cdef void move_leaf(self) noexcept nogil
    @cython.locals(selected=bint)
    cdef bint has_pull(self) noexcept nogil
    cdef inline bint has_word_of(self, Int root) noexcept nogil
    @cython.locals(is_new=bint)
    cdef inline bint may_be_image(self) noexcept nogil
    cdef Int since(self, Int place) noexcept nogil
    cdef Int select(self, (Int, Int) centres) noexcept nogil
    cdef inline bint is_broom(self, Int root) noexcept nogil
    cdef bint holds_only_leaves(self, Int root) noexcept nogil

    cdef Int canonical_root(self, Int centre, Int other) noexcept nogil
    @cython.locals(depth=Int, most=Int, place=Int, rest=Int, length=Int)
    cdef (Int, Int) find_centres(self) noexcept nogil
    cdef Int compare(self, Int a, Int b) noexcept nogil
    cdef Int least_rotation(self, Int root) noexcept nogil
