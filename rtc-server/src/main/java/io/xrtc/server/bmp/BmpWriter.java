package io.xrtc.server.bmp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.UpdateWriter;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.BmpConfig;
import io.xrtc.server.config.HeapShares;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The output to one station. NLRI that follow each other with the same RIB, family and attributes form a run, and share
 * UPDATEs. It never waits: if the station's buffer is full, it closes the connection and discards the rest.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write closes the channel, which the dialer hears.
final class BmpWriter {
    private static final Logger LOG = LoggerFactory.getLogger(BmpWriter.class);
    private static final int FLUSH_OCTETS = 64 << 10;

    private final Channel channel;
    private final BmpConfig config;
    private final LongSupplier share;
    private final ByteBuf out = Unpooled.buffer();
    private final ByteBuf nlri = Unpooled.buffer();
    private final UpdateWriter updates = new UpdateWriter();

    // The current run: its RIB, or null if there is none, and its attributes, or null if it withdraws.
    private @Nullable PerPeerHeader rib;
    private @Nullable PathAttributes attributes;
    private Family family = Family.IPV4;

    /** The array of {@link #updates}, as a buffer. */
    private ByteBuf updatesView = Unpooled.wrappedBuffer(updates.array());

    private boolean timeIsKnown = true;
    private boolean overflowed;

    /** The share is the most octets that may wait, whatever the config allows. */
    BmpWriter(Channel channel, BmpConfig config, LongSupplier share) {
        this.share = share;
        this.channel = channel;
        this.config = config;
    }

    boolean hasRoom() {
        return !overflowed && channel.isWritable();
    }

    /** Writes one message other than Route Monitoring. */
    void message(Consumer<ByteBuf> encoder) {
        endRun();
        encoder.accept(out);
        flushIfLarge();
    }

    /** Runs a step that reports stored paths. The time of sending would mislead, so they get none. */
    void withoutTimestamps(Runnable step) {
        endRun();
        timeIsKnown = false;
        step.run();
        endRun();
        timeIsKnown = true;
    }

    /** Announces a route, or withdraws it if there are no attributes. */
    void route(
            PerPeerHeader to,
            Family of,
            NlriLayout layout,
            @Nullable PathAttributes path,
            int id,
            byte[] octets,
            int at) {
        if (path != null && !to.hasPathIds(of)) {
            add(to, of, path, octets, at, layout.length(octets, at));
            return;
        }
        beginNlri(to, of, id);
        int start = nlri.writerIndex();
        nlri.writeBytes(octets, at, layout.length(octets, at));
        if (path == null) {
            layout.makeWithdrawal(nlri.array(), start);
        }
        add(to, of, path, nlri.array(), 0, nlri.readableBytes());
    }

    /** Announces a membership, or withdraws it if there are no attributes. */
    void membership(PerPeerHeader to, Family of, @Nullable PathAttributes path, int id, Membership membership) {
        beginNlri(to, of, id);
        MembershipCodec.encode(membership, nlri);
        add(to, of, path, nlri.array(), 0, nlri.readableBytes());
    }

    void endOfRib(PerPeerHeader to, Family of) {
        endRun();
        rib = to;
        updates.endOfRib(of);
        endRun();
    }

    /** Copies the UPDATEs among some whole BGP messages, which it leaves unread. */
    void copyUpdates(PerPeerHeader to, ByteBuf messages) {
        endRun();
        wrapUpdates(to, messages.slice());
    }

    void flush() {
        endRun();
        send();
    }

    private void beginNlri(PerPeerHeader to, Family of, int pathId) {
        nlri.clear();
        if (to.hasPathIds(of)) {
            nlri.writeInt(pathId);
        }
    }

    @SuppressWarnings("ReferenceEquality") // The paths of one set share the instance, and a miss only ends a run.
    private void add(PerPeerHeader to, Family of, @Nullable PathAttributes path, byte[] octets, int at, int length) {
        if (to != rib || path != attributes || !of.equals(family) || updates.size() >= FLUSH_OCTETS) {
            beginRun(to, of, path, to.maxMessageLength);
        }
        if (updates.add(octets, at, length) < 0) {
            addOverlong(to, of, path, octets, at, length);
        }
    }

    /** Policy and four-octet AS numbers can make a path longer than it came. One that no message holds is withdrawn. */
    private void addOverlong(
            PerPeerHeader to, Family of, @Nullable PathAttributes path, byte[] octets, int at, int length) {
        beginRun(to, of, path, MessageHeader.MAX_EXTENDED_LENGTH);
        if (updates.add(octets, at, length) < 0) {
            beginRun(to, of, null, to.maxMessageLength);
            updates.add(octets, at, length);
        }
        endRun();
    }

    private void beginRun(PerPeerHeader to, Family of, @Nullable PathAttributes path, int maxLength) {
        endRun();
        rib = to;
        family = of;
        attributes = path;
        // An UpdateWriter may add NEXT_HOP, which must not take the attributes past what they can hold.
        if (path == null || path.length() > MessageHeader.MAX_EXTENDED_LENGTH - MessageHeader.HEADER_LENGTH) {
            updates.withdraw(of, maxLength);
        } else {
            updates.announce(of, path, maxLength);
        }
    }

    private void endRun() {
        if (rib != null) {
            updates.finish();
            if (updatesView.array() != updates.array()) {
                updatesView = Unpooled.wrappedBuffer(updates.array());
            }
            wrapUpdates(rib, updatesView.setIndex(0, updates.size()));
            updates.clear();
            rib = null;
        }
    }

    private void wrapUpdates(PerPeerHeader to, ByteBuf messages) {
        long time = timeIsKnown ? System.currentTimeMillis() : BmpMessages.NO_TIME;
        while (messages.isReadable()) {
            int length = MessageHeader.length(messages);
            if (MessageHeader.type(messages) == MessageHeader.UPDATE) {
                BmpMessages.routeMonitoring(out, to, time, messages, messages.readerIndex(), length);
            }
            messages.skipBytes(length);
        }
        flushIfLarge();
    }

    private void flushIfLarge() {
        if (out.readableBytes() >= FLUSH_OCTETS) {
            send();
        }
    }

    private void send() {
        if (!overflowed && channel.isActive()) {
            long configured = (long) config.bufferMib() << 20;
            long limit = Math.min(configured, share.getAsLong());
            if (channel.bytesBeforeWritable() > limit) {
                overflow(limit, limit == configured ? "buffer-mib" : "a larger heap or -XX:MaxDirectMemorySize");
            } else if (out.isReadable()) {
                channel.writeAndFlush(
                        channel.alloc().ioBuffer(out.readableBytes()).writeBytes(out));
            }
        }
        out.clear();
    }

    private void overflow(long limit, String mend) {
        overflowed = true;
        LOG.warn(
                "BMP station {} is more than {} behind, so it starts afresh; {} allows more",
                Addresses.text(config.address()),
                HeapShares.text(limit),
                mend);
        channel.close();
    }
}
