#include "common/tool.h"
#include "huffman/symbol.h"
#include "job/code_building.h"

static const struct tool tool = {
    .name = "huff-table",
    .usage =
        "usage: huff-table [OPTION...] [TABLE...]\n"
        "Print a canonical Huffman code for each frequency table.\n",
    .options = OPTIONS(OPT_COLUMNS, OPT_RECODE, OPT_MERGE, OPT_COMPLETE, OPT_MAX_LENGTH, OPT_STATS,
                       OPT_DOT, OPT_HELP, OPT_VERSION),
    .headings = {{OPT_COLUMNS, "Reading tables"},
                 {OPT_MERGE, "Shaping the code"},
                 {OPT_STATS, "Printing something else"}},
    .example = "huff-freq *.log | huff-table --merge --complete >logs.table",
};

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    excludes(&command, OPT_RECODE, OPTIONS(OPT_MERGE, OPT_MAX_LENGTH, OPT_STATS));
    const enum option_id view = at_most_one_of(&command, OPTIONS(OPT_STATS, OPT_DOT));
    const uint64_t max_length = number_value(&command, OPT_MAX_LENGTH, 1, CODE_MAX_LENGTH);
    struct columns columns;
    const char *const list = command.values[OPT_COLUMNS];
    if (list && !columns_parse(&columns, list))
        usage_error("--columns needs a list of " COLUMN_NAMES ", with commas between, not '%s'",
                    SHOWN(list));
    const struct code_request request = {
        .columns = list ? &columns : NULL,
        .paths = command.operand_count > 0 ? command.operands : &(const char *){"-"},
        .path_count = MAX(command.operand_count, 1),
        .recode = given(&command, OPT_RECODE),
        .merge = given(&command, OPT_MERGE),
        .complete = given(&command, OPT_COMPLETE),
        .max_length = (unsigned)MIN(max_length, CODE_MAX_LENGTH),
        .view = view == OPT_STATS ? VIEW_STATS
                : view == OPT_DOT ? VIEW_DOT
                                  : VIEW_TABLE,
    };
    struct error error;
    return tool_finish(build_codes(&request, tool_job(&command, NULL), &error), &error);
}
