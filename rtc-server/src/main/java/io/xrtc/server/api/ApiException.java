package io.xrtc.server.api;

import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.control.RefusedException;
import io.xrtc.server.query.NotFoundException;
import io.xrtc.server.query.Pager;
import java.util.Map;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** An HTTP error status, with a message that names the cause and the remedy. */
final class ApiException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private static final Map<Class<?>, HttpResponseStatus> STATUSES = Map.of(
            IllegalArgumentException.class,
            HttpResponseStatus.BAD_REQUEST,
            NotFoundException.class,
            HttpResponseStatus.NOT_FOUND,
            RefusedException.class,
            HttpResponseStatus.CONFLICT,
            Pager.ExpiredCursorException.class,
            HttpResponseStatus.GONE,
            ConfigException.class,
            HttpResponseStatus.UNPROCESSABLE_ENTITY);

    private final int status;
    private final transient HttpHeaders headers = new DefaultHttpHeaders();

    /** The JSON of an error response. */
    record ErrorBody(int status, String error) {}

    ApiException(HttpResponseStatus status, String message) {
        super(message, null, false, false);
        this.status = status.code();
    }

    /** Returns the HTTP error for a failure that the client caused; for any other, null. */
    static @Nullable ApiException of(Throwable failure) {
        if (failure instanceof ApiException error) {
            return error;
        }
        if (failure instanceof CompletionException && failure.getCause() != null) {
            return of(failure.getCause());
        }
        for (var known : STATUSES.entrySet()) {
            if (known.getKey().isInstance(failure)) {
                return new ApiException(known.getValue(), String.valueOf(failure.getMessage()));
            }
        }
        return null;
    }

    /** Returns this with a header that its status calls for. */
    ApiException with(CharSequence header, Object value) {
        headers.add(header, value);
        return this;
    }

    HttpHeaders headers() {
        return headers;
    }

    ErrorBody body() {
        return new ErrorBody(status, String.valueOf(getMessage()));
    }
}
