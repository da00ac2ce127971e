package io.xrtc.server.session;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.RouteRefresh;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The BGP finite state machine (RFC 4271 8.2.2) of one TCP connection: OpenSent, OpenConfirm, Established, and at last
 * Idle. {@link PeerFsm} has the states before a connection exists. Methods are named for the events of section 8.1.
 *
 * <p>Traffic does not reschedule the HoldTimer, the KeepaliveTimer or the SendHoldTimer, but only notes the time. One
 * task waits for the earliest deadline, and then checks which timer has really expired.
 */
final class ConnectionFsm {
    private static final Logger LOG = LoggerFactory.getLogger(ConnectionFsm.class);

    /** RFC 4271 8.2.2 suggests this hold time until the OPENs have agreed on one. */
    private static final long INITIAL_HOLD_TIME = MINUTES.toNanos(4);
    /** RFC 9687 6. */
    private static final long MIN_SEND_HOLD_TIME = MINUTES.toNanos(8);
    /** RFC 4271 4.4. */
    private static final long MIN_KEEPALIVE_TIME = SECONDS.toNanos(1);

    private final PeerFsm peer;
    private final OpenNegotiation negotiation;
    private final boolean outgoing;
    private final ConnectionHandler handler;
    private final EventExecutor loop;
    private final SessionTranscript transcript = new SessionTranscript();

    private FsmState state = FsmState.OPEN_SENT;
    private @Nullable NegotiatedCapabilities negotiated;
    /** Set exactly while the session is established. */
    private @Nullable MessageReceiver receiver;

    /** Whether UPDATEs are discarded, as the server is about to restart. */
    private volatile boolean silenced;

    // In nanoseconds.
    private long holdTime;
    private long keepaliveTime;
    private long lastReceived;
    private long lastSent;
    private long lastKeepalive;
    private @Nullable Future<?> timerTask;

    ConnectionFsm(PeerFsm peer, OpenNegotiation negotiation, Channel channel, boolean outgoing) {
        this.peer = peer;
        this.negotiation = negotiation;
        this.outgoing = outgoing;
        this.handler = new ConnectionHandler(channel, this, negotiation.maxReceivedLength());
        this.loop = channel.eventLoop();
    }

    /** RFC 4271 10: three quarters to all of a time, so that many sessions do not act in step. */
    static long jittered(long nanos) {
        return nanos - ThreadLocalRandom.current().nextLong(nanos / 4 + 1);
    }

    /** Enters OpenSent. */
    void sendOpen() {
        setTimerTask(INITIAL_HOLD_TIME, () -> holdTimerExpires("the peer sent no OPEN"));
        handler.start();
        Open ours = peer.isFirstAfterRestart() ? negotiation.oursAfterRestart() : negotiation.ours();
        handler.send(out -> {
            ours.encode(out);
            transcript.openSent(out);
        });
    }

    FsmState state() {
        return state;
    }

    OpenNegotiation negotiation() {
        return negotiation;
    }

    /** Tells whether we opened the connection. */
    boolean isOutgoing() {
        return outgoing;
    }

    SessionTranscript transcript() {
        return transcript;
    }

    ConnectionHandler handler() {
        return handler;
    }

    /** Returns the capabilities, which are known from OpenConfirm on. */
    NegotiatedCapabilities negotiated() {
        return Objects.requireNonNull(negotiated);
    }

    /** Sends no further UPDATE, if the peer will keep our routes once the connection is lost (RFC 4724 4.2). */
    void silenceForRestart() {
        silenced = state == FsmState.ESTABLISHED
                && negotiation.neighbor().restart().keepsOurRoutes()
                && negotiated().gracefulRestart().isPresent();
    }

    /** Any thread. */
    boolean isSilenced() {
        return silenced;
    }

