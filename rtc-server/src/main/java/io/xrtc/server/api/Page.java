package io.xrtc.server.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a list.
 *
 * @param total the length of the whole list
 * @param next the {@code cursor} of the next part, or null after the last
 */
public record Page<T>(int total, @Nullable String next, List<T> items) {}
