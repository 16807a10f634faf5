#include "process/terminal.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/decimal.h"

enum { USUAL_COLUMNS = 80, MOST_COLUMNS = 4096 };

static unsigned columns(void)
{
    const char *const text = getenv("COLUMNS");
    uint64_t asked = 0;
    if (text && decimal_read(text, &asked) && asked > 0 && asked <= MOST_COLUMNS)
        return (unsigned)asked;
#ifdef TIOCGWINSZ
    /* Under `| less` or `| head`, standard error still knows the width. */
    struct winsize size;
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++)
        if (ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
            return size.ws_col;
#endif
    return USUAL_COLUMNS;
}

struct terminal terminal_describe(void)
{
    const bool utf8 = setlocale(LC_CTYPE, "") && strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    setlocale(LC_CTYPE, "C");
    return (struct terminal){columns(), utf8};
}
