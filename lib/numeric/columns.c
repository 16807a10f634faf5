#include "numeric/columns.h"

#include <string.h>

#include "numeric/kernels/elements.h"
#include "numeric/kernels/records.h"

/* The elements of a piece, as whole records and the first few fields of one more. */
struct records {
    size_t count;
    unsigned more_fields;
    size_t end; /* of the whole records, in the plain data */
};

static struct records records_of(struct layout layout, size_t size)
{
    const size_t elements = (size - layout.head) / layout.element_size;
    const size_t count = elements / layout.columns;
    return (struct records){count, (unsigned)(elements % layout.columns),
                            layout.head + count * layout.columns * layout.element_size};
}

static void swap_columns(uint8_t *const *columns, struct layout layout, struct records records)
{
    for (unsigned i = 0; layout.is_big_endian && i < layout.columns; i++)
        elements_swap(columns[i], columns[i], records.count + (i < records.more_fields),
                      layout.element_size);
}

void columns_take(uint8_t **columns, struct layout layout, size_t size, struct arena *arena)
{
    const size_t longest = layout_column(layout, size, 0).count * layout.element_size;
    for (unsigned i = 0; i < layout.columns; i++)
        columns[i] = arena_take(arena, longest);
}

void columns_from_plain(uint8_t *const *columns, const uint8_t *plain, struct layout layout,
                        size_t size)
{
    const struct records records = records_of(layout, size);
    const unsigned element = layout.element_size;
    if (layout.columns == 1 && layout.is_big_endian) {
        elements_swap(columns[0], plain + layout.head, records.count, element);
        return;
    }
    columns_split(columns, plain + layout.head, records.count, layout.columns, element);
    for (size_t i = 0; i < records.more_fields; i++)
        memcpy(columns[i] + records.count * element, plain + records.end + i * element, element);
    swap_columns(columns, layout, records);
}

void columns_to_plain(uint8_t *plain, uint8_t *const *columns, struct layout layout, size_t size)
{
    const struct records records = records_of(layout, size);
    const unsigned element = layout.element_size;
    swap_columns(columns, layout, records);
    if (columns[0] == plain + layout.head)
        return;
    columns_join(plain + layout.head, (const uint8_t *const *)columns, records.count,
                 layout.columns, element);
    for (size_t i = 0; i < records.more_fields; i++)
        memcpy(plain + records.end + i * element, columns[i] + records.count * element, element);
}
