package io.xrtc.core.community;

/** What to do about a neighbor that did not send the XXC capability (section 4 of the XXC draft). */
public enum XxcMode {
    /** The default: only XXCs with T = 0 pass. Others are stripped outbound, and mean treat-as-withdraw inbound. */
    STRIP,
    /** Exchange no route that has any XXC. */
    STRICT,
    /** Act as if it had sent the capability. */
    PASS
}
