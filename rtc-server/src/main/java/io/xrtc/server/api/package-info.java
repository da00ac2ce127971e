/**
 * The HTTP API, and a client for it. An endpoint is one row of {@code Endpoints}, and its JSON is a record.
 *
 * <p>The event loops only move octets. Requests are answered one at a time on a thread of their own, which takes from
 * the routing thread no more than a copy, and does the sorting and the JSON itself.
 */
@NullMarked
package io.xrtc.server.api;

import org.jspecify.annotations.NullMarked;
