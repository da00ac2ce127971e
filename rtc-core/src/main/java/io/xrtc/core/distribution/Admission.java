package io.xrtc.core.distribution;

/** What became of an announced membership. Only an accepted one draws routes. */
public sealed interface Admission {
    /** It is in the table. */
    record Accepted() implements Admission {}

    /** It has been here before, by its AS path, originator or cluster list. That is no fault. */
    record Loop() implements Admission {}

    /**
     * The inbound policy refused it, or it carries a community that may not cross or is malformed.
     *
     * @param rule the rule's name
     */
    record Refused(String rule) implements Admission {}

    /**
     * The neighbor has as many as it may have.
     *
     * @param limit that number
     */
    record OverLimit(long limit) implements Admission {}
}
