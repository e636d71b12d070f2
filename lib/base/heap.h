/* The memory of one solve: taken in pieces, and given back at once. */
#ifndef SWJ_BASE_HEAP_H
#define SWJ_BASE_HEAP_H

#include "base/base.h"

union piece {
    union piece *next;
    double aligned;
};

struct heap {
    union piece *last;
    bool exhausted; /* some request has failed */
    char *reserve;  /* room that its owner has set aside, and that is used first; or NULL */
    size_t reserved;
};

/* Zeroed memory, or NULL. What comes from the reserve starts on a cache line. */
INLINE void *heap_take(struct heap *heap, size_t count, size_t size) {
    if (count >= SIZE_MAX / 2 / size) return heap->exhausted = true, NULL;
    size_t gap = (CACHE_LINE - (uintptr_t)heap->reserve % CACHE_LINE) % CACHE_LINE;
    if (heap->reserve && gap + count * size <= heap->reserved) {
        heap->reserve += gap + count * size, heap->reserved -= gap + count * size;
        return memset(heap->reserve - count * size, 0, count * size);
    }
    union piece *piece = calloc(1, sizeof *piece + count * size);
    if (!piece) return heap->exhausted = true, NULL;
    piece->next = heap->last;
    heap->last = piece;
    return piece + 1;
}

INLINE void heap_free(struct heap *heap) {
    while (heap->last) {
        union piece *piece = heap->last;
        heap->last = piece->next;
        free(piece);
    }
}

#endif
