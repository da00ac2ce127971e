package io.xrtc.server.config;

import java.time.Duration;
import java.util.Optional;

/**
 * A maximum-prefix limit on the routes or the memberships from one neighbor.
 *
 * @param max one more than this ends the session
 * @param warnAt the count at which a warning is logged
 * @param restartAfter how long the neighbor is then held in Idle; if empty, until an operator resets it
 */
public record PrefixLimit(long max, long warnAt, Optional<Duration> restartAfter) {}
