package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.RouteRefresh;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The state machine of one TCP connection (RFC 4271 8.2.2): OpenSent, OpenConfirm, Established, and at last Idle. */
final class Connection {
    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);

    private final Peer peer;
    private final Handshake handshake;
    private final boolean dialed;
    private final Link link;
    private final Timers timers;

    private State state = State.OPEN_SENT;
    private @Nullable Negotiated negotiated;
    /** Set exactly while the session is established. */
    private @Nullable Receiver receiver;

    Connection(Peer peer, Handshake handshake, Channel channel, boolean dialed) {
        this.peer = peer;
        this.handshake = handshake;
        this.dialed = dialed;
        this.link = new Link(channel, this, handshake.maxReceivedLength());
        this.timers = new Timers(channel.eventLoop(), this);
    }

    void start() {
        timers.awaitOpen();
        link.start();
        link.send(handshake.ours()::encode);
    }

    State state() {
        return state;
    }

    Handshake handshake() {
        return handshake;
    }

    /** Tells whether we opened the connection. */
    boolean isDialed() {
        return dialed;
    }

    Link link() {
        return link;
    }

    /** Returns the terms, which are known from OpenConfirm on. */
    Negotiated negotiated() {
        return Objects.requireNonNull(negotiated);
    }

    void received(int type, ByteBuf body) throws MessageException {
        if (type == MessageHeader.UPDATE && receiver != null) {
            receiver.update(body);
        } else if (type == MessageHeader.NOTIFICATION) {
            Notification notification = Notification.decode(body);
            end(Ending.received(notification));
        } else if (type == MessageHeader.OPEN && state == State.OPEN_SENT) {
            opened(Open.decode(body));
        } else if (type == MessageHeader.KEEPALIVE && state == State.OPEN_CONFIRM) {
            confirmed();
        } else if (type == MessageHeader.ROUTE_REFRESH && receiver != null) {
            refresh(receiver, body);
        } else if (type != MessageHeader.KEEPALIVE || state != State.ESTABLISHED) {
            throw unexpected(type);
        }
    }

    private void opened(Open theirs) throws MessageException {
        negotiated = handshake.accept(theirs);
        peer.resolveCollisions(this);
        if (state == State.OPEN_SENT) {
            state = State.OPEN_CONFIRM;
            int holdTime = Math.min(theirs.holdTime(), handshake.ours().holdTime());
            timers.start(Duration.ofSeconds(holdTime));
            if (holdTime == 0) {
                // RFC 4271 4.4 forbids periodic KEEPALIVEs now, so only TCP can notice a dead peer.
                TcpOptions.keepAlive(link.channel());
            }
            sendKeepalive();
            peer.publish();
        }
    }

    private void confirmed() throws MessageException {
        SessionListener listener = peer.admit(this);
        state = State.ESTABLISHED;
        timers.established();
        peer.publish();
        receiver = listener.established(new EstablishedSession(peer, this));
    }

    private void refresh(Receiver to, ByteBuf body) throws MessageException {
        Optional<RouteRefresh> refresh = RouteRefresh.decode(body, negotiated().enhancedRefresh())
                .filter(known -> negotiated().families().contains(known.family()));
        // RFC 2918 4 and RFC 7313 5.
        refresh.ifPresentOrElse(
                to::refresh, () -> LOG.debug("{}: ignored a ROUTE-REFRESH of an unknown family or subtype", peer));
    }

    /** RFC 6608 has a subcode for each state, and gives the type as data. */
    private MessageException unexpected(int type) {
        int subcode = switch (state) {
            case OPEN_SENT -> 1;
            case OPEN_CONFIRM -> 2;
            default -> 3;
        };
        return new MessageException(
                new Notification(Notification.STATE_MACHINE_ERROR, subcode, new byte[] {(byte) type}),
                "a message of type " + type + " has no place in " + state);
    }

    void heard() {
        timers.heard();
    }

    void sent() {
        timers.sent();
    }

    boolean isPaused() {
        return link.isPaused();
    }

    void sendKeepalive() {
        link.send(MessageHeader::writeKeepalive);
    }

    void readComplete() {
        if (receiver != null) {
            receiver.readComplete();
        }
    }

    void writable() {
        if (receiver != null) {
            receiver.writable();
        }
    }

    /** Ends the connection with a NOTIFICATION. */
    void close(Notification notification, String reason) {
        end(Ending.sent(notification, reason));
    }

    /** Ends the connection without one. */
    void lost(String reason) {
        end(Ending.silent(reason));
    }

    /** Ends the connection after a fault of ours, which no other session shall feel. */
    void failed(Throwable fault) {
        LOG.error("{}: internal error", peer, fault);
        close(Notification.UNSPECIFIC_CEASE, "internal error: " + fault);
    }

    private void end(Ending ending) {
        if (state == State.IDLE) {
            return;
        }
        State last = state;
        Receiver listening = receiver;
        state = State.IDLE;
        receiver = null;
        timers.stop();
        ending.toSend().ifPresentOrElse(link::finish, link::abort);
        peer.ended(this, last, ending);
        if (listening != null) {
            try {
                listening.closed(ending.byNotification(), ending.reason());
            } catch (RuntimeException e) {
                failed(e);
            }
        }
    }
}
