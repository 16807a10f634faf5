#include "numeric/choose/candidates.h"

#include "numeric/choose/estimate.h"

/* The width to try with such elements, or 0. `found` is the width that the data shows, or 0. */
static unsigned width_to_try(unsigned found, unsigned given, unsigned element_size)
{
    if (given == 0)
        return found;
    if (given % element_size != 0)
        return 0;
    return found > 0 && found % given == 0 ? found : given;
}

/*
 * Drops the candidates that are much rougher than the last, which must be the smoothest. Returns
 * how many are left.
 */
static size_t drop_rough(struct candidate *candidates, size_t count, size_t size)
{
    const uint32_t least = candidates[count - 1].alignment.roughness;
    const uint32_t margin = BIT + least / (size <= HASTY_SIZE ? 4 : 2);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (candidates[i].alignment.roughness <= least + margin)
            candidates[kept++] = candidates[i];
    return kept;
}

size_t candidates_find(struct candidate candidates[MAX_CANDIDATES], const uint8_t *bytes,
                       size_t size, unsigned given_width)
{
    struct periods periods;
    periods_measure(&periods, bytes, size);
    size_t count = 0;
    uint32_t least = UINT32_MAX;
    for (unsigned element = ELEMENT_MAX_SIZE; element > 0 && least > BIT / 8; element /= 2) {
        const unsigned found = periods_width(&periods, element);
        const unsigned width = width_to_try(found, given_width, element);
        if (width == 0 || !periods_suit(&periods, width, element))
            continue;
        const struct alignment alignment =
            alignment_find(bytes, size, element, width <= size / 4 ? width : element);
        /* Half an element reads about as smoothly as a whole one, so it must do clearly better. */
        if (alignment.roughness + BIT / 8 >= least)
            continue;
        least = alignment.roughness;
        candidates[count++] = (struct candidate){alignment, width};
        if (found > 0 && found < width && width % found == 0)
            candidates[count++] = (struct candidate){alignment, found};
    }
    assert(count > 0);
    return drop_rough(candidates, count, size);
}
