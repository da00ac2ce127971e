package io.xrtc.server.session;

import io.xrtc.core.Family;
import java.time.Duration;
import java.util.Set;

/**
 * A peer's terms for its own restart (RFC 4724 3).
 *
 * @param restartTime how long it may take to come back
 * @param families those whose routes we keep meanwhile; none if it only helps others
 * @param forwardingKept those in which it went on forwarding through the restart that led to this session
 */
public record GracefulRestart(Duration restartTime, Set<Family> families, Set<Family> forwardingKept) {}
