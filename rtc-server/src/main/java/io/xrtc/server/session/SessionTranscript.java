package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** How a session began and ended on the wire, for BMP. Any thread may read it once the session is established. */
public final class SessionTranscript {
    /**
     * How the session ended.
     *
     * @param notification the NOTIFICATION that either side sent, if any
     * @param byUs whether we sent it
     */
    public record SessionEnd(Optional<Notification> notification, boolean byUs) {}

    private final AtomicReference<@Nullable SessionEnd> end = new AtomicReference<>();
    private byte[] sentOpen = {};
    private byte[] receivedOpenBody = {};
    private int localPort;
    private int remotePort;

    public int localPort() {
        return localPort;
    }

    public int remotePort() {
        return remotePort;
    }

    /** Writes the OPEN that we sent and then the peer's, octet for octet. */
    public void writeOpens(ByteBuf out) {
        out.writeBytes(sentOpen);
        MessageHeader.writeHeader(out, MessageHeader.HEADER_LENGTH + receivedOpenBody.length, MessageHeader.OPEN);
        out.writeBytes(receivedOpenBody);
    }

    public Optional<SessionEnd> end() {
        return Optional.ofNullable(end.get());
    }

    /** Returns the body of the peer's OPEN, which is empty until that has come. */
    byte[] receivedOpen() {
        return receivedOpenBody;
    }

    void openSent(ByteBuf message) {
        sentOpen = ByteBufUtil.getBytes(message);
    }

    void openReceived(ByteBuf body) {
        receivedOpenBody = ByteBufUtil.getBytes(body);
    }

    void established(int local, int remote) {
        localPort = local;
        remotePort = remote;
    }

    /** The first cause counts. Routing may end a session before its event loop has heard of that. */
    void ended(Optional<Notification> notification, boolean byUs) {
        end.compareAndSet(null, new SessionEnd(notification, byUs));
    }
}
