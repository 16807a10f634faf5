#include "job/selection.h"

#include <stdlib.h>

#include "base/path.h"

struct wish {
    const char *name;
    size_t size; /* without slashes at the end */
    bool granted;
};

static int compare(const void *first, const void *second)
{
    const struct wish *const a = first;
    const struct wish *const b = second;
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return memcmp(a->name, b->name, a->size);
}

bool selection_init(struct selection *selection, const char *const *names, size_t count,
                    struct error *error)
{
    struct wish *const wishes = calloc(count + 1, sizeof *wishes);
    if (!wishes)
        return fail_memory(error);
    for (size_t i = 0; i < count; i++)
        wishes[i] = (struct wish){names[i], path_trimmed_size(names[i]), false};
    qsort(wishes, count, sizeof *wishes, compare);

    *selection = (struct selection){wishes, 0};
    for (size_t i = 0; i < count; i++)
        if (i + 1 == count || compare(&wishes[i], &wishes[i + 1]) != 0)
            wishes[selection->count++] = wishes[i];
    return true;
}

void selection_free(struct selection *selection)
{
    free(selection->wishes);
}

bool selection_takes(struct selection *selection, const char *name)
{
    if (selection->count == 0)
        return true;
    bool taken = false;
    for (struct wish key = {.name = name};; key.size++) {
        key.size += strcspn(name + key.size, "/");
        struct wish *const wish =
            bsearch(&key, selection->wishes, selection->count, sizeof key, compare);
        if (wish)
            taken = wish->granted = true;
        if (!name[key.size])
            return taken;
    }
}

bool selection_confirm(const struct selection *selection, notify_fn *notify)
{
    bool all_granted = true;
    for (size_t i = 0; i < selection->count; i++) {
        if (!selection->wishes[i].granted) {
            notify(NOTICE_FAILURE, selection->wishes[i].name, "not in the archive");
            all_granted = false;
        }
    }
    return all_granted;
}
