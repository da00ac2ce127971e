package io.xrtc.server.decode;

import io.xrtc.bgp.wire.Plural;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The octets of the input, counted. A read that comes up short returns what there is, and the source knows why. */
final class InputFile {
    private static final int PEEK = 32;
    /** No packet or block of a capture comes near this. */
    private static final int MAX_RECORD = 16 << 20;

    private final InputStream in;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).flip();
    private final @Nullable Compression compression;
    private final long limit;
    private long position;
    private String unpackingFault = "";

    InputFile(InputStream in) {
        this(in, null, Long.MAX_VALUE);
    }

    /** Reads a stream that is being unpacked, up to a limit. */
    InputFile(InputStream in, @Nullable Compression compression, long limit) {
        this.in = in;
        this.compression = compression;
        this.limit = limit;
    }

    /** Hands over all that has not been taken. */
    InputStream rest() {
        return new SequenceInputStream(
                new ByteArrayInputStream(buffer.array(), buffer.position(), buffer.remaining()), in) {
            // Java 17's gzip reader drops further members of a file unless this promises more.
            @Override
            public int available() {
                return 1;
            }
        };
    }

    /** Returns the next octets, fewer at the end, without taking them. */
    byte[] peek() throws IOException {
        boolean more = true;
        while (more && buffer.remaining() < PEEK) {
            more = refill();
        }
        return Arrays.copyOfRange(
                buffer.array(), buffer.position(), Math.min(buffer.position() + PEEK, buffer.limit()));
    }

    /** Tells whether more follows; fails if the end is that of a damaged packed stream. */
    boolean hasMore() throws IOException {
        boolean more = buffer.hasRemaining() || refill();
        if (!more && !unpackingFault.isEmpty()) {
            throw new IOException(unpackingFault + ", after " + Plural.of(position, "octet") + " were unpacked");
        }
        return more;
    }

    /** Takes that many octets, or fewer at the end. */
    byte[] upTo(int count) throws IOException {
        byte[] octets = new byte[count];
        int filled = 0;
        while (filled < count && (buffer.hasRemaining() || refill())) {
            int some = Math.min(count - filled, buffer.remaining());
            buffer.get(octets, filled, some);
            filled += some;
        }
        position += filled;
        if (position > limit) {
            throw new IOException(
                    "the input unpacks to more than " + (limit >> 20) + " MiB; to go on, raise --max-unpacked");
        }
        return filled == count ? octets : Arrays.copyOf(octets, filled);
    }

    byte[] exactly(int count, String what) throws IOException {
        byte[] octets = upTo(count);
        requireWhole(octets, count, what);
        return octets;
    }

    /** Takes what there is of a record whose length the input gave. */
    byte[] record(long length, String what) throws IOException {
        return record(length, MAX_RECORD, what);
    }

    /** A length beyond the most that is given is damage, and is not allocated. */
    byte[] record(long length, int most, String what) throws IOException {
        if (length < 0 || length > most) {
            throw new IOException("the input is damaged before octet " + position + ": " + what + " cannot have "
                    + Plural.of(length, "octet"));
        }
        return upTo((int) length);
    }

    void requireWhole(byte[] octets, long count, String what) throws IOException {
        if (octets.length < count) {
            throw new IOException("the input ends at octet " + position + ", inside " + what
                    + (unpackingFault.isEmpty() ? "" : ": " + unpackingFault));
        }
    }

    // A buffer of our own, since those of the JDK lose what they have read when unpacking then fails.
    private boolean refill() throws IOException {
        buffer.compact();
        int read = readSome();
        buffer.position(buffer.position() + Math.max(read, 0)).flip();
        return read > 0;
    }

    private int readSome() throws IOException {
        try {
            return unpackingFault.isEmpty() ? in.read(buffer.array(), buffer.position(), buffer.remaining()) : -1;
        } catch (IOException e) {
            if (compression == null) {
                throw e;
            }
            unpackingFault = compression.describe(e);
        }
        return -1;
    }
}
