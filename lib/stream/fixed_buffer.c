#include "stream/fixed_buffer.h"

#include "numeric/kernels/elements.h"

static bool store(void *context, const struct iovec *spans, size_t count, struct error *error)
{
    struct fixed_buffer *const to = context;
    for (size_t i = 0; i < count; i++) {
        to->has_overflowed = spans[i].iov_len > to->room - to->used;
        if (to->has_overflowed)
            return fail(error, NULL, "the result does not fit in %zu bytes", to->room);
        if (spans[i].iov_base != to->bytes + to->used)
            bytes_copy(to->bytes + to->used, spans[i].iov_base, spans[i].iov_len);
        to->used += spans[i].iov_len;
    }
    return true;
}

struct sink fixed_buffer_sink(struct fixed_buffer *buffer)
{
    return (struct sink){store, buffer};
}
