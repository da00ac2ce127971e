package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.decode.DissectionContext.AsSize;
import org.jspecify.annotations.Nullable;

/** Buffers one direction of a session, and prints each message. After damage it searches for the next marker. */
final class MessageStream {
    private final ItemPrinter printer;
    private final DissectionContext assumed;
    private final ByteBuf buffered = Unpooled.buffer(0);
    private @Nullable MessageStream reverse;
    private @Nullable Open open;
    private DecodedItem place = new DecodedItem();
    private boolean atBoundary;
    private boolean hadMessage;
    private boolean isBgp;
    private long skipped;

    MessageStream(ItemPrinter printer, DissectionContext assumed) {
        this.printer = printer;
        this.assumed = assumed.forAnotherSession();
    }

    static boolean startsWithHeader(byte[] octets) {
        return MessageHeader.isSound(Unpooled.wrappedBuffer(octets));
    }

    static boolean holdsHeader(byte[] octets) {
        return nextHeader(Unpooled.wrappedBuffer(octets), 0, octets.length) >= 0;
    }

    /** Joins the two directions of a session, so that each is read as the two OPENs negotiated. */
    void pairWith(MessageStream other) {
        reverse = other;
        other.reverse = this;
    }

    /** Marks the stream as BGP. Any other stream prints nothing until a message is found in it. */
    MessageStream knownAsBgp() {
        isBgp = true;
        return this;
    }

    /** Says that the next octet is the first of a message, so that even one of an unknown type is shown. */
    MessageStream atStart() {
        atBoundary = isBgp;
        return this;
    }

    /** Takes the next octets, and prints each message that they complete as found at that place. */
    void accept(byte[] octets, DecodedItem where) {
        place = where;
        buffered.writeBytes(octets);
        printMessages(false);
        buffered.discardReadBytes();
        if (buffered.capacity() > 2 * buffered.readableBytes()) {
            // A capture may have thousands of idle streams.
            buffered.capacity(buffered.readableBytes());
        }
    }

    /** Returns the memory that an unfinished message takes. */
    int held() {
        return buffered.capacity();
    }

    /** Notes octets that the capture lacks, after printing what there is of the message that they cut. */
    void gap(long missing) {
        end();
        note("the capture lacks " + Plural.of(missing, "octet") + " of this stream", true);
    }

    /** Prints what there is of a last message. */
    void end() {
        printMessages(true);
        if (isBgp && skipped == 0 && buffered.isReadable() && MessageHeader.hasMarker(buffered)) {
            printMessage(buffered.readableBytes());
        }
        skipped += buffered.readableBytes();
        buffered.clear().capacity(0);
        noteSkipped(true);
        atBoundary = false;
    }

    void note(String text, boolean isError) {
        if (isBgp) {
            DecodedItem item = DecodedItem.ofType("GAP").putAll(place);
            printer.print(isError ? item.error(text) : item.put("note", text));
        }
    }

    /** Prints the messages that are whole, and at the end also one that is not. */
    private void printMessages(boolean atEnd) {
        while (buffered.isReadable(MessageHeader.HEADER_LENGTH)) {
            if (!atHeader()) {
                skip(1);
            } else if (atEnd || buffered.isReadable(MessageHeader.length(buffered))) {
                takeMessage();
            } else {
                break;
            }
        }
    }

    /**
     * A length that leads to no marker, and over another header, is not to be trusted: octets are missing from the
     * message, or what the search took for its header was data.
     */
    private void takeMessage() {
        int claimed = MessageHeader.length(buffered);
        int length = Math.min(claimed, buffered.readableBytes());
        ByteBuf after = buffered.slice().skipBytes(length);
        boolean confirmed = length == claimed && MessageHeader.hasMarker(after);
        int next = confirmed ? -1 : nextHeader(buffered, MessageHeader.HEADER_LENGTH, length);
        if (next < 0) {
            printMessage(length);
        } else if (atBoundary) {
            printMessage(next);
        } else {
            skip(next);
        }
    }

    private void skip(int count) {
        atBoundary = false;
        skipped += count;
        buffered.skipBytes(count);
    }

    private void printMessage(int length) {
        isBgp = true;
        // A capture may well begin in the middle of a message, which is no fault of the stream.
        noteSkipped(hadMessage);
        atBoundary = true;
        hadMessage = true;
        FieldReader message = new FieldReader("the message", buffered.readSlice(length));
        DecodedItem item = DecodedItem.ofType("MESSAGE").putAll(place);
        printer.print(MessageDissector.dissect(message, item, negotiated(), sent -> open = sent));
    }

    /** Returns what the two OPENs negotiated for this direction, or the assumed context while one is missing. */
    private DissectionContext negotiated() {
        Open theirs = reverse == null ? null : reverse.open;
        boolean twoOctets = (open != null && !open.hasFourOctetAs()) || (theirs != null && !theirs.hasFourOctetAs());
        if (open == null || theirs == null) {
            return twoOctets ? assumed.with(AsSize.TWO_OCTETS) : assumed;
        }
        return new DissectionContext(
                assumed.codePoints(),
                twoOctets ? AsSize.TWO_OCTETS : AsSize.FOUR_OCTETS,
                PathIds.agreed(open.addPathToward(theirs)::contains));
    }

    private void noteSkipped(boolean isError) {
        if (skipped > 0) {
            note("skipped " + Plural.of(skipped, "octet") + " with no BGP header", isError);
            skipped = 0;
        }
    }

    private boolean atHeader() {
        return atBoundary
                ? MessageHeader.hasMarker(buffered) && MessageHeader.length(buffered) >= MessageHeader.HEADER_LENGTH
                : isLikelyHeader(buffered);
    }

    /** Returns how far after the reader index the first header in a range starts, or -1. */
    private static int nextHeader(ByteBuf in, int from, int to) {
        ByteBuf rest = in.slice();
        for (int at = from; at < to; at++) {
            if (isLikelyHeader(rest.readerIndex(at))) {
                return at;
            }
        }
        return -1;
    }

    /** In a search, ones before a marker would look like its start, and the marker's end like a huge length. */
    private static boolean isLikelyHeader(ByteBuf in) {
        return MessageHeader.isSound(in) && MessageHeader.length(in) < 0xFF00;
    }
}
