/*
 * The bytes are replaced by their ranks in the tree, and then go down it together. Each fork writes
 * a bitmap of which bytes go right. Those wait in a spare buffer, while the bytes that go left
 * close up in place. Each table writes its bytes as indexes. A bitmap or a list of indexes is a
 * string in its turn, which is usually stored, but may get a tree of its own.
 */
#include "numeric/write/string.h"

#include "codec/bits/word.h"
#include "numeric/choose/estimate.h"
#include "numeric/kernels/elements.h"
#include "numeric/kernels/forks.h"
#include "numeric/kernels/tables.h"

/* A column's planes can hold twice its bytes, and must together stay within the format's limit. */
enum { MOST_BYTES_PER_BYTE = STRING_BYTES_PER_BYTE / 2 };

struct string_output {
    uint8_t *next;
    size_t string_bytes; /* the sizes of all the strings so far */
};

/* What stays the same on the way down one tree. */
struct descent {
    struct string_output *output;
    const struct string_tree *tree;
    struct arena arena;
};

static void write_string(struct string_output *output, struct plane plane, unsigned depth,
                         struct arena arena);

static void write_kind(struct string_output *output, unsigned kind, size_t size)
{
    *output->next++ = (uint8_t)kind;
    output->string_bytes += size;
}

static void write_bytes(struct string_output *output, const uint8_t *bytes, size_t size)
{
    memcpy(output->next, bytes, size);
    output->next += size;
}

/*
 * Whether a bitmap or a list of indexes is worth a census. Bits that are lopsided, or come in runs,
 * make many uniform bytes, which are all zeros or all ones. This counts them in a few words. It
 * asks for nearly all bytes to be uniform, or else for one in eight and enough to pay for a tree.
 */
static bool seems_to_pack(const uint8_t *bytes, size_t size)
{
    enum { MOST_WORDS = 32, WORTH_A_TREE = 128 };
    const uint64_t each_byte = UINT64_MAX / 255, low_bits = each_byte * 127;
    const size_t words = MIN(size / 32, MOST_WORDS);
    if (words == 0)
        return false;
    size_t uniform = 8 * words;
    for (size_t i = 0; i < words; i++) {
        const uint64_t word = word_load(bytes + sample_point(i, (size - 8) / words));
        const uint64_t changes = (word ^ word >> 1) & low_bits;
        uniform -= (size_t)(((changes + low_bits) >> 7 & each_byte) * each_byte >> 56);
    }
    return uniform >= 7 * words || (uniform >= words && size * uniform / 8 / words >= WORTH_A_TREE);
}

/*
 * Finishes a bitmap or a table's indexes. They have been put just after the place for their kind,
 * so they are in place if they are to be stored. Coding them again takes time in both directions,
 * so it must save a good share of them.
 */
static void finish_bits(struct string_output *output, size_t size, unsigned depth,
                        struct arena arena)
{
    if (seems_to_pack(output->next + 1, size)) {
        const uint8_t *const bits = memcpy(arena_take(&arena, size), output->next + 1, size);
        write_string(output, (struct plane){bits, size, size / 12 + 16, NULL}, depth, arena);
    } else {
        write_kind(output, STRING_STORED, size);
        output->next += size;
    }
}

/* Writes the string for the bytes that reach that node. Their ranks are used up. */
static void write_node(const struct descent *descent, const struct string_node *node,
                       uint8_t *ranks, size_t size, uint8_t *spare, unsigned depth)
{
    struct string_output *const output = descent->output;
    const struct string_tree *const tree = descent->tree;
    if (size == 0)
        return;
    write_kind(output, node->kind, size);
    if (node->kind == STRING_STORED) {
        table_translate(output->next, ranks, size, tree->values);
        output->next += size;
    } else if (node->kind == STRING_FORK) {
        const struct string_node *const right = &tree->nodes[node->right];
        const size_t rights =
            fork_split(output->next + 1, ranks, size, right->first_rank, spare, node[1].kind != 0);
        finish_bits(output, packed_size(size, 1), depth + 1, descent->arena);
        write_node(descent, node + 1, ranks, size - rights, spare + rights, depth + 1);
        write_node(descent, right, spare, rights, ranks, depth + 1);
    } else {
        write_bytes(output, tree->values + node->first_rank, (size_t)1 << node->kind);
        if (node->kind == 0)
            return;
        table_pack(output->next + 1, ranks, size, node->kind, node->first_rank);
        finish_bits(output, packed_size(size, node->kind), depth + 1, descent->arena);
    }
}

/* False if the result is not worth keeping, or would break one of the format's limits. */
static bool write_coded(struct string_output *output, struct plane plane, unsigned depth,
                        struct arena arena)
{
    const struct string_output before = *output;
    const size_t size = plane.size;
    struct string_tree tree;
    if (!tree_build(&tree, plane) || depth + tree.height - 1 > STRING_MAX_DEPTH)
        return false;
    uint8_t *const ranks = arena_take(&arena, size), *const spare = arena_take(&arena, size);
    table_translate(ranks, plane.bytes, size, tree.ranks);
    write_node(&(struct descent){output, &tree, arena}, tree.nodes, ranks, size, spare, depth);
    if ((size_t)(output->next - before.next) + plane.least_saving / 2 <= size &&
        output->string_bytes - before.string_bytes <= MOST_BYTES_PER_BYTE * size)
        return true;
    *output = before;
    return false;
}

static void write_string(struct string_output *output, struct plane plane, unsigned depth,
                         struct arena arena)
{
    const bool may_gain = plane.size >= TREE_LEAST_SIZE && plane.least_saving < plane.size;
    if (memcmp(plane.bytes, plane.bytes + 1, plane.size - 1) == 0) { /* a table of one value */
        write_kind(output, 0, plane.size);
        write_bytes(output, plane.bytes, 1);
    } else if (!may_gain || !write_coded(output, plane, depth, arena)) {
        write_kind(output, STRING_STORED, plane.size);
        bytes_copy(output->next, plane.bytes, plane.size);
        output->next += plane.size;
    }
}

uint8_t *string_write(uint8_t *to, struct plane plane, struct arena arena)
{
    struct string_output output = {0};
    output.next = to;
    if (plane.size > 0)
        write_string(&output, plane, 1, arena);
    return output.next;
}
