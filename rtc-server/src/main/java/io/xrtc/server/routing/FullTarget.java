package io.xrtc.server.routing;

import io.xrtc.core.Family;
import io.xrtc.core.community.Community;

/** A target whose limit has refused routes of a family. */
public record FullTarget(Community target, Family family) {}
