package io.xrtc.server.api;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;

/** Reads a body in the chunked coding (RFC 9112 7.1), and throws if it ends before its last chunk. */
final class ChunkedBody extends InputStream {
    private final InputStream in;
    private int leftInChunk;
    private boolean ended;

    ChunkedBody(InputStream in) {
        this.in = in;
    }

    /** Reads a line of HTTP's framing, without its end. */
    static String line(InputStream in) throws IOException {
        var line = new StringBuilder();
        for (int octet = in.read(); octet != '\n'; octet = in.read()) {
            if (octet < 0) {
                throw cutOff();
            }
            line.append((char) octet);
        }
        return line.toString().strip();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] to, int at, int length) throws IOException {
        if (leftInChunk == 0 && !ended) {
            leftInChunk = Integer.parseInt(line(in), 16);
            ended = leftInChunk == 0;
        }
        if (ended) {
            return -1;
        }
        int count = in.read(to, at, Math.min(length, leftInChunk));
        if (count < 0) {
            throw cutOff();
        }
        leftInChunk -= count;
        if (leftInChunk == 0) {
            line(in);
        }
        return count;
    }

    private static EOFException cutOff() {
        return new EOFException("the server closed the connection before the end of its answer; see its log");
    }
}
