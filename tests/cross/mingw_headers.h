/* Lets clang-cl read MinGW's headers, which turn off attributes for any compiler but GCC. */
#pragma clang system_header
#define _UCRT
#define __CRT__NO_INLINE
#include <_mingw.h>
#undef __attribute__
#undef __MINGW_ATTRIB_DEPRECATED
#define __MINGW_ATTRIB_DEPRECATED
#undef __MINGW_ATTRIB_NORETURN
#define __MINGW_ATTRIB_NORETURN

/* intrin.h wants no more of setjmp.h, whose macros clash with it. */
#define _INC_SETJMP
typedef char jmp_buf[1];

/* Code with floats refers to this, which Microsoft's library defines. */
__declspec(selectany) int _fltused = 0;
