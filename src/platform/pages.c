#include "platform/pages.h"

#include "platform/native.h"

void rtk_memory_discard(void *start, size_t size) {
    size_t page = rtk_native_page_size();
    size_t skipped = (page - (uintptr_t)start % page) % page;
    if (size >= skipped + page) {
        rtk_native_discard((char *)start + skipped, (size - skipped) / page * page);
    }
}
