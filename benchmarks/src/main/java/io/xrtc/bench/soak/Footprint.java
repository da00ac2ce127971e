package io.xrtc.bench.soak;

/**
 * The memory and the descriptors that a server holds.
 *
 * @param heap the bytes of reachable objects
 * @param direct the bytes of buffers outside the heap
 */
record Footprint(long heap, long direct, long descriptors) {
    /** Pools and tables keep the room that their busiest moment took, and a later round may have had a busier one. */
    static final long SLACK = 2 << 20;

    boolean isBackAt(Footprint start) {
        return heap <= start.heap + SLACK && direct <= start.direct + SLACK && descriptors <= start.descriptors;
    }

    @Override
    public String toString() {
        return "heap %d KiB, direct memory %d KiB, %d descriptors".formatted(heap >> 10, direct >> 10, descriptors);
    }
}
