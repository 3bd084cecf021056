"""A parallel region of Numba's, whose first error stops its threads and reaches its caller."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

import functools
import os
import queue
import threading

# A thread's share of the iterations, and the threading layer's `numba_parallel_for`.
ctypedef void (*Share)(void *args, void *shape, void *steps, void *data) noexcept nogil
ctypedef void (*Deal)(void *, void *, void *, void *, void *, size_t, size_t, size_t) noexcept nogil

cdef extern from "Python.h":
    void *raise_if_set "PyErr_Occurred"() except *  # Cython raises what it finds

cdef object this_thread = threading.local()  # `region` is the one it is working for


class Stopped(BaseException):
    """Ends a thread's share after another's error. No user sees it."""


@cython.final
cdef class Region:
    cdef size_t deal, share, args, shape, steps, dimensions, arguments, threads
    cdef Region outer
    cdef object error, running

    def __init__(self, *words):
        self.deal, self.share, self.args, self.shape, self.steps = words[:5]
        self.dimensions, self.arguments, self.threads = words[5:]
        self.outer = getattr(this_thread, "region", None)
        self.running = threading.Lock()
        self.running.acquire()

    cdef void run(self) noexcept:
        with nogil:
            (<Deal>self.deal)(
                <void *>work, <void *>self.args, <void *>self.shape, <void *>self.steps,
                <void *>self, self.dimensions, self.arguments, self.threads,
            )
        self.running.release()

    cdef void wait(self) noexcept:
        """Answer signals until the region has ended: it uses the caller's stack till then."""
        while True:
            try:
                if self.running.acquire(True, 0.05):  # not every signal wakes a lock
                    return
                PyErr_CheckSignals()
            except BaseException as error:
                self.error = error


def run(*words):
    """Run a region, given `numba_parallel_for` and its arguments but `data`, all as integers."""
    cdef Region region = Region(*words)
    # Only the main thread gets signals, and it would be deaf while it waited for the others.
    waiting = region_thread() if threading.get_ident() == threading.main_thread().ident else None
    if waiting is None:
        region.run()
    else:
        waiting.put(region)
        region.wait()
    if region.error is not None:
        try:
            raise region.error
        finally:
            region.error = None


def check():
    """Raise Stopped if this thread works for a region that has failed."""
    cdef Region region = getattr(this_thread, "region", None)
    while region is not None:
        if region.error is not None:
            raise Stopped
        region = region.outer


cdef void work(void *args, void *shape, void *steps, void *data) noexcept with gil:
    # The thread has a Python state throughout, or an exception would vanish as it was set.
    cdef Region region = <Region>data
    before, this_thread.region = getattr(this_thread, "region", None), region
    try:
        check()
        with nogil:
            (<Share>region.share)(args, shape, steps, NULL)
        raise_if_set()
    except BaseException as error:
        if region.error is None:
            region.error = error
    this_thread.region = before


@functools.cache
def region_thread():
    """Return the queue of a thread that runs the main thread's regions, if one can start."""
    waiting = queue.SimpleQueue()
    try:
        threading.Thread(target=serve, args=[waiting], name="combgen prange", daemon=True).start()
    except RuntimeError:  # as when Python is exiting
        return None
    return waiting


def serve(waiting):
    while True:
        (<Region>waiting.get()).run()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=region_thread.cache_clear)
