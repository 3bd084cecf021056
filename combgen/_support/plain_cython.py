"""What a compiled source asks of `cython`, for when it runs as plain Python.

Such a source imports it in this form, which Cython drops when it compiles:

    try:
        import cython
    except ImportError:
        from combgen._support import plain_cython as cython
"""

from contextlib import nullcontext

compiled = False
gil = nogil = nullcontext()
