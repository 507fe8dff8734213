#include "platform/windows/system.h"

size_t rtk_native_page_size(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwPageSize;
}

void rtk_native_discard(void *pages, size_t size) {
    if (VirtualAlloc(pages, size, MEM_RESET, PAGE_READWRITE)) {
        VirtualUnlock(pages, size); /* on pages that are not locked, this takes them from the working set */
    }
}
