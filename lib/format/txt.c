#include "format/txt.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "format/member.h"

enum { COMPONENT_MAX_SIZE = 255 };

size_t txt_name_size(const char *text, size_t size)
{
    static const char suffix[] = ".txt";
    const size_t length = sizeof suffix - 1;
    for (size_t end = length; end <= size; end++)
        if (memcmp(text + end - length, suffix, length) == 0)
            return end;
    return 0;
}

static bool could_be_path(const char *text, size_t size)
{
    size_t component = 0;
    for (size_t i = 0; i < size; i++) {
        component = text[i] == '/' ? 0 : component + 1;
        if (text[i] == '\0' || component > COMPONENT_MAX_SIZE)
            return false;
    }
    return size <= NAME_MAX_SIZE;
}

/* As in a.txt.gz, a.txt.2, a.txt-20261221, a.txt_old, a.txt~, #a.txt# and a.txt,v. */
static bool is_usual_suffix(const char *text, size_t size)
{
    enum { LONGEST_PART = 16 };
    size -= size > 0 && strchr("~#", text[size - 1]);
    size_t part = LONGEST_PART;
    for (size_t i = 0; i < size; i++) {
        if (strchr("._-,", text[i]) && part > 0)
            part = 0;
        else if (!isalnum((uint8_t)text[i]) || ++part > LONGEST_PART)
            return false;
    }
    return part > 0;
}

/* A real name may have any byte in it, but hardly a final newline, or a control after its dot. */
static bool seems_to_hold_content(const char *text, size_t size)
{
    if (!could_be_path(text, size) || (size > 1 && text[size - 1] == '\n'))
        return true;
    bool is_past_dot = false;
    for (size_t i = 0; i < size; i++) {
        if (is_past_dot && iscntrl((uint8_t)text[i]))
            return true;
        is_past_dot = text[i] != '/' && (is_past_dot || text[i] == '.');
    }
    return false;
}

enum txt_likeness txt_likeness(const char *text, size_t size)
{
    const size_t name_size = txt_name_size(text, size);
    if (name_size == 0)
        return seems_to_hold_content(text, size) ? TXT_WITHOUT_SUFFIX : TXT_UNLIKE;
    if (!could_be_path(text, size))
        return name_size <= COMPONENT_MAX_SIZE ? TXT_CERTAIN : TXT_UNLIKE;
    /* It may be a directory that is called a.txt. */
    const char *const rest = text + name_size;
    const char *const slash = memchr(rest, '/', size - name_size);
    if (!is_usual_suffix(rest, slash ? (size_t)(slash - rest) : size - name_size))
        return TXT_POSSIBLE;
    for (size_t i = name_size; i < size; i++)
        if (isspace((uint8_t)text[i]))
            return TXT_POSSIBLE;
    return TXT_UNLIKE;
}
