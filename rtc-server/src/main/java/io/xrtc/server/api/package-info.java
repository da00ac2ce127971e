/**
 * The HTTP API, and a client for it. An endpoint is one row of {@code Endpoints}, and its JSON is a record.
 *
 * <pre>
 * event loop:  ApiAcceptor     admits a connection, or refuses it
 *              TlsDetector     refuses a client that lacks the port's TLS, or the reverse
 *              RequestHandler  reads the request within limits, has AccessControl check it, and sends the ApiResponse
 * API thread:  ApiRequest      runs the endpoint, which calls the query package
 * </pre>
 *
 * <p>The same routes are served on a Unix socket, where the mode of the file takes the place of {@code AccessControl}.
 * {@code SocketPaths} tells {@code UnixListener} and {@code UnixClient} where it is.
 *
 * <p>The page and {@code openapi.yaml} are resources of this package. No JSON or metrics class is loaded, and no thread
 * started, until a request needs it.
 */
@NullMarked
package io.xrtc.server.api;

import org.jspecify.annotations.NullMarked;
