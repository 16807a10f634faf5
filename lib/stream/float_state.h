/*
 * Keeping the library's floating-point arithmetic apart from its caller's. The vector kernels for
 * decimals round, so they would set the caller's flags, or spring a trap that it has unmasked. Only
 * they use floats in the library, so only their processors matter here. <fenv.h> could do the same,
 * but needs libm, and is slow enough to show in a short call.
 */
#ifndef STREAM_FLOAT_STATE_H
#define STREAM_FLOAT_STATE_H

#include "base/compiler.h"

#if HAVE_X86_KERNELS

struct float_state {
    uint32_t mxcsr;
};

/* Round to nearest, with all traps masked. */
#define DEFAULT_FLOAT_STATE ((struct float_state){0x1f80})

static inline struct float_state float_state_get(void)
{
    struct float_state state;
    __asm__ volatile("stmxcsr %0" : "=m"(state.mxcsr) : : "memory");
    return state;
}

static inline void float_state_set(struct float_state state)
{
    __asm__ volatile("ldmxcsr %0" : : "m"(state.mxcsr) : "memory");
}

#elif HAVE_VECTORS

struct float_state {
    uint64_t control, status;
};

#define DEFAULT_FLOAT_STATE ((struct float_state){0, 0})

static inline struct float_state float_state_get(void)
{
    struct float_state state;
    __asm__ volatile("mrs %0, fpcr; mrs %1, fpsr"
                     : "=r"(state.control), "=r"(state.status)
                     :
                     : "memory");
    return state;
}

static inline void float_state_set(struct float_state state)
{
    __asm__ volatile("msr fpcr, %0; msr fpsr, %1"
                     :
                     : "r"(state.control), "r"(state.status)
                     : "memory");
}

#else

struct float_state {
    char unused;
};

#define DEFAULT_FLOAT_STATE ((struct float_state){0})

static inline struct float_state float_state_get(void)
{
    return DEFAULT_FLOAT_STATE;
}

static inline void float_state_set(struct float_state state)
{
    (void)state;
}

#endif

/* Sets the default state, and returns the caller's, for float_state_set to put back. */
static inline struct float_state float_state_enter(void)
{
    const struct float_state callers = float_state_get();
    float_state_set(DEFAULT_FLOAT_STATE);
    return callers;
}

#endif
