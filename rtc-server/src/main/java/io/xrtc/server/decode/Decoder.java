package io.xrtc.server.decode;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.server.decode.hex.HexBlock;
import io.xrtc.server.decode.hex.PastedHex;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Tells the format of an input by its first octets, and prints what it holds. */
public final class Decoder {
    private static final int MAX_HEX = 16 << 20;
    private static final int CHUNK = 1 << 16;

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
     * Reads pcap, pcapng, MRT, bare BGP messages or hex, packed with gzip or bzip2 or not.
     *
     * @param maxUnpacked how many octets unpacking may give
     * @throws IOException if the input is cut off, damaged, too large or of no known format; all before is printed
     * @throws IllegalArgumentException if it is text, but no hex that can be read
     */
    public void read(InputStream in, long maxUnpacked) throws IOException {
        InputFile source = new InputFile(in);
        Optional<Compression> compression = Compression.of(source.peek());
        if (compression.isEmpty()) {
            read(source);
            return;
        }
        try (InputStream unpacked = compression.get().unpack(source.rest())) {
            read(new InputFile(unpacked, compression.get(), maxUnpacked));
        }
    }

    /**
     * Prints what octets that were given in hex hold.
     *
     * @throws IllegalArgumentException if that was not said and cannot be guessed
     * @throws IOException if they are a file that is cut off or damaged
     */
    public void read(List<HexBlock> blocks) throws IOException {
        List<TcpSegment> segments =
                content.orElse(HexContent.MESSAGES) == HexContent.MESSAGES ? PastedFrames.segments(blocks) : List.of();
        if (segments.isEmpty()) {
            for (HexBlock block : blocks) {
                read(block.octets());
            }
            return;
        }
        try (TcpConnections connections = new TcpConnections(printer, assumed)) {
            segments.forEach(connections::accept);
        }
    }

    private void read(byte[] octets) throws IOException {
        if (octets.length == 0) {
            throw new IllegalArgumentException("the input has no hex digits");
        }
        Optional<HexContent> held = content.or(() -> HexContent.guess(octets));
        if (held.isPresent()) {
            read(held.get(), octets);
        } else if (isCapture(magic(octets)) || MrtFile.startsWith(octets)) {
            read(new InputFile(new ByteArrayInputStream(octets)));
        } else if (MessageStream.holdsHeader(octets)) {
            read(HexContent.MESSAGES, octets);
        } else {
            throw new IllegalArgumentException("cannot tell what " + Plural.of(octets.length, "octet")
                    + " of hex hold; say so with --as and one of " + List.of(HexContent.values()));
        }
    }

    private void read(HexContent held, byte[] octets) {
        if (held != HexContent.MESSAGES && octets.length > MessageHeader.MAX_EXTENDED_LENGTH) {
            throw new IllegalArgumentException(Plural.of(octets.length, "octet") + " of hex are more " + held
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
        if (isCapture(magic)) {
            readCapture(source, magic);
        } else if (magic == -1) {
            readMessages(source);
        } else if (MrtFile.startsWith(start)) {
            new MrtFile(printer, assumed).read(source);
        } else if (isText(start)) {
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
        read(PastedHex.read(new String(text, UTF_8)));
    }

    private MessageStream messages() {
        return new MessageStream(printer, assumed).knownAsBgp().atStart();
    }

    private void memberships(Form form, FieldReader in) {
        Family family = assumed.codePoints().family(form);
        print("MEMBERSHIPS", item -> new NlriFieldDissector(family, in, assumed, null).addTo(item, "memberships"));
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

    private static boolean isCapture(int magic) {
        return PcapFile.startsWith(magic) || magic == PcapngFile.SECTION;
    }

    /** The last character may be cut in two. */
    private static boolean isText(byte[] start) {
        return new String(start, UTF_8).matches("[\\s[^\\p{Cc}\\uFFFD]]*\\uFFFD?");
    }

    private static int magic(byte[] start) {
        return ByteBuffer.wrap(Arrays.copyOf(start, Integer.BYTES)).getInt();
    }
}
