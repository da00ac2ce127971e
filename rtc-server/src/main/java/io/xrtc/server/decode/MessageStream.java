package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.MessageHeader;

/** Cuts one direction of a session into messages. Where it has lost its place, it looks for the next marker. */
final class MessageStream {
    private final Report report;
    private final Dialect assumed;
    private final Speaker sender;
    private final Speaker receiver;
    private final ByteBuf waiting = Unpooled.buffer(0);
    private Item place = new Item();
    private boolean inStep;
    private boolean hadMessage;
    private boolean isBgp;
    private long skipped;

    MessageStream(Report report, Dialect assumed, Speaker sender, Speaker receiver) {
        this.report = report;
        this.assumed = assumed;
        this.sender = sender;
        this.receiver = receiver;
    }

    /** Says that the stream is BGP for sure. Others are passed over in silence until they show a message. */
    MessageStream knownAsBgp() {
        isBgp = true;
        return this;
    }

    /** Says that the next octet is the first of a message, so that even one of an unknown type is shown. */
    MessageStream atStart() {
        inStep = isBgp;
        return this;
    }

    /** Takes the next octets, and prints each message that they complete as found at that place. */
    void accept(byte[] octets, Item where) {
        place = where;
        waiting.writeBytes(octets);
        while (waiting.isReadable(MessageHeader.HEADER_LENGTH)) {
            if (!atHeader()) {
                inStep = false;
                skipped++;
                waiting.skipBytes(1);
            } else if (waiting.isReadable(length())) {
                printMessage(length());
            } else {
                break;
            }
        }
        waiting.discardReadBytes();
        if (waiting.capacity() > 2 * waiting.readableBytes()) {
            // A capture may have thousands of idle streams.
            waiting.capacity(waiting.readableBytes());
        }
    }

    /** Returns the memory that an unfinished message takes. */
    int held() {
        return waiting.capacity();
    }

    /** Notes octets that the capture lacks, after printing what there is of the message that they cut. */
    void gap(long missing) {
        end();
        note("the capture lacks " + Cursor.octets(missing) + " of this stream", true);
    }

    /** Prints what there is of a last message. */
    void end() {
        boolean cutInHeader = isBgp && skipped == 0 && waiting.isReadable() && hasMarker();
        if (waiting.isReadable(MessageHeader.HEADER_LENGTH) || cutInHeader) {
            printMessage(waiting.readableBytes());
        }
        skipped += waiting.readableBytes();
        waiting.clear().capacity(0);
        noteSkipped(true);
        inStep = false;
    }

    void note(String text, boolean isError) {
        if (isBgp) {
            Item item = Item.ofType("GAP").putAll(place);
            report.print(isError ? item.error(text) : item.put("note", text));
        }
    }

    private void printMessage(int length) {
        isBgp = true;
        // A capture may well begin in the middle of a message, which is no fault of the stream.
        noteSkipped(hadMessage);
        inStep = true;
        hadMessage = true;
        Cursor message = new Cursor("the message", waiting.readSlice(length));
        Item item = Item.ofType("MESSAGE").putAll(place);
        report.print(MessageDissector.dissect(message, item, sender.dialectToward(receiver, assumed), sender));
    }

    private void noteSkipped(boolean isError) {
        if (skipped > 0) {
            note("skipped " + Cursor.octets(skipped) + " with no BGP header", isError);
            skipped = 0;
        }
    }

    private boolean atHeader() {
        if (!hasMarker() || length() < MessageHeader.HEADER_LENGTH) {
            return false;
        }
        // Out of step, ones before a marker would look like its start, and the marker's end like a huge length.
        int type = waiting.getUnsignedByte(waiting.readerIndex() + MessageHeader.HEADER_LENGTH - 1);
        return inStep || (MessageDissector.isKnownType(type) && length() < 0xFF00);
    }

    private boolean hasMarker() {
        for (int i = 0; i < Math.min(MessageDissector.MARKER_LENGTH, waiting.readableBytes()); i++) {
            if (waiting.getByte(waiting.readerIndex() + i) != -1) {
                return false;
            }
        }
        return true;
    }

    private int length() {
        return waiting.getUnsignedShort(waiting.readerIndex() + MessageDissector.MARKER_LENGTH);
    }
}
