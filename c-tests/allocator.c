/* A host with its own malloc, which counts the bytes in use over 10,000 calls.
 *
 * mallinfo would not do: it counts the freed blocks in glibc's per-thread cache, which fills slowly. */

#include "check.h"
#include <errno.h>
#include <stdatomic.h>

void *__libc_memalign(size_t alignment, size_t bytes);
void __libc_free(void *block);

/* Before each block. Any other allocator would crash on such a block, and this one on theirs. */
typedef struct {
    size_t offset, bytes;
} header;

static atomic_size_t in_use;

void *aligned_alloc(size_t alignment, size_t bytes) {
    size_t offset = alignment > sizeof(header) ? alignment : sizeof(header);
    char *start = __libc_memalign(offset, offset + bytes);
    if (!start) return NULL;
    ((header *)(start + offset))[-1] = (header){offset, bytes};
    in_use += bytes;
    return start + offset;
}

static header header_of(void *block) { return *(header *)((uintptr_t)block - sizeof(header)); }

void free(void *block) {
    if (!block) return;
    in_use -= header_of(block).bytes;
    __libc_free((char *)block - header_of(block).offset);
}

void *malloc(size_t bytes) { return aligned_alloc(1, bytes); }

void *calloc(size_t count, size_t bytes) {
    void *block = aligned_alloc(1, count * bytes);
    return block ? memset(block, 0, count * bytes) : NULL;
}

void *realloc(void *old, size_t bytes) {
    void *block = aligned_alloc(1, bytes);
    if (block && old) {
        memcpy(block, old, bytes < header_of(old).bytes ? bytes : header_of(old).bytes);
        free(old);
    }
    return block;
}

int posix_memalign(void **block, size_t alignment, size_t bytes) {
    return (*block = aligned_alloc(alignment, bytes)) ? 0 : ENOMEM;
}

/* The least number of bytes in use between these calls, each of which makes and frees every handle. */
static size_t floor_over(size_t calls, size_t threads) {
    size_t least = SIZE_MAX;
    while (calls--) {
        size_t before = in_use;
        nf_options *options = on_threads(threads);
        nf_ideal *ideal = example();
        CHECK(in_use > before);
        FAILS(nf_ideal_add(ideal, "x+"), NF_ERROR_SYNTAX, "column");
        check_example(ideal, options);
        nf_ideal_free(ideal);
        nf_options_free(options);
        if (in_use < least) least = in_use;
    }
    return least;
}

int main(void) {
    size_t first = floor_over(1, 1);
    floor_over(7998, 1);
    CHECK(floor_over(1, 1) == first);

    /* rayon's queues free the last few workers' records a call or two late, so there is a sawtooth.
     * The very first calls lie below it. */
    floor_over(20, 2);
    first = floor_over(200, 2);
    floor_over(1600, 2);
    CHECK(floor_over(200, 2) <= first + 8192);
    return 0;
}
