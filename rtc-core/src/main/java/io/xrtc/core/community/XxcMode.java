package io.xrtc.core.community;

/** What to do about a neighbor that did not send the XXC capability (section 4 of the XXC draft). */
public enum XxcMode {
    /** The default: exchange only XXCs with T = 0. Others are stripped toward it, and withdraw a route from it. */
    STRIP,
    /** Exchange no route that has any XXC. */
    STRICT,
    /** Act as if it had sent the capability. */
    PASS
}
