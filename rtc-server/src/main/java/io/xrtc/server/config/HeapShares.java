package io.xrtc.server.config;

/**
 * How the heap is shared out. The process itself takes a fixed part. Of the rest, two thirds are the default memory
 * budget of the neighbors; the last third is for reading a config, for queries and for garbage.
 *
 * @param heap the most bytes that the heap may grow to
 */
public record HeapShares(long heap) {
    private static final long PROCESS_BYTES = 24 << 20;
    private static final long LEAST_BUDGET = 4 << 20;

    public static HeapShares ofThisProcess() {
        return new HeapShares(Runtime.getRuntime().maxMemory());
    }

    /** Returns a size as the log and errors give it. */
    public static String text(long bytes) {
        return bytes < 10 << 20 ? (bytes >> 10) + " KiB" : (bytes >> 20) + " MiB";
    }

    public long defaultBudget() {
        return Math.max(LEAST_BUDGET, (heap - PROCESS_BYTES) / 3 * 2);
    }

    /** Returns what reading a config may take. Half of the unused budget is left for what comes in meanwhile. */
    public long forConfig(long usedByNeighbors) {
        return Math.max(0, heap / 4 + (defaultBudget() - usedByNeighbors) / 2);
    }
}
