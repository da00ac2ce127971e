package io.xrtc.server.config;

import java.time.Duration;
import java.util.Optional;

/**
 * A bound on what one neighbor may send.
 *
 * @param max one more than this ends the session
 * @param warnAt the count at which a warning is logged
 * @param restartAfter how long the neighbor is then kept out; if empty, until an operator resets it
 */
public record Limit(long max, long warnAt, Optional<Duration> restartAfter) {}
