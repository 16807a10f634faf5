#include "numeric/header.h"

#include "codec/bits/word.h"
#include "numeric/read/version1.h"

enum { VERSION_AT = 6, LENGTH_AT = 7, SIZE_AT = 11 };
enum { ELEMENT_SIZE_AT = 23, ORDER_AT, COLUMNS_AT, HEAD_AT };

/* No member's header starts with nine ones, in any bit order. */
static const uint8_t magic[NUMERIC_MAGIC_SIZE] = {0xff, 0xff, 'H', 'U', 'F', 'N'};

bool numeric_has_magic(const uint8_t *bytes, size_t size)
{
    return size >= sizeof magic && memcmp(bytes, magic, sizeof magic) == 0;
}

unsigned numeric_least_version(struct layout layout)
{
    const unsigned width = layout.element_size * layout.columns;
    return width <= OLD_MAX_WIDTH && layout.head <= OLD_HEAD_MAX_SIZE ? 2 : 3;
}

void numeric_header_write(uint8_t to[NUMERIC_HEADER_SIZE], const struct numeric_header *header)
{
    memcpy(to, magic, sizeof magic);
    to[VERSION_AT] = (uint8_t)header->version;
    number_store(to + LENGTH_AT, header->length, 4);
    number_store(to + SIZE_AT, header->size, 4);
    number_store(to + NUMERIC_PLACE_AT, header->place, 8);
    to[ELEMENT_SIZE_AT] = (uint8_t)header->layout.element_size;
    to[ORDER_AT] = header->layout.is_big_endian;
    to[COLUMNS_AT] = (uint8_t)header->layout.columns;
    to[HEAD_AT] = (uint8_t)header->layout.head;
}

static bool check_fields(struct header_part part, unsigned version)
{
    /* Only 1, 2, 4 and 8 are valid. A message names the one of these that was probably meant. */
    const unsigned element = 1U << MIN(bit_length(field_load(part, ELEMENT_SIZE_AT, 1) / 2), 3);
    const unsigned max_width = version >= 3 ? NUMERIC_MAX_WIDTH : OLD_MAX_WIDTH;
    const uint64_t max_head = version >= 3 ? HEAD_MAX_SIZE : OLD_HEAD_MAX_SIZE;
    const uint64_t size = field_load(part, SIZE_AT, 4);
    return field_check(part, LENGTH_AT, 4, "the length", NUMERIC_HEADER_SIZE, NUMERIC_MAX_LENGTH) &&
           field_check(part, SIZE_AT, 4, "the size", 0, NUMERIC_MAX_SIZE) &&
           field_check(part, ELEMENT_SIZE_AT, 1, "the size of an element", element, element) &&
           field_check(part, ORDER_AT, 1, "the byte order", 0, 1) &&
           field_check(part, COLUMNS_AT, 1, "the number of columns", 1, max_width / element) &&
           field_check(part, HEAD_AT, 1, "the size of the head", 0, MIN(size, max_head));
}

static void load_fields(struct numeric_header *header, const uint8_t bytes[NUMERIC_HEADER_SIZE])
{
    header->length = (size_t)number_load(bytes + LENGTH_AT, 4);
    header->size = (size_t)number_load(bytes + SIZE_AT, 4);
    header->place = number_load(bytes + NUMERIC_PLACE_AT, 8);
    header->layout =
        (struct layout){bytes[ELEMENT_SIZE_AT], bytes[ORDER_AT], bytes[COLUMNS_AT], bytes[HEAD_AT]};
}

bool numeric_header_read(struct numeric_header *header, const uint8_t *bytes, size_t size,
                         struct numeric_fault *fault)
{
    *header = (struct numeric_header){.length = VERSION_AT + 1};
    if (size < header->length)
        return true;
    header->version = bytes[VERSION_AT];
    if (!fault_check(fault, VERSION_AT, "the version, which may be a later one", header->version, 1,
                     NUMERIC_VERSION))
        return false;
    if (header->version == 1)
        return version1_read_header(header, bytes, size, fault);
    header->length = NUMERIC_HEADER_SIZE;
    if (size >= NUMERIC_HEADER_SIZE)
        load_fields(header, bytes);
    return check_fields((struct header_part){bytes, size, fault}, header->version);
}

size_t numeric_claimed_length(const uint8_t *bytes, size_t size)
{
    struct numeric_header header;
    return numeric_header_read(&header, bytes, size, &(struct numeric_fault){0})
               ? header.length
               : NUMERIC_MAGIC_SIZE;
}
