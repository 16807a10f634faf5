#include "huffman/package_merge.h"

#include <stdlib.h>

#include "huffman/uint128.h"

/* The weights of one level's packages, lightest first. There are fewer of them than of leaves. */
struct packages {
    size_t count;
    struct uint128 *weights;
};

unsigned package_merge_least_limit(uint32_t symbols)
{
    unsigned limit = 1;
    while (UINT64_C(1) << limit < symbols)
        limit++;
    return limit;
}

/*
 * Goes through a level's list, which is never stored, and pairs its items off as the packages of
 * the level above. Sets a bit in `is_package` for each item that is one.
 */
static void climb(const struct subtree *leaves, size_t leaf_count, struct packages own,
                  struct packages *above, uint8_t *is_package)
{
    size_t leaf = 0;
    size_t package = 0;
    struct uint128 previous = {0, 0};
    above->count = 0;
    for (size_t item = 0; item < leaf_count + own.count; item++) {
        const bool takes_package =
            package < own.count &&
            (leaf == leaf_count ||
             uint128_less(own.weights[package], uint128_from(leaves[leaf].weight)));
        const struct uint128 weight =
            takes_package ? own.weights[package++] : uint128_from(leaves[leaf++].weight);
        is_package[item / 8] |= (uint8_t)(takes_package << item % 8);
        if (item % 2 == 1)
            above->weights[above->count++] = uint128_add(previous, weight);
        previous = weight;
    }
}

/* Takes the first items of a level's list, and returns how many that takes from the list below. */
static size_t take(const struct subtree *leaves, const uint8_t *is_package, size_t taken,
                   uint16_t *lengths)
{
    size_t packages = 0;
    for (size_t item = 0; item < taken; item++)
        packages += is_package[item / 8] >> item % 8 & 1;
    for (size_t leaf = 0; leaf < taken - packages; leaf++)
        lengths[leaves[leaf].root]++;
    return 2 * packages;
}

bool package_merge(const struct subtree *leaves, size_t leaf_count, unsigned limit,
                   uint16_t *lengths)
{
    const size_t level_size = 2 * leaf_count / 8 + 1;
    uint8_t *const is_package = calloc(limit, level_size);
    struct uint128 *const weights = calloc(2 * leaf_count, sizeof *weights);
    const bool ok = is_package && weights;
    if (ok) {
        struct packages lists[2] = {{0, weights}, {0, weights + leaf_count}};
        for (unsigned level = limit; level-- > 0;)
            climb(leaves, leaf_count, lists[level % 2], &lists[(level + 1) % 2],
                  is_package + level * level_size);

        for (size_t leaf = 0; leaf < leaf_count; leaf++)
            lengths[leaves[leaf].root] = 0;
        size_t taken = 2 * leaf_count - 2;
        for (unsigned level = 0; level < limit; level++)
            taken = take(leaves, is_package + level * level_size, taken, lengths);
    }
    free(is_package);
    free(weights);
    return ok;
}
