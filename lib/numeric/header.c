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

void numeric_header_write(uint8_t to[NUMERIC_HEADER_SIZE], const struct numeric_header *header)
{
    memcpy(to, magic, sizeof magic);
    to[VERSION_AT] = NUMERIC_VERSION;
    number_store(to + LENGTH_AT, header->length, 4);
    number_store(to + SIZE_AT, header->size, 4);
    number_store(to + NUMERIC_PLACE_AT, header->place, 8);
    to[ELEMENT_SIZE_AT] = (uint8_t)header->layout.element_size;
    to[ORDER_AT] = header->layout.is_big_endian;
    to[COLUMNS_AT] = (uint8_t)header->layout.columns;
    to[HEAD_AT] = (uint8_t)header->layout.head;
}

static bool read_fields(struct numeric_header *header, const uint8_t *bytes,
                        struct numeric_fault *fault)
{
    const unsigned element_size = bytes[ELEMENT_SIZE_AT];
    const unsigned nearest_size = 1U << MIN(bit_length(element_size / 2), 3);
    header->length = (size_t)number_load(bytes + LENGTH_AT, 4);
    header->size = (size_t)number_load(bytes + SIZE_AT, 4);
    header->place = number_load(bytes + NUMERIC_PLACE_AT, 8);
    header->layout =
        (struct layout){element_size, bytes[ORDER_AT], bytes[COLUMNS_AT], bytes[HEAD_AT]};
    return fault_check(fault, LENGTH_AT, "the length", header->length, NUMERIC_HEADER_SIZE,
                       NUMERIC_MAX_LENGTH) &&
           fault_check(fault, SIZE_AT, "the size", header->size, 0, NUMERIC_MAX_SIZE) &&
           fault_check(fault, ELEMENT_SIZE_AT, "the size of an element", element_size, nearest_size,
                       nearest_size) &&
           fault_check(fault, ORDER_AT, "the byte order", bytes[ORDER_AT], 0, 1) &&
           fault_check(fault, COLUMNS_AT, "the number of columns", bytes[COLUMNS_AT], 1,
                       NUMERIC_MAX_WIDTH / nearest_size) &&
           fault_check(fault, HEAD_AT, "the size of the head", bytes[HEAD_AT], 0,
                       MIN(header->size, HEAD_MAX_SIZE));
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
    return size < NUMERIC_HEADER_SIZE || read_fields(header, bytes, fault);
}

size_t numeric_claimed_length(const uint8_t *bytes, size_t size)
{
    struct numeric_header header;
    return numeric_header_read(&header, bytes, size, &(struct numeric_fault){0})
               ? header.length
               : NUMERIC_MAGIC_SIZE;
}
