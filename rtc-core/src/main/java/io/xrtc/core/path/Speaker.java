package io.xrtc.core.path;

/**
 * The local BGP speaker.
 *
 * @param asn our AS; in a confederation, our member AS
 * @param routerId our BGP identifier, its first octet the most significant
 * @param clusterId our cluster (RFC 4456), commonly the router ID
 * @param publicAsn the AS that external neighbors see: the confederation's (RFC 5065), or else {@code asn}
 */
public record Speaker(long asn, int routerId, int clusterId, long publicAsn) {
    /**
     * Checks the ranges.
     *
     * @throws IllegalArgumentException if an AS is not 1 to 4294967295, or the router ID is 0
     */
    public Speaker {
        if (asn < 1 || asn > 0xFFFF_FFFFL || publicAsn < 1 || publicAsn > 0xFFFF_FFFFL) {
            throw new IllegalArgumentException("an AS number is 1 to 4294967295, not " + asn + " or " + publicAsn);
        }
        if (routerId == 0) {
            throw new IllegalArgumentException("a router ID must not be 0.0.0.0");
        }
    }

    /**
     * Returns a speaker that is a cluster of its own, and in no confederation.
     *
     * @throws IllegalArgumentException as the constructor does
     */
    public static Speaker of(long asn, int routerId) {
        return new Speaker(asn, routerId, routerId, asn);
    }

    /** Returns our AS as such a neighbor sees it. */
    public long asnToward(Relation relation) {
        return relation.isExternal() ? publicAsn : asn;
    }

    /** Tells whether a received path has looped, by its AS_PATH, ORIGINATOR_ID or CLUSTER_LIST. */
    public boolean isLoop(PathAttributes path) {
        for (int cluster : path.clusterList()) {
            if (cluster == clusterId) {
                return true;
            }
        }
        AsPath asPath = path.asPath();
        return path.originatorOr(0) == routerId || asPath.contains(publicAsn, false) || asPath.contains(asn, true);
    }

    /** Returns a neighbor's path as we pass it on to such a neighbor. The next hop stays. */
    public PathAttributes passOn(PathAttributes path, Peering from, Relation to) {
        boolean reflects = to.isInternal() && from.relation().isInternal();
        return originate(reflects ? path.reflected(from.routerId(), clusterId) : path, to);
    }

    /** Returns a path as it leaves us for such a neighbor, if we do not reflect it. The next hop stays. */
    public PathAttributes originate(PathAttributes path, Relation to) {
        if (to.isInternal()) {
            return path.withLocalPref();
        }
        if (to == Relation.CONFEDERATION) {
            // RFC 5065 4.1 b and 5.2: the member AS goes on the path; LOCAL_PREF and MED cross unchanged.
            return path.unreflected()
                    .withLocalPref()
                    .withAsPath(path.asPath().prepend(AsPath.Type.CONFED_SEQUENCE, asn));
        }
        // RFC 4271 5.1.4 and 5.1.5; RFC 5065 4.1 c; RFC 7311 3.3.
        AsPath outside = path.asPath().withoutConfederation().prepend(AsPath.Type.SEQUENCE, publicAsn);
        return path.unreflected().withoutLocalPref().withoutMed().withoutAigp().withAsPath(outside);
    }
}
