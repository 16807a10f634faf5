/* chain ARCHIVE...: writes them with a trailer after each, as one chain, without the product. */
#include <stdio.h>

#include "plain/coder.h"

int main(int argc, char **argv)
{
    struct buffer chain = {0};
    uint32_t crc = 0;
    for (int i = 1; i < argc; i++) {
        FILE *const file = fopen(argv[i], "rb");
        REQUIRE(file);
        const size_t start = chain.size;
        for (int byte = 0; (byte = getc(file)) != EOF;)
            buffer_add(&chain, &(uint8_t){(uint8_t)byte}, 1);
        fclose(file);
        plain_add_trailer(&chain, start, i + 1 < argc ? 2 : 1, &crc);
    }
    REQUIRE(fwrite(chain.bytes, 1, chain.size, stdout) == chain.size);
    buffer_free(&chain);
}
