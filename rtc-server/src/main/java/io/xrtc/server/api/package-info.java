/**
 * The HTTP API, and a client for it. An endpoint is one row of {@code Endpoints}, and its JSON is a record.
 *
 * <pre>
 * event loop:  Reception  takes a client in, or turns it away
 *              Exchange   reads its request within limits, has the Guard check it, and sends the Reply
 * API thread:  Call       runs the endpoint, which takes from the routing thread no more than a copy
 * </pre>
 *
 * <p>The page and {@code openapi.yaml} are resources of this package. No JSON or metrics class is loaded, and no thread
 * started, until a request needs it.
 */
@NullMarked
package io.xrtc.server.api;

import org.jspecify.annotations.NullMarked;
