#include "common/tool.h"
#include "huffman/symbol.h"
#include "job/code_building.h"
#include "view/c_header.h"

static const struct tool tool = {
    .name = "huff-table",
    .usage =
        "usage: huff-table [OPTION...] [TABLE...]\n"
        "Print a canonical Huffman code for each frequency table.\n",
    .options = OPTIONS(OPT_COLUMNS, OPT_RECODE, OPT_MERGE, OPT_COMPLETE, OPT_MAX_LENGTH, OPT_FORMAT,
                       OPT_PREFIX, OPT_STATS, OPT_DOT, OPT_HELP, OPT_VERSION),
    .headings = {{OPT_COLUMNS, "Reading tables"},
                 {OPT_MERGE, "Shaping the code"},
                 {OPT_FORMAT, "Printing something else"}},
    .own_help = {{OPT_COLUMNS, "symbol, name, char, hex, octal, count, length or code"},
                 {OPT_COMPLETE, "add codewords, so that any input can be packed"}},
    .example = "echo 'ADD 40, SUB 20, MUL 5' | huff-table --format=c >opcodes.h",
};

static enum code_view view_of(const struct command *command)
{
    const enum option_id option = at_most_one_of(command, OPTIONS(OPT_FORMAT, OPT_STATS, OPT_DOT));
    if (option == OPT_STATS)
        return VIEW_STATS;
    if (option == OPT_DOT)
        return VIEW_DOT;
    static const struct {
        const char *name;
        enum code_view view;
    } formats[] = {
        {"table", VIEW_TABLE}, {"json", VIEW_JSON}, {"lengths", VIEW_LENGTHS}, {"c", VIEW_C}};
    const char *const name = option == OPT_FORMAT ? command->values[OPT_FORMAT] : "table";
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (strcmp(name, formats[i].name) == 0)
            return formats[i].view;
    usage_error("--format needs table, json, lengths or c, not '%s'", SHOWN(name));
}

static const char *prefix_of(const struct command *command, enum code_view view)
{
    const char *const prefix = command->values[OPT_PREFIX];
    if (!prefix)
        return "code";
    if (view != VIEW_C)
        usage_error("--prefix needs --format=c");
    if (!c_header_prefix_is_valid(prefix))
        usage_error(
            "--prefix needs a name for C, of a letter and then up to %d letters, digits or "
            "underscores, not '%s'",
            C_PREFIX_MAX_SIZE - 1, SHOWN(prefix));
    return prefix;
}

int main(int argc, char **argv)
{
    const struct command command = tool_start(&tool, argc, argv);
    excludes(&command, OPT_RECODE, OPTIONS(OPT_MERGE, OPT_MAX_LENGTH));
    const enum code_view view = view_of(&command);
    const uint64_t max_length = number_value(&command, OPT_MAX_LENGTH, 1, 0);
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
        .view = view,
        .prefix = prefix_of(&command, view),
    };
    struct error error;
    return tool_finish(build_codes(&request, tool_job(&command, NULL), &error), &error);
}
