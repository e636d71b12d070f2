/* The order of elimination, by minimum degree, and the fill that it leaves. */
#include "time/sparse.h"

/* A vertex of the graph that elimination has left. Those of one degree form a list. */
struct remnant {
    size_t *to, degree, room;
    size_t previous, next, seen;
};

struct ordering {
    struct remnant *vertex;
    size_t *head; /* of each degree's list */
    size_t lowest, stamp;
    size_t *spare, spare_count;
    struct heap *heap;
};

static void enlist(struct ordering *o, size_t v) {
    struct remnant *r = &o->vertex[v];
    r->previous = NO_VERTEX, r->next = o->head[r->degree];
    if (r->next != NO_VERTEX) o->vertex[r->next].previous = v;
    o->head[r->degree] = v;
    o->lowest = min_size(o->lowest, r->degree);
}

static void delist(struct ordering *o, size_t v) {
    const struct remnant *r = &o->vertex[v];
    *(r->previous == NO_VERTEX ? &o->head[r->degree] : &o->vertex[r->previous].next) = r->next;
    if (r->next != NO_VERTEX) o->vertex[r->next].previous = r->previous;
}

/* Moves a list of neighbours to a place with this much room. */
static bool make_room(struct ordering *o, struct remnant *r, size_t room) {
    if (!o->spare || room > o->spare_count) {
        o->spare_count = 8 * room + 4096;
        o->spare = heap_take(o->heap, o->spare_count, sizeof *o->spare);
        if (!o->spare) return false;
    }
    r->to = memcpy(o->spare, r->to, r->degree * sizeof *r->to);
    r->room = room;
    o->spare += room, o->spare_count -= room;
    return true;
}

/* Vertex v loses the pivot, and gains the pivot's other neighbours. */
static bool inherit(struct ordering *o, size_t v, size_t pivot) {
    struct remnant *r = &o->vertex[v];
    const struct remnant *gone = &o->vertex[pivot];
    delist(o, v);
    r->seen = ++o->stamp;
    size_t kept = 0;
    for (size_t k = 0; k < r->degree; k++)
        if (r->to[k] != pivot) o->vertex[r->to[kept++] = r->to[k]].seen = o->stamp;
    r->degree = kept;
    for (size_t k = 0; k < gone->degree; k++) {
        if (o->vertex[gone->to[k]].seen == o->stamp) continue;
        if (r->degree == r->room && !make_room(o, r, 2 * r->room)) return false;
        r->to[r->degree++] = gone->to[k];
    }
    enlist(o, v);
    return true;
}

static bool choose_pivots(struct ordering *o, const struct graph *graph, struct pattern *pattern) {
    for (size_t v = 0; v < graph->count; v++) o->head[v] = NO_VERTEX;
    for (size_t v = graph->count; v-- > 0;) {
        struct remnant *r = &o->vertex[v];
        r->to = graph->to + graph->first[v], r->degree = graph->first[v + 1] - graph->first[v];
        if (!make_room(o, r, r->degree + 1)) return false;
        enlist(o, v);
    }
    for (size_t k = 0; k < graph->count; k++) {
        while (o->head[o->lowest] == NO_VERTEX) o->lowest++;
        size_t pivot = pattern->order[k] = o->head[o->lowest];
        const struct remnant *r = &o->vertex[pivot];
        pattern->rank[pivot] = k;
        pattern->later.first[k + 1] = pattern->later.first[k] + r->degree;
        delist(o, pivot);
        for (size_t j = 0; j < r->degree; j++)
            if (!inherit(o, r->to[j], pivot)) return false;
    }
    return true;
}

static void sort_by_rank(const struct remnant *r, const size_t *rank, size_t *to) {
    for (size_t k = 0; k < r->degree; k++) {
        size_t j = k;
        for (; j > 0 && rank[to[j - 1]] > rank[r->to[k]]; j--) to[j] = to[j - 1];
        to[j] = r->to[k];
    }
}

bool swj_pattern_build(struct pattern *pattern, const struct graph *graph, struct heap *heap) {
    size_t count = graph->count;
    struct ordering o = {.heap = heap};
    struct graph *later = &pattern->later;
    o.vertex = heap_take(heap, count, sizeof *o.vertex);
    o.head = heap_take(heap, count, sizeof *o.head);
    *later = (struct graph){count, heap_take(heap, count + 1, sizeof(size_t)), NULL};
    pattern->order = heap_take(heap, count, sizeof(size_t));
    pattern->rank = heap_take(heap, count, sizeof(size_t));
    if (!heap->exhausted && choose_pivots(&o, graph, pattern)) {
        pattern->diagonal = 2 * later->first[count];
        pattern->slots = pattern->diagonal + count;
        later->to = heap_take(heap, later->first[count], sizeof(size_t));
    }
    for (size_t k = 0; later->to && k < count; k++)
        sort_by_rank(&o.vertex[pattern->order[k]], pattern->rank, later->to + later->first[k]);
    return later->to != NULL;
}

size_t swj_pattern_slot(const struct pattern *pattern, size_t row, size_t column) {
    if (row == column) return pattern->diagonal + row;
    bool under = pattern->rank[column] < pattern->rank[row];
    size_t e = pattern->later.first[pattern->rank[under ? column : row]];
    while (pattern->later.to[e] != (under ? row : column)) e++;
    return 2 * e + under;
}
