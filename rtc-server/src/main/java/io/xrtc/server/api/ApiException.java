package io.xrtc.server.api;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that cannot be answered. The message names the cause and the mend. */
final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final transient HttpHeaders headers = new DefaultHttpHeaders();

    /** The JSON of a refusal. */
    record Body(int status, String error) {}

    ApiException(HttpResponseStatus status, String message) {
        super(message, null, false, false);
        this.status = status.code();
    }

    /** Returns this with a header that its status calls for. */
    ApiException with(CharSequence header, Object value) {
        headers.add(header, value);
        return this;
    }

    HttpHeaders headers() {
        return headers;
    }

    Body body() {
        return new Body(status, String.valueOf(getMessage()));
    }
}
