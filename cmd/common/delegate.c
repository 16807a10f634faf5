#include "common/delegate.h"

#include <stdlib.h>

#include "common/tool.h"
#include "process/locate.h"

void delegate(struct stage *stage, const char *self, const char *tool,
              const struct command *command, const enum option_id *options)
{
    struct error error;
    if (!locate_program(stage->path, tool, self, &error))
        exit(tool_finish(false, &error));
    const char **next = calloc((size_t)2 * OPT_COUNT + command->operand_count + 3, sizeof *next);
    if (!next || setenv(PARENT_VARIABLE, "archiver", true) != 0)
        exit(tool_finish(fail_memory(&error), &error));

    stage->pid = 0;
    stage->arguments = next;
    *next++ = tool;
    for (; *options; options++) {
        if (given(command, *options))
            *next++ = option_specs[*options].name;
        if (given(command, *options) && option_specs[*options].value_name)
            *next++ = command->values[*options];
    }
    *next++ = "--";
    for (size_t i = 0; i < command->operand_count; i++)
        *next++ = command->operands[i];
}
