package io.xrtc.server.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** The ways in which a file may be packed. */
enum Compression {
    GZIP,
    BZIP2;

    private static final int CHUNK = 1 << 16;

    static Optional<Compression> of(byte[] start) {
        String magic = new String(start, ISO_8859_1);
        if (magic.startsWith("\u001f\u008b")) {
            return Optional.of(GZIP);
        }
        // The time of an MRT record from April 2005 starts with the same three octets.
        return magic.startsWith("BZh") && !MrtFile.startsWith(start) ? Optional.of(BZIP2) : Optional.empty();
    }

    /** Returns the unpacked octets of all the streams that follow one another in the input. */
    InputStream unpack(InputStream packed) throws IOException {
        try {
            return this == GZIP ? new GZIPInputStream(packed, CHUNK) : new Bzip2Stream(packed);
        } catch (EOFException e) {
            throw new IOException("the input ends inside its " + this + " header", e);
        } catch (IOException e) {
            String part = this == GZIP ? "gzip header of the input is" : "first bzip2 block of the input is cut off or";
            throw new IOException("the " + part + " damaged (" + e.getMessage() + ")", e);
        }
    }

    /** Words a failure to read what {@link #unpack} returned. */
    String describe(IOException fault) {
        String state = this == GZIP ? "damaged" : "cut off or damaged";
        return "the " + this + " stream is "
                + (fault instanceof EOFException ? "cut off" : state + " (" + fault.getMessage() + ")");
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Gives the octets before a fault first. The library's own read of an array would lose them. */
    private static final class Bzip2Stream extends InputStream {
        private final InputStream in;
        private @Nullable IOException fault;

        Bzip2Stream(InputStream packed) throws IOException {
            in = new BZip2CompressorInputStream(new BufferedInputStream(packed, CHUNK), true);
        }

        @Override
        public int read() throws IOException {
            if (fault != null) {
                throw fault;
            }
            try {
                return in.read();
            } catch (IOException e) {
                fault = e;
                throw e;
            }
        }

        @Override
        @SuppressWarnings(
                "RedundantOverride") // InputStream reads an octet at a time, and returns those before a fault.
        public int read(byte[] into, int at, int length) throws IOException {
            return super.read(into, at, length);
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
