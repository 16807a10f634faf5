/* Whether calls that only Linux has may be used. It must be included before any system header. */
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#if defined(__linux__) && !defined(HUFF_PORTABLE)
#define ON_LINUX 1
#undef _GNU_SOURCE
#define _GNU_SOURCE
#else
#define ON_LINUX 0
#endif

#endif
