package io.xrtc.core.community;

import java.util.List;

/**
 * Which communities may cross one session, in each direction: sections 3, 4 and 16 of the XXC draft, and section 6 of
 * 4360-bis.
 *
 * @param boundary what lies between the two speakers
 * @param xxcCapable whether the neighbor sent the XXC capability
 * @param mode what to do if it did not
 * @param keepOneTime whether T = 3 stays 3 on receipt from another administration, as a route server may choose
 * @param stripNonTransitiveIn whether non-transitive communities of 8 and 20 octets are removed on receipt
 */
public record Crossing(
        Boundary boundary, boolean xxcCapable, XxcMode mode, boolean keepOneTime, boolean stripNonTransitiveIn) {
    /** A session inside the AS with a neighbor that knows XXCs: everything passes. */
    public static final Crossing INTERNAL = of(Boundary.INTERNAL, true);

    /** What becomes of a received route. */
    public sealed interface Inbound {
        /**
         * The route stands.
         *
         * @param communities what it carries from here on; the received instance if nothing changed
         */
        record Accept(Communities communities) implements Inbound {}

        /**
         * The route counts as withdrawn (RFC 7606).
         *
         * @param reason names the community and the rule, for the log
         */
        record TreatAsWithdraw(String reason) implements Inbound {}
    }

    /** Returns a crossing with the default settings. */
    public static Crossing of(Boundary boundary, boolean xxcCapable) {
        return new Crossing(boundary, xxcCapable, XxcMode.STRIP, false, false);
    }

    /** Tells whether the neighbor may see the community. */
    public boolean passesOut(Community community) {
        if (community instanceof Xxc xxc) {
            return xxc.transitivity().crosses(boundary) && modeAllows(xxc);
        }
        return boundary == Boundary.INTERNAL || !isNonTransitiveExtended(community);
    }

    /** Returns what the neighbor may see; the same instance if nothing is stripped. */
    public Communities outbound(Communities communities) {
        return communities.areAllPlainlyTransitive() ? communities : communities.filter(this::passesOut);
    }

    /** Tells whether a route with these communities may be sent at all. Only {@link XxcMode#STRICT} forbids one. */
    public boolean maySend(Communities communities) {
        return xxcCapable || mode != XxcMode.STRICT || !communities.hasExtra();
    }

    /**
     * Judges the communities of a route from the neighbor. Every XXC that {@link Communities#of} was given counts, so a
     * duplicate that travels further does not excuse one that may not cross.
     */
    public Inbound inbound(Communities communities) {
        if (communities.areAllPlainlyTransitive()) {
            return new Inbound.Accept(communities);
        }
        for (Xxc xxc : communities.givenExtra()) {
            if (!xxc.transitivity().crosses(boundary)) {
                String source = boundary == Boundary.SAME_ADMINISTRATION ? "AS" : "administration";
                return new Inbound.TreatAsWithdraw(xxc + " may not come from another " + source);
            }
            if (!modeAllows(xxc)) {
                return new Inbound.TreatAsWithdraw(xxc + " came from a neighbor without the XXC capability");
            }
        }
        Communities kept =
                stripNonTransitiveIn ? communities.filter(each -> !isNonTransitiveExtended(each)) : communities;
        return new Inbound.Accept(
                boundary == Boundary.OTHER_ADMINISTRATION && !keepOneTime ? spendOneTime(kept) : kept);
    }

    private boolean modeAllows(Xxc xxc) {
        return xxcCapable
                || mode == XxcMode.PASS
                || (mode == XxcMode.STRIP && xxc.transitivity() == Transitivity.TRANSITIVE);
    }

    private static boolean isNonTransitiveExtended(Community community) {
        return (community instanceof ExtendedCommunity small && !small.isTransitive())
                || (community instanceof Ipv6ExtendedCommunity ipv6 && !ipv6.isTransitive());
    }

    private static Communities spendOneTime(Communities communities) {
        List<Community> spent = communities.all().stream()
                .map(each -> each instanceof Xxc xxc && xxc.transitivity() == Transitivity.ONE_TIME
                        ? xxc.withTransitivity(Transitivity.ADMINISTRATION)
                        : each)
                .toList();
        Communities result = Communities.of(spent);
        return result.equals(communities) ? communities : result;
    }
}
