package io.xrtc.server.api;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;

/** Reads a body in the chunked coding (RFC 9112 7.1), and throws if it ends before its last chunk. */
final class ChunkedBody extends InputStream {
    private static final int MAX_LINE = 16 << 10;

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
            if (line.length() == MAX_LINE) {
                throw new ProtocolException("the answer has a line too long for HTTP");
            }
            line.append((char) octet);
        }
        return line.toString().strip();
    }

    /** Reads a status or a length. */
    static int number(String digits, int radix) throws ProtocolException {
        try {
            return Math.toIntExact(Integer.toUnsignedLong(Integer.parseUnsignedInt(digits, radix)));
        } catch (NumberFormatException | ArithmeticException e) {
            throw (ProtocolException) new ProtocolException("the answer has a bad number in its framing").initCause(e);
        }
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] to, int at, int length) throws IOException {
        if (leftInChunk == 0 && !ended) {
            leftInChunk = number(line(in), 16);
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

    static EOFException cutOff() {
        return new EOFException("the server closed the connection before the end of its answer; see its log");
    }
}
