/* What a drawing on standard output may assume. */
#ifndef PROCESS_TERMINAL_H
#define PROCESS_TERMINAL_H

#include <stdbool.h>

struct terminal {
    unsigned columns; /* from COLUMNS, else from the terminal, else 80 */
    bool utf8;
};

struct terminal terminal_describe(void);

#endif
