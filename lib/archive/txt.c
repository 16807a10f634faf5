#include "archive/txt.h"

#include <stdbool.h>
#include <string.h>

#include "archive/member.h"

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

enum txt_likeness txt_likeness(const char *text, size_t size)
{
    const size_t name_size = txt_name_size(text, size);
    if (name_size == 0)
        return TXT_UNLIKE;
    if (!could_be_path(text, size))
        return name_size <= COMPONENT_MAX_SIZE ? TXT_CERTAIN : TXT_UNLIKE;
    for (size_t i = name_size; i < size; i++)
        if (strchr(" \t\n\v\f\r", text[i]))
            return TXT_POSSIBLE;
    return TXT_UNLIKE;
}
