# As many floats as one vector register holds. + - * work lane by lane, so the width changes no result.
# uncompiled.py has the same functions in Python.

cdef extern from *:
    """
    #ifdef __GNUC__
    #if defined(__AVX512F__)
    #define EFI_WIDTH 16
    #elif defined(__AVX2__)
    #define EFI_WIDTH 8
    #else
    #define EFI_WIDTH 4
    #endif
    typedef float efi_lanes __attribute__((vector_size(4 * EFI_WIDTH), aligned(4), may_alias));
    typedef unsigned efi_words __attribute__((vector_size(4 * EFI_WIDTH), aligned(4), may_alias));
    typedef int efi_mask __attribute__((vector_size(4 * EFI_WIDTH), aligned(4), may_alias));
    #define EFI_CHOOSE(test, a, b) (efi_lanes) (((test) & (efi_mask) a) | (~(test) & (efi_mask) b))
    #define efi_prefetch(array, at) __builtin_prefetch((array) + (at))
    #define EFI_AS_LANES(words) (efi_lanes) (words)
    #if EFI_WIDTH == 4
    #define EFI_EACH(f) {f(0), f(1), f(2), f(3)}
    #elif EFI_WIDTH == 8
    #define EFI_EACH(f) {f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7)}
    #else
    #define EFI_EACH(f) {f(0), f(1), f(2), f(3), f(4), f(5), f(6), f(7), \\
                         f(8), f(9), f(10), f(11), f(12), f(13), f(14), f(15)}
    #endif
    #else
    #define EFI_WIDTH 1
    #define efi_prefetch(array, at)
    typedef float efi_lanes;
    typedef unsigned efi_words;
    static float EFI_AS_LANES(unsigned word) { float number; memcpy(&number, &word, 4); return number; }
    #define EFI_CHOOSE(test, a, b) ((test) ? a : b)
    #define EFI_EACH(f) f(0)
    #endif

    #define efi_load(array, at) (*(const efi_lanes *) ((array) + (at)))
    #define efi_store(array, at, lanes) (*(efi_lanes *) ((array) + (at)) = (lanes))
    #define efi_firsts(pairs, at) EFI_AS_LANES(*(const efi_words *) ((pairs) + (at)) & 0xffff0000u)
    #define efi_seconds(pairs, at) EFI_AS_LANES(*(const efi_words *) ((pairs) + (at)) << 16)
    #define EFI_SAME(lane) number
    #define EFI_INDEXED(lane) array[index[at + lane]]
    static inline efi_lanes efi_spread(float number) { efi_lanes all = EFI_EACH(EFI_SAME); return all; }
    static inline efi_lanes efi_gather(const float *array, const int *index, Py_ssize_t at) {
        efi_lanes all = EFI_EACH(EFI_INDEXED);
        return all;
    }
    static inline efi_lanes efi_lesser(efi_lanes a, efi_lanes b) { return EFI_CHOOSE(b < a, b, a); }
    static inline efi_lanes efi_greater(efi_lanes a, efi_lanes b) { return EFI_CHOOSE(b > a, b, a); }
    """
    ctypedef float Lanes "efi_lanes"
    const int WIDTH "EFI_WIDTH"
    Lanes load "efi_load" (const float *array, Py_ssize_t at) noexcept nogil
    void store "efi_store" (float *array, Py_ssize_t at, Lanes lanes) noexcept nogil
    Lanes firsts "efi_firsts" (const int *pairs, Py_ssize_t at) noexcept nogil
    Lanes seconds "efi_seconds" (const int *pairs, Py_ssize_t at) noexcept nogil
    void prefetch "efi_prefetch" (const float *array, Py_ssize_t at) noexcept nogil
    Lanes spread "efi_spread" (float number) noexcept nogil
    Lanes gather "efi_gather" (const float *array, const int *index, Py_ssize_t at) noexcept nogil
    Lanes lesser "efi_lesser" (Lanes a, Lanes b) noexcept nogil
    Lanes greater "efi_greater" (Lanes a, Lanes b) noexcept nogil
