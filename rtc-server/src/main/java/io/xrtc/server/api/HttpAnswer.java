package io.xrtc.server.api;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * A response as a client reads it (RFC 9112). The JDK's clients cannot use a Unix socket, and are slow to start.
 *
 * @param headers by their names in lower case
 */
record HttpAnswer(int status, Map<String, String> headers, InputStream body) {
    private static final String VERSION = "HTTP/1.";
    private static final int MAX_HEADERS = 200;

    /** Reads a response up to its body. */
    static HttpAnswer read(InputStream connection) throws IOException {
        InputStream in = new BufferedInputStream(connection);
        String[] statusLine = ChunkedBody.line(in).split(" ", 3);
        if (statusLine.length < 2 || !statusLine[0].startsWith(VERSION)) {
            throw new ProtocolException("the answer is not HTTP");
        }
        var headers = new HashMap<String, String>();
        int count = 0;
        for (String header = ChunkedBody.line(in); !header.isEmpty(); header = ChunkedBody.line(in)) {
            String[] parts = header.split(":", 2);
            if (parts.length < 2 || ++count > MAX_HEADERS) {
                throw new ProtocolException("the answer's headers are not HTTP");
            }
            headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1].strip());
        }
        return new HttpAnswer(ChunkedBody.number(statusLine[1], 10), headers, in);
    }

    /** Returns the body without its framing. One that is cut off throws, now or when it is read. */
    InputStream content() throws IOException {
        if ("chunked".equalsIgnoreCase(headers.get("transfer-encoding"))) {
            return new ChunkedBody(body);
        }
        String declared = headers.get("content-length");
        if (declared == null) {
            return body;
        }
        int length = ChunkedBody.number(declared, 10);
        byte[] content = body.readNBytes(length);
        if (content.length < length) {
            throw ChunkedBody.cutOff();
        }
        return new ByteArrayInputStream(content);
    }
}
