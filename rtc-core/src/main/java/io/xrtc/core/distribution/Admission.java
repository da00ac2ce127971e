package io.xrtc.core.distribution;

/** The result of importing a membership. Only an accepted one becomes part of the neighbor's filter. */
public sealed interface Admission {
    /** It is in the table. */
    record Accepted() implements Admission {}

    /** Its AS path, originator or cluster list shows a loop. That is no error. */
    record Loop() implements Admission {}

    /**
     * The inbound policy refused it, or it carries a community that is malformed or that transitivity forbids.
     *
     * @param rule the rule's name
     */
    record Refused(String rule) implements Admission {}

    /**
     * The neighbor has reached its limit of memberships.
     *
     * @param limit that limit
     */
    record OverLimit(long limit) implements Admission {}
}
