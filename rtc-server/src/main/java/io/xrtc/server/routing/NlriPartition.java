package io.xrtc.server.routing;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.Update.NlriList;
import java.io.ByteArrayOutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Splits the NLRI of an UPDATE into those that fare alike. */
final class NlriPartition {
    private NlriPartition() {}

    /**
     * Returns the NLRI by their result, in order and with their path IDs.
     *
     * @param resultAt is called once for each NLRI, in order, with its offset
     */
    static <R> Map<R, NlriList> of(NlriList nlri, IntFunction<R> resultAt) {
        NlriLayout layout = NlriLayout.of(nlri.family());
        int pathId = nlri.first() - nlri.start();
        Map<R, ByteArrayOutputStream> octets = new LinkedHashMap<>();
        for (int at = nlri.first(); at < nlri.end(); at = nlri.next(layout, at)) {
            octets.computeIfAbsent(resultAt.apply(at), first -> new ByteArrayOutputStream())
                    .write(nlri.octets(), at - pathId, pathId + layout.length(nlri.octets(), at));
        }
        Map<R, NlriList> parts = new LinkedHashMap<>();
        octets.forEach((result, part) ->
                parts.put(result, new NlriList(nlri.family(), part.toByteArray(), 0, part.size(), nlri.hasPathIds())));
        return parts;
    }
}
