#include "process/signals.h"

#include "property/properties.h"
#include "property/samples.h"

static bool term_is_blocked(void)
{
    sigset_t mask;
    REQUIRE(pthread_sigmask(SIG_BLOCK, NULL, &mask) == 0);
    return sigismember(&mask, SIGTERM);
}

void signal_holds_nest(void)
{
    const bool was_blocked = term_is_blocked();
    for (unsigned depth = 1; depth <= 4; depth++) {
        for (unsigned i = 0; i < depth; i++)
            signals_hold();
        for (unsigned i = 0; i < depth; i++) {
            REQUIRE(term_is_blocked());
            signals_release();
        }
        REQUIRE(term_is_blocked() == was_blocked);
    }
}
