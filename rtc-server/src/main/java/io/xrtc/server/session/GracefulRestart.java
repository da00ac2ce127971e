package io.xrtc.server.session;

import io.xrtc.core.Family;
import java.time.Duration;
import java.util.Set;

/**
 * A peer's Graceful Restart capability (RFC 4724 3).
 *
 * @param restartTime how long it may take to come back
 * @param families those whose routes we keep meanwhile; none if it is only a helper
 * @param forwardingKept those whose Forwarding State bit is set: it kept forwarding through its last restart
 */
public record GracefulRestart(Duration restartTime, Set<Family> families, Set<Family> forwardingKept) {}
