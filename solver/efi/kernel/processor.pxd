cdef extern from *:
    """
    #if defined(__GNUC__) && defined(__x86_64__)
    #define efi_has_avx2() __builtin_cpu_supports("avx2")
    #define efi_has_avx512() __builtin_cpu_supports("avx512f")
    #else
    #define efi_has_avx2() 0
    #define efi_has_avx512() 0
    #endif
    """
    bint has_avx2 "efi_has_avx2" ()
    bint has_avx512 "efi_has_avx512" ()