    /** Turns a message into its event. A message that the state does not allow is a Finite State Machine Error. */
    void messageReceived(int type, ByteBuf body) throws MessageException {
        if (type == MessageHeader.UPDATE && receiver != null) {
            receiver.update(body); // Event 27, UpdateMsg.
        } else if (type == MessageHeader.NOTIFICATION) {
            notifMsg(Notification.decode(body));
        } else if (type == MessageHeader.OPEN && state == FsmState.OPEN_SENT) {
            transcript.openReceived(body);
            bgpOpen(Open.decode(body));
        } else if (type == MessageHeader.KEEPALIVE && state == FsmState.OPEN_CONFIRM) {
            keepAliveMsg();
        } else if (type == MessageHeader.ROUTE_REFRESH && receiver != null) {
            routeRefreshMsg(receiver, body);
        } else if (type != MessageHeader.KEEPALIVE || state != FsmState.ESTABLISHED) {
            throw fsmError(type);
        }
    }

    /** Event 19, BGPOpen: from OpenSent to OpenConfirm, unless this connection loses a collision. */
    private void bgpOpen(Open theirs) throws MessageException {
        negotiated = negotiation.accept(theirs);
        peer.resolveCollisions(this);
        if (state == FsmState.OPEN_SENT) {
            state = FsmState.OPEN_CONFIRM;
            holdTime = SECONDS.toNanos(
                    Math.min(theirs.holdTime(), negotiation.ours().holdTime()));
            if (holdTime > 0) {
                startTimers();
            } else {
                // RFC 4271 4.4 forbids periodic KEEPALIVEs now, so only TCP can notice a dead peer.
                TcpOptions.keepAlive(handler.channel());
            }
            handler.send(MessageHeader::writeKeepalive);
            peer.publishStatus();
        }
    }

    /** Event 26, KeepAliveMsg: from OpenConfirm to Established. */
    private void keepAliveMsg() throws MessageException {
        SessionListener listener = peer.establish(this);
        state = FsmState.ESTABLISHED;
        if (holdTime == 0) {
            // The initial hold time has bounded the handshake until now. From here on no timer runs.
            cancelTimerTask();
        }
        peer.publishStatus();
        receiver = listener.established(new EstablishedSession(peer, this));
    }

    private void routeRefreshMsg(MessageReceiver to, ByteBuf body) throws MessageException {
        Optional<RouteRefresh> refresh = RouteRefresh.decode(body, negotiated().enhancedRefresh())
                .filter(known -> negotiated().families().contains(known.family()));
        // RFC 2918 4 and RFC 7313 5.
        refresh.ifPresentOrElse(
                to::refresh, () -> LOG.debug("{}: ignored a ROUTE-REFRESH of an unknown family or subtype", peer));
    }

    /** Events 24 and 25, NotifMsgVerErr and NotifMsg. */
    private void notifMsg(Notification notification) {
        // RFC 9003 4.
        String fault = notification.hasMalformedText() ? ", whose message is cut short or not UTF-8" : "";
        toIdle(new CloseCause(Optional.of(notification), false, "received " + notification + fault));
    }

    /** Event 18, TcpConnectionFails: to Idle, without a NOTIFICATION. */
    void tcpConnectionFails(String reason) {
        toIdle(new CloseCause(Optional.empty(), false, reason));
    }

    /** Event 23, OpenCollisionDump. */
    void openCollisionDump(String reason) {
        close(Notification.COLLISION, reason);
    }

    /** Event 10, HoldTimer_Expires. */
    private void holdTimerExpires(String reason) {
        close(Notification.HOLD_TIMER_EXPIRED, reason);
    }

    /**
     * Sends a NOTIFICATION and goes to Idle. This also serves ManualStop and AutomaticStop (events 2 and 8), and
     * BGPHeaderErr, BGPOpenMsgErr and UpdateMsgErr (21, 22 and 28).
     */
    void close(Notification notification, String reason) {
        Notification sent = hasGracefulNotification() ? notification.underGracefulNotification() : notification;
        toIdle(new CloseCause(Optional.of(sent), true, reason + "; sent " + sent));
    }

    private boolean hasGracefulNotification() {
        return negotiated != null && negotiated.gracefulNotification();
    }

    /** RFC 8538 4. */
    private boolean endsForGood(Notification notification) {
        return notification.isHardReset() || !hasGracefulNotification();
    }

