package io.xrtc.bgp.wire;

import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.path.Relation;
import java.util.Set;

/**
 * What it takes to read one neighbor's UPDATEs.
 *
 * @param families the negotiated ones; NLRI of any other is ignored
 * @param addPath the membership families in which it sends path IDs
 */
public record UpdateContext(
        CodePoints codePoints, Relation relation, boolean fourOctetAs, Set<Family> families, Set<Family> addPath) {}
