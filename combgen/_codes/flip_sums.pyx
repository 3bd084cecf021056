# cython: cdivision=True, boundscheck=False, wraparound=False
"""The fingerprint of a walk by bit flips, in one loop. Without a compiler, NumPy does the job."""

from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t

cdef enum:
    PRIME = 0x7FFFFFFF


cdef inline uint64_t fold(uint64_t x) noexcept nogil:
    """Shorten a number and keep its residue: 2**31 is 1 modulo the prime."""
    return (x & PRIME) + (x >> 31)


def sum_of_flips(start, int width, weights, const int8_t[::1] flips, const uint32_t[:, ::1] tables):
    """Return the sum that `Speedups.fingerprint` describes and the last key, or None at a fault.

    `start` is a packed bitstring, and `weights` are the numbers of ones that are allowed.
    """
    if not (0 <= width < 63 and 0 <= start and start.bit_length() <= width):
        raise ValueError(f"{start} is no key of {width} bits")
    if tables.shape[0] != 3 or not 0 < tables.shape[1] <= 1 << 21:
        raise ValueError("there must be three tables, of 1 to 2**21 residues each")
    cdef uint64_t[256] masks  # the bit that each byte flips: none, if it is no position
    cdef uint8_t[64] allowed
    cdef Py_ssize_t i
    for i in range(256):
        masks[i] = <uint64_t>1 << (width - 1 - i) if i < width else 0
    for i in range(64):
        allowed[i] = i in weights

    cdef const uint32_t* low = &tables[0, 0]
    cdef const uint32_t* middle = &tables[1, 0]
    cdef const uint32_t* high = &tables[2, 0]
    cdef uint64_t key = start, field = tables.shape[1] - 1, total = 0, mask, upper, product
    cdef int64_t weight = start.bit_count()
    cdef int shift = (<object>field).bit_length()
    cdef bint legal = True
    with nogil:
        for i in range(flips.shape[0]):
            mask = masks[<uint8_t>flips[i]]
            key ^= mask
            weight += 2 * ((key & mask) != 0) - 1
            if not (mask and allowed[weight]):
                legal = False
                break
            upper = key >> shift
            product = fold(<uint64_t>low[key & field] * middle[upper & field])
            total = fold(total + product * high[upper >> shift & field])
    return (total % PRIME, key) if legal else None