    /** Closes the connection after a bug of ours, so that no other session is affected. */
    void internalError(Throwable fault) {
        LOG.error("{}: internal error", peer, fault);
        close(Notification.UNSPECIFIC_CEASE, "internal error: " + fault);
    }

    /** RFC 6608 has a subcode for each state, and gives the type as data. */
    private MessageException fsmError(int type) {
        int subcode = switch (state) {
            case OPEN_SENT -> 1;
            case OPEN_CONFIRM -> 2;
            default -> 3;
        };
        return new MessageException(
                new Notification(Notification.STATE_MACHINE_ERROR, subcode, new byte[] {(byte) type}),
                "a message of type " + type + " is not allowed in " + state);
    }

    private void toIdle(CloseCause cause) {
        if (state == FsmState.IDLE) {
            return;
        }
        FsmState lastState = state;
        MessageReceiver lastReceiver = receiver;
        state = FsmState.IDLE;
        receiver = null;
        transcript.ended(cause.notification(), cause.byUs());
        cancelTimerTask();
        cause.notification().filter(any -> cause.byUs()).ifPresentOrElse(handler::sendAndClose, handler::abort);
        peer.connectionClosed(this, lastState, cause);
        if (lastReceiver != null) {
            try {
                lastReceiver.closed(
                        cause.notification().filter(this::endsForGood).isPresent(), cause.reason());
            } catch (RuntimeException e) {
                internalError(e);
            }
        }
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

    void restartHoldTimer() {
        lastReceived = now();
    }

    /** Called when the socket has taken a message. That restarts the KeepaliveTimer too. */
    void restartSendHoldTimer() {
        lastSent = now();
    }

    private void startTimers() {
        keepaliveTime = Math.max(MIN_KEEPALIVE_TIME, jittered(holdTime / 3));
        lastReceived = now();
        lastSent = lastReceived;
        lastKeepalive = lastReceived;
        checkTimers();
    }

    private void checkTimers() {
        long now = now();
        if (handler.isPaused()) {
            lastReceived = now;
        }
        long sendHoldTime = Math.max(MIN_SEND_HOLD_TIME, 2 * holdTime);
        if (now - lastReceived >= holdTime) {
            holdTimerExpires("the peer sent nothing for " + NANOSECONDS.toSeconds(holdTime) + " s");
        } else if (now - lastSent >= sendHoldTime) {
            // Event 29, SendHoldTimer_Expires (RFC 9687).
            close(
                    Notification.SEND_HOLD_TIMER_EXPIRED,
                    "the peer read nothing for " + NANOSECONDS.toSeconds(sendHoldTime) + " s");
        } else {
            if (sinceLastMessage(now) >= keepaliveTime) {
                // Event 11, KeepaliveTimer_Expires.
                lastKeepalive = now;
                handler.send(MessageHeader::writeKeepalive);
            }
            long untilExpiry = Math.min(holdTime - (now - lastReceived), sendHoldTime - (now - lastSent));
            setTimerTask(Math.min(untilExpiry, keepaliveTime - sinceLastMessage(now)), this::checkTimers);
        }
    }

    /** A sent UPDATE counts as a KEEPALIVE, and so does a KEEPALIVE that is still queued for the socket. */
    private long sinceLastMessage(long now) {
        return Math.max(0, Math.min(now - lastSent, now - lastKeepalive));
    }

    private void setTimerTask(long nanos, Runnable action) {
        cancelTimerTask();
        timerTask = loop.schedule(action, nanos, NANOSECONDS);
    }

    private void cancelTimerTask() {
        if (timerTask != null) {
            timerTask.cancel(false);
            timerTask = null;
        }
    }

    private long now() {
        return loop.ticker().nanoTime();
    }

    /**
     * Why a connection was closed.
     *
     * @param notification the NOTIFICATION that either side sent, if any
     * @param byUs whether we sent it
     */
    record CloseCause(Optional<Notification> notification, boolean byUs, String reason) {
        /** Tells whether the connection only lost a collision, which is no error. */
        boolean isCollision() {
            return notification.filter(Notification.COLLISION::equals).isPresent();
        }
    }
}
