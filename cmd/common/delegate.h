/* Handing a command line on to other tools. Functions here end the process if they fail. */
#ifndef COMMON_DELEGATE_H
#define COMMON_DELEGATE_H

#include "common/options.h"
#include "process/pipeline.h"

/*
 * Finds a tool, near the program that was started as `self`, and gives it the listed options that
 * the command has, and the command's operands. The stage's arguments are to be freed.
 */
void delegate(struct stage *stage, const char *self, const char *tool,
              const struct command *command, const enum option_id *options);

#endif
