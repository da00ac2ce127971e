package io.xrtc.server.simulation;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.PeerHistory;
import io.xrtc.server.history.ServerHistory;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.NegotiatedCapabilities;
import io.xrtc.server.session.Session;
import io.xrtc.server.session.SessionTranscript;
import java.net.InetAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;

/** A reflector's end of a session with no socket. What it sends waits here until the test delivers it. */
final class SimulatedSession implements Session {
    private static final ByteBufAllocator HEAP = new UnpooledByteBufAllocator(false, true);

    private final NeighborConfig config;
    private final InetAddress local;
    private final InetAddress remote;
    private final NegotiatedCapabilities negotiated;
    private final Queue<byte[]> inFlight = new ArrayDeque<>();

    /** Hears what the other end sends. */
    MessageReceiver receiver;

    /** The other end, which takes the bodies of UPDATEs. */
    Consumer<byte[]> far;

    SimulatedSession(NeighborConfig config, InetAddress local, InetAddress remote, NegotiatedCapabilities negotiated) {
        this.config = config;
        this.local = local;
        this.remote = remote;
        this.negotiated = negotiated;
    }

    /** Cuts whole messages apart, and hands on their bodies. */
    static void split(ByteBuf messages, Consumer<byte[]> bodies) {
        while (messages.isReadable()) {
            int length = messages.getUnsignedShort(messages.readerIndex() + 16);
            if (length > 4096 || messages.getByte(messages.readerIndex() + 18) != 2) {
                throw new AssertionError("not an UPDATE: " + ByteBufUtil.hexDump(messages));
            }
            bodies.accept(ByteBufUtil.getBytes(messages.skipBytes(19).readSlice(length - 19)));
        }
    }

    void receive(byte[] body) {
        receiver.update(Unpooled.wrappedBuffer(body));
        receiver.readComplete();
    }

    /** Returns false if nothing was in flight. */
    boolean deliver(int messages) {
        boolean any = !inFlight.isEmpty();
        for (int i = 0; i < messages && !inFlight.isEmpty(); i++) {
            far.accept(inFlight.remove());
        }
        if (any && isWritable()) {
            receiver.writable();
        }
        return any;
    }

    /** So small a socket that back-pressure is the rule. */
    @Override
    public boolean isWritable() {
        return inFlight.isEmpty();
    }

    @Override
    public void send(ByteBuf wholeMessages) {
        split(wholeMessages, inFlight::add);
        wholeMessages.release();
    }

    @Override
    public NeighborConfig config() {
        return config;
    }

    @Override
    public InetAddress remoteAddress() {
        return remote;
    }

    @Override
    public InetAddress localAddress() {
        return local;
    }

    @Override
    public NegotiatedCapabilities negotiated() {
        return negotiated;
    }

    @Override
    public PeerHistory history() {
        return new ServerHistory().newPeer(remoteAddress());
    }

    @Override
    public SessionTranscript transcript() {
        return new SessionTranscript();
    }

    @Override
    public ByteBufAllocator alloc() {
        return HEAP;
    }

    @Override
    public void close(Notification notification, String reason) {
        throw new AssertionError(local + " ended its session with " + remote + ": " + reason);
    }

    @Override
    public void closeAndHold(Notification notification, String reason, Optional<Duration> until) {
        close(notification, reason);
    }

    @Override
    public void pauseReading() {}

    @Override
    public void resumeReading() {}
}
