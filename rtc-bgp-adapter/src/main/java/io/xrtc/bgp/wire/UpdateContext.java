package io.xrtc.bgp.wire;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.path.Relation;
import java.util.Set;

/**
 * The session parameters that decoding a neighbor's UPDATEs depends on.
 *
 * @param families the negotiated ones; NLRI of any other is ignored
 * @param addPath the families in which it sends path IDs
 */
public record UpdateContext(
        CodePoints codePoints, Relation relation, boolean fourOctetAs, Set<Family> families, Set<Family> addPath) {}
