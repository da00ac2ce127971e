package io.xrtc.server.query;

import java.util.List;

/**
 * A membership that is advertised to a peer, and why.
 *
 * @param membership the whole NLRI, as the config would take it
 * @param range the same for people, with {@code LOW-HIGH} in place of a length
 * @param reason {@code default}, {@code listed}, {@code asked}, {@code aggregate}, {@code widened}, {@code exported}
 *     or {@code kept}; or {@code gone} if its cause is, and its withdrawal is still to be sent
 * @param detail the reason, for people
 * @param askers the first few peers whose filters cause it
 * @param askerCount the number of all those
 */
public record AdvertisedView(
        String membership,
        String range,
        String form,
        String reason,
        String detail,
        List<String> askers,
        int askerCount) {}
