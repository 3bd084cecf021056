cimport cython

from combgen.stepper cimport Int, Stepper


cdef class ExtensionStepper(Stepper):
    cdef bytes barrier_bytes
    cdef const unsigned char* barriers
    cdef Int levels, stride, block
    cdef Int* order
    cdef Int* places
    cdef Int* tree
    cdef Int* homes
    cdef Int* p
    cdef Int* q
    cdef Int* t
    cdef Int* notes

    @cython.locals(i=Int, level=Int, later=Int, parity=Int)
    cdef void settle(self) noexcept nogil
    @cython.locals(count=Int)
    cdef inline Int passed(self, Int place) noexcept nogil
    cdef bint step(self) noexcept nogil
    cdef inline void two_moves(self) noexcept nogil
    @cython.locals(level=Int)
    cdef inline Int move(self) noexcept nogil
    cdef inline Int move_on(self, Int level) noexcept nogil
    cdef inline Int move_back(self, Int level) noexcept nogil
    cdef inline bint is_pinned(self, Int level) noexcept nogil
    cdef inline bint front_is_free(self, Int level) noexcept nogil
    cdef inline bint back_is_free(self, Int level) noexcept nogil
    cdef inline bint is_barred(self, Int i, Int j) noexcept nogil
    cdef inline Int shift_front(self, Int level, Int way) noexcept nogil
    cdef inline Int shift_back(self, Int level, Int way) noexcept nogil
    cdef inline Int turn(self, Int level) noexcept nogil
    cdef inline Int swap(self, Int i) noexcept nogil
    cdef inline bint is_at(self, Int end) noexcept nogil
    @cython.locals(back=Int, front=Int, key=Int, note=Int)
    cdef inline void sweep(self) noexcept nogil
