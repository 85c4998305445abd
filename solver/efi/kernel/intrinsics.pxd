# Operations of a few machine instructions, inlined into every kernel. uncompiled.py has the same functions in Python.

from libc.string cimport memcpy


cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static int efi_lowest_bit(unsigned long long w) { unsigned long b; _BitScanForward64(&b, w); return b; }
    static int efi_highest_bit(unsigned long long w) { unsigned long b; _BitScanReverse64(&b, w); return b; }
    #else
    #define efi_lowest_bit(w) __builtin_ctzll(w)
    #define efi_highest_bit(w) (63 ^ __builtin_clzll(w))
    #endif
    """
    int lowest_bit "efi_lowest_bit" (unsigned long long word) noexcept nogil
    int highest_bit "efi_highest_bit" (unsigned long long word) noexcept nogil


cdef enum:
    LANES = 16  # floats in a cache line, and in the widest vector register
    PIECES_AHEAD = 48  # how far a product reads ahead, to cover the delay of main memory


cdef inline void set_bit(unsigned long long *words, unsigned int k) noexcept nogil:
    words[k >> 6] |= 1ULL << (k & 63)


cdef inline unsigned long long bits_above(unsigned long long word, int bit) noexcept nogil:
    return word & (~1ULL << bit)


cdef inline unsigned long long bits_below(unsigned long long word, int bit) noexcept nogil:
    return word & ((1ULL << bit) - 1)


cdef inline double merit_of(double amount, double weight, double tolerance) noexcept nogil:
    # Without a branch, which would be mispredicted half the time.
    return (amount > tolerance) * min(amount * amount, 1e200) / weight


cdef inline double kept_if(bint keep, double number) noexcept nogil:
    # The number or zero, by masking its bits: compilers turn the plain conditional into a branch.
    cdef unsigned long long bits
    memcpy(&bits, &number, 8)
    bits &= -<unsigned long long> keep
    memcpy(&number, &bits, 8)
    return number


cdef inline int exponent_of(double number) noexcept nogil:
    # floor(log2 |number|) of a normal number.
    cdef unsigned long long bits
    memcpy(&bits, &number, 8)
    return <int> ((bits >> 52) & 2047) - 1023


cdef inline int pair_of(float first, float second) noexcept nogil:
    # Two numbers in one word, each rounded to its first eight bits (bfloat16).
    cdef unsigned int high, low
    memcpy(&high, &first, 4)
    memcpy(&low, &second, 4)
    return <int> ((high + 0x8000U) & 0xffff0000U | (low + 0x8000U) >> 16)


cdef inline float first_of(int pair) noexcept nogil:
    cdef unsigned int bits = <unsigned int> pair & 0xffff0000U
    cdef float number
    memcpy(&number, &bits, 4)
    return number


cdef inline float second_of(int pair) noexcept nogil:
    return first_of(<int> (<unsigned int> pair << 16))
