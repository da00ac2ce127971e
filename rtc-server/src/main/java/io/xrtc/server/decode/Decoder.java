package io.xrtc.server.decode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.core.Form;
import io.xrtc.core.community.CommunityKind;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Tells the format of an input by its first octets, and prints what it holds. */
public final class Decoder {
    private static final int MAX_HEX = 16 << 20;
    private static final int CHUNK = 1 << 16;
    private static final int GZIP = 0x1F8B;

    private final ItemPrinter printer;
    private final DissectionContext assumed;
    private final Optional<HexContent> content;

    /**
     * Makes a decoder.
     *
     * @param assumed holds where the input does not show what a session agreed
     * @param content what hex holds; if empty, that is guessed
     */
    public Decoder(ItemPrinter printer, DissectionContext assumed, Optional<HexContent> content) {
        this.printer = printer;
        this.assumed = assumed;
        this.content = content;
    }

    /**
     * Reads pcap, pcapng, MRT, bare BGP messages or hex, gzipped or not.
     *
     * @param maxUnpacked how many octets gzip may give
     * @throws IOException if the input is cut off, damaged, too large or of no known format; all before is printed
     * @throws IllegalArgumentException if it is text, but no hex that can be read
     */
    public void read(InputStream in, long maxUnpacked) throws IOException {
        InputFile source = new InputFile(in, Long.MAX_VALUE);
        if (magic(source.peek()) >>> 16 != GZIP) {
            read(source);
            return;
        }
        try (InputStream unpacked = new GZIPInputStream(source.rest(), CHUNK)) {
            read(new InputFile(unpacked, maxUnpacked));
        } catch (EOFException e) {
            throw new IOException("the input ends inside its gzip header", e);
        } catch (ZipException e) {
            throw new IOException("the gzip header of the input is damaged (" + e.getMessage() + ")", e);
        }
    }

    /**
     * Prints what octets that were given in hex hold.
     *
     * @throws IllegalArgumentException if that was not said and cannot be guessed
     */
    public void read(byte[] octets) {
        if (octets.length == 0) {
            throw new IllegalArgumentException("the input has no hex digits");
        }
        HexContent held = content.or(() -> HexContent.guess(octets))
                .orElseThrow(() -> new IllegalArgumentException("cannot tell what " + FieldReader.octets(octets.length)
                        + " of hex hold; say so with --as and one of " + List.of(HexContent.values())));
        if (held != HexContent.MESSAGES && octets.length > MessageHeader.MAX_EXTENDED_LENGTH) {
            throw new IllegalArgumentException(FieldReader.octets(octets.length) + " of hex are more " + held
                    + " than a BGP message holds; split the input");
        }
        FieldReader in = new FieldReader("the input", octets);
        switch (held) {
            case MESSAGES -> {
                MessageStream messages = messages();
                messages.accept(octets, new DecodedItem());
                messages.end();
            }
            case ATTRIBUTES -> print("ATTRIBUTES", item -> attributes(item).readAll(in));
            case RTC -> memberships(Form.RTC, in);
            case EXTRA_RTC -> memberships(Form.EXTRA_RTC, in);
            case EXTENDED -> communities(CommunityKind.EXTENDED, in);
            case IPV6 -> communities(CommunityKind.IPV6, in);
            case XXC -> communities(CommunityKind.EXTRA, in);
        }
    }

    private void read(InputFile source) throws IOException {
        if (!source.hasMore()) {
            throw new IOException("the input is empty");
        }
        byte[] start = source.peek();
        int magic = magic(start);
        if (PcapFile.startsWith(magic) || magic == PcapngFile.SECTION) {
            readCapture(source, magic);
        } else if (magic == -1) {
            readMessages(source);
        } else if (MrtFile.startsWith(start)) {
            new MrtFile(printer, assumed).read(source);
        } else if (new String(start, ISO_8859_1).startsWith("BZh")) {
            throw new IOException("the input is packed with bzip2; use: bzip2 -dc FILE | rtc decode -");
        } else if (new String(start, ISO_8859_1).matches("[\\p{Print}\\s]*")) {
            readHex(source);
        } else {
            throw new IOException("the input is none of pcap, pcapng, MRT, BGP messages and hex");
        }
    }

    private void readCapture(InputFile source, int magic) throws IOException {
        try (TcpConnections connections = new TcpConnections(printer, assumed)) {
            if (magic == PcapngFile.SECTION) {
                new PcapngFile(source, connections).read();
            } else {
                PcapFile.read(source, connections);
            }
        }
    }

    private void readMessages(InputFile source) throws IOException {
        MessageStream messages = messages();
        try {
            while (source.hasMore()) {
                messages.accept(source.upTo(CHUNK), new DecodedItem());
            }
        } finally {
            messages.end();
        }
    }

    private void readHex(InputFile source) throws IOException {
        byte[] text = source.upTo(MAX_HEX);
        if (source.hasMore()) {
            throw new IOException(
                    "text of more than " + (MAX_HEX >> 20) + " MiB is not read as hex; convert it with xxd -r -p");
        }
        read(Hex.parse(new String(text, UTF_8)));
    }

    private MessageStream messages() {
        return new MessageStream(printer, assumed).knownAsBgp().atStart();
    }

    private void memberships(Form form, FieldReader in) {
        print(
                "MEMBERSHIPS",
                item -> NlriDissector.readAll(
                        assumed.codePoints().family(form), in, assumed, route -> item.add("memberships", route)));
    }

    private void communities(CommunityKind kind, FieldReader in) {
        print("COMMUNITIES", item -> attributes(item).communities(kind, in));
    }

    private AttributeDissector attributes(DecodedItem item) {
        return new AttributeDissector(assumed, item, AttributeDissector.ListContainer.UPDATE);
    }

    private void print(String type, Consumer<DecodedItem> reader) {
        DecodedItem item = DecodedItem.ofType(type);
        printer.print(item.attempt(() -> reader.accept(item)));
    }

    private static int magic(byte[] start) {
        return ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt();
    }
}
