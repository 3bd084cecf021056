cimport cython

ctypedef long long Int

ctypedef fused _Signed:
    signed char
    short
    int
    long long


cdef class Stepper:
    cdef Int* state
    cdef Int width, made, room
    cdef bint backward

    cdef object _code
    cdef list _arrays
    cdef tuple _shape, _far_end, _closing
    cdef char* _out
    cdef Int _alphabet, _arity, _least_size, _size
    cdef bint _busy, _ended, _halted, _overran

    cdef void settle(self) noexcept nogil
    cdef bint step(self) noexcept nogil

    cdef Int* ints(self, Int count) except NULL
    @cython.locals(i=Int, smaller=Int)
    cdef void count_smaller(self, Int* out, Int* scratch) noexcept nogil
    cdef void emit(self, Int a, Int b=*, Int c=*) noexcept nogil
    cdef void emit_run(
        self, Int count, Int a, Int da, Int b=*, Int db=*, Int c=*, Int dc=*
    ) noexcept nogil
    cdef void emit_slice(self, Int* changes, Int start, Int stop) noexcept nogil
    cdef void repeat(self, Int distance, Int count) noexcept nogil
    cdef void halt(self) noexcept nogil

    @cython.locals(entry=Int, i=Int)
    cdef int _rest_on(self, tuple obj) except -1
    cdef int check_idle(self) except -1
    cdef void shift(self, Int count, Int amount, Int modulus=*) noexcept nogil
    @cython.locals(lap=Int, wrapped=Int)
    cdef int _walk(self) except -1
    cdef void _steps(self) noexcept nogil
    cdef int _wrap(self) except -1
    cdef inline Int _claim(self, Int count) noexcept nogil

    # Compiled plugins know each method by its place in this list, so none may move.
    cdef bint end_run(self, Int position) noexcept nogil


cdef class RankedStepper(Stepper):
    pass


cdef int _check_out(Stepper walker, view) except -1
cdef void _add_to(char* out, Int size, Int start, Int stop, Int amount, Int modulus) noexcept nogil
cdef void _add_to_ints(_Signed* out, Int start, Int stop, Int amount, Int modulus) noexcept nogil
cdef void _put(char* out, Int size, Int i, Int value) noexcept nogil
cdef void _put_slice(
    char* out, Int size, Int at, Int arity, Int* changes, Int start, Int stop
) noexcept nogil
cdef void _put_run(
    char* out, Int size, Int at, Int count, Int arity,
    Int a, Int da, Int b, Int db, Int c, Int dc,
) noexcept nogil
