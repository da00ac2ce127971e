package io.xrtc.core;

import java.util.List;

/**
 * One step of the engine, from one snapshot to the next.
 *
 * @param before the snapshot that readers had
 * @param after the one that they have now; the same one if nothing changed
 * @param changes what changed, in the order of the requests
 */
public record Publication(Snapshot before, Snapshot after, List<Change> changes) {}
