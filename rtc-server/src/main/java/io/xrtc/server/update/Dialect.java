package io.xrtc.server.update;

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
public record Dialect(
        CodePoints codePoints, Relation relation, boolean fourOctetAs, Set<Family> families, Set<Family> addPath) {}
