/* CRC-32C (Castagnoli), as in iSCSI and ext4. That of "123456789" is 0xe3069283. */
#ifndef CODEC_KERNELS_CRC32C_H
#define CODEC_KERNELS_CRC32C_H

#include <stddef.h>
#include <stdint.h>

/* Extends the CRC of earlier bytes. That of no bytes is 0. */
uint32_t crc32c(uint32_t crc, const uint8_t *bytes, size_t size);

#endif
