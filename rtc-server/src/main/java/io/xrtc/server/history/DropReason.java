package io.xrtc.server.history;

/** Why something that a peer sent was not taken. */
public enum DropReason {
    LOOP(Dropped.ROUTES, "loop"),
    TRANSITIVITY(Dropped.ROUTES, "transitivity"),
    POLICY(Dropped.ROUTES, "policy"),
    MALFORMED_NLRI(Dropped.ROUTES, "malformed"),
    TARGET_LIMIT(Dropped.ROUTES, "target-limit"),
    MAX_ROUTES(Dropped.ROUTES, "max-routes"),
    MEMBERSHIP_POLICY(Dropped.MEMBERSHIPS, "policy"),
    MAX_MEMBERSHIPS(Dropped.MEMBERSHIPS, "max-memberships"),
    MALFORMED_UPDATE(Dropped.UPDATES, "malformed");

    /** What a reason counts. */
    public enum Dropped {
        ROUTES,
        MEMBERSHIPS,
        UPDATES
    }

    private final Dropped what;
    private final String label;

    DropReason(Dropped what, String label) {
        this.what = what;
        this.label = label;
    }

    public Dropped what() {
        return what;
    }

    /** Returns its name in the JSON and the metrics. */
    @Override
    public String toString() {
        return label;
    }
}
