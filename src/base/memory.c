#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    ARENA_BLOCK_BYTES = 64 * 1024,
    FIRST_LIST_CAPACITY = 8
};

#ifdef _MSC_VER
typedef double max_align_t; /* as in Microsoft's C++; its C lacks the name */
#endif

struct rtk_arena_block {
    struct rtk_arena_block *older;
    max_align_t bytes[];
};

static void *out_of_memory(rtk_context *context, double bytes) {
    rtk_record_failure(context, RTK_ERROR_MEMORY,
                       "out of memory for %.0f more bytes; free some, or import fewer clips or nodes", bytes);
    return NULL;
}

/* Half the address space leaves room for headers and rounding. */
static bool is_too_large(size_t count, size_t size) {
    return size && count > SIZE_MAX / 2 / size;
}

void *rtk_allocate_unzeroed(rtk_context *context, size_t count, size_t size) {
    void *block = NULL;
    if (!is_too_large(count, size)) {
        size_t bytes = count && size ? count * size : 1;
        block = context->host.allocate ? context->host.allocate(context->host.user, bytes) : malloc(bytes);
    }
    return block ? block : out_of_memory(context, (double)count * (double)size);
}

void *rtk_allocate(rtk_context *context, size_t count, size_t size) {
    void *block = rtk_allocate_unzeroed(context, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void rtk_release(const rtk_context *context, void *block) {
    if (!context->host.release) {
        free(block);
    } else if (block) {
        context->host.release(context->host.user, block);
    }
}

void *rtk_arena_allocate(rtk_context *context, rtk_arena *arena, size_t count, size_t size) {
    if (is_too_large(count, size)) {
        return out_of_memory(context, (double)count * (double)size);
    }
    const size_t alignment = _Alignof(max_align_t);
    size_t bytes = (count * size + alignment - 1) / alignment * alignment;
    if (!arena->newest || bytes > arena->capacity - arena->used) {
        bool is_large = bytes > ARENA_BLOCK_BYTES / 4;
        size_t capacity = is_large ? bytes : ARENA_BLOCK_BYTES;
        struct rtk_arena_block *block = rtk_allocate_unzeroed(context, 1, sizeof *block + capacity);
        if (!block) {
            return NULL;
        }
        if (is_large && arena->newest) { /* the current block still has room for small requests */
            block->older = arena->newest->older;
            arena->newest->older = block;
            return memset(block->bytes, 0, bytes);
        }
        block->older = arena->newest;
        *arena = (rtk_arena){.newest = block, .capacity = capacity};
    }
    char *start = (char *)arena->newest->bytes + arena->used;
    arena->used += bytes;
    return memset(start, 0, bytes);
}

char *rtk_arena_copy_text(rtk_context *context, rtk_arena *arena, const char *text, size_t length) {
    char *copy = rtk_arena_allocate(context, arena, length + 1, 1);
    return copy && length ? memcpy(copy, text, length) : copy;
}

void rtk_arena_release(const rtk_context *context, rtk_arena *arena) {
    for (struct rtk_arena_block *block = arena->newest, *older; block; block = older) {
        older = block->older;
        rtk_release(context, block);
    }
    *arena = (rtk_arena){0};
}

bool rtk_reserve(rtk_context *context, rtk_arena *arena, void *items_address, size_t *capacity, size_t needed,
                 size_t size) {
    if (needed <= *capacity) {
        return true;
    }
    size_t grown = *capacity ? *capacity * 2 : FIRST_LIST_CAPACITY;
    grown = grown < needed ? needed : grown;
    void *fresh =
        arena ? rtk_arena_allocate(context, arena, grown, size) : rtk_allocate_unzeroed(context, grown, size);
    if (!fresh) {
        return false;
    }
    void *old;
    memcpy(&old, items_address, sizeof old);
    if (old) {
        memcpy(fresh, old, *capacity * size);
    }
    if (!arena) {
        rtk_release(context, old);
    }
    memcpy(items_address, &fresh, sizeof fresh);
    *capacity = grown;
    return true;
}
