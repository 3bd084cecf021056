"""A compiled `Stepper` as a pruner drives it. Only this part of the cursor knows its layout."""

cimport cython

from combgen._cursor.pruning.pruner cimport Rule
from combgen.stepper cimport Stepper


@cython.final
cdef class StepperRule(Rule):
    cdef Stepper stepper

    def __init__(self, Stepper stepper not None):
        self.stepper, self.state = stepper, stepper.state

    cdef int rest_on(self, tuple obj) except -1:
        return self.stepper._rest_on(obj)

    cdef void settle(self) noexcept nogil:
        self.stepper.settle()

    cdef bint end_run(self, Py_ssize_t position) noexcept nogil:
        return self.stepper.end_run(position)

    cdef bint step(self, void *cells, Py_ssize_t at, int size) noexcept nogil:
        self.stepper._out, self.stepper._size = <char *>cells + at * size, size
        self.stepper.made, self.stepper.room = 0, 1
        self.stepper.step()
        self.stepper.room = 0
        return self.stepper.made


def rule_of(walker):
    """Return a walker as a rule, if it is a `Stepper`."""
    return StepperRule(walker) if isinstance(walker, Stepper) else None
