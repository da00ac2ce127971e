package io.xrtc.server.session;

import static io.xrtc.server.wire.Hex.KEEPALIVE;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.session.VirtualPeer.Wire;
import io.xrtc.server.wire.Hex;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FsmTest {
    private static final String VPNV4 = "0104 00010080";
    private static final String OPEN = Hex.open(65_000, 30, 1, VPNV4);
    private static final String RESTARTING_OPEN = Hex.open(65_000, 30, 1, VPNV4 + "4006 0078 00018080");
    private static final String COLLISION = Hex.message(3, "0607");

    private VirtualPeer us = new VirtualPeer("asn = 65000\npassive = true");

    private static String update(int mark) {
        return Hex.message(2, "%08x".formatted(mark));
    }

    private Wire establish(String open) {
        Wire wire = us.connect().say(open, KEEPALIVE);
        wire.heard();
        return wire;
    }

    @Test
    void aSessionPassesThroughEachStateInTurn() {
        assertThat(us.state()).isEqualTo(FsmState.ACTIVE);
        Wire wire = us.connect();
        assertThat(us.state()).isEqualTo(FsmState.OPEN_SENT);
        assertThat(wire.heard()).singleElement().asString().contains("0104fde8005a00000064");

        assertThat(wire.say(OPEN).heard()).containsExactly(KEEPALIVE);
        assertThat(us.state()).isEqualTo(FsmState.OPEN_CONFIRM);

        wire.say(KEEPALIVE, update(1));
        assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 19, 24, 50})
    void messagesArriveWholeHoweverTheStreamIsCut(int octets) {
        Wire wire = us.connect();
        String stream = OPEN + KEEPALIVE + update(1) + KEEPALIVE + update(2);
        for (int i = 0; i < stream.length(); i += 2 * octets) {
            wire.say(stream.substring(i, Math.min(stream.length(), i + 2 * octets)));
        }
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001", "update 00000002");
    }

    @Test
    void aMessageOutOfTurnNamesTheStateAndItsType() {
        assertThat(us.connect().say(KEEPALIVE).heard()).endsWith(Hex.message(3, "0501 04"));
        assertThat(us.connect().say(OPEN, update(1)).heard()).endsWith(Hex.message(3, "0502 02"));
        assertThat(us.connect().say(OPEN, KEEPALIVE, OPEN).heard()).endsWith(Hex.message(3, "0503 01"));
        assertThat(us.recorder.events()).containsExactly("up", "closed");
    }

    @Test
    void silenceEndsTheSessionAtTheSmallerHoldTime() {
        Wire wire = establish(OPEN);
        us.pass(20);
        wire.say(update(1));
        us.pass(29.9);
        assertThat(wire.heard()).containsOnly(KEEPALIVE).hasSizeBetween(4, 6);

        us.pass(0.1);
        assertThat(wire.heard()).endsWith(Hex.message(3, "0400"));
        assertThat(us.recorder.events()).endsWith("closed");
    }

    @Test
    void partOfAMessageDoesNotFeedTheHoldTimer() {
        Wire wire = establish(OPEN);
        us.pass(20);
        wire.say("ff");
        us.pass(10);
        assertThat(wire.heard()).endsWith(Hex.message(3, "0400"));
    }

    @Test
    void aHoldTimeOfZeroRunsNoTimer() {
        Wire wire = establish(Hex.open(65_000, 0, 1, VPNV4));
        us.pass(1000);
        assertThat(wire.heard()).isEmpty();
        assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHandshakeThatStallsEndsAndFreesItsPlace(boolean afterAnOpenWithoutHoldTime) {
        Wire wire = us.connect().say(afterAnOpenWithoutHoldTime ? Hex.open(65_000, 0, 1, VPNV4) : "");
        us.pass(240);
        assertThat(wire.heard()).endsWith(Hex.message(3, "0400"));
        assertThat(us.handshakes.tryAcquire()).isTrue();
    }

    @Test
    void aPeerThatTalksButNeverReadsMeetsTheSendHoldTimer() {
        Wire wire = establish(OPEN);
        wire.stopReading();
        for (int i = 0; i < 48; i++) {
            assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
            wire.say(KEEPALIVE);
            us.pass(10);
        }
        assertThat(us.peer.status().lastError().orElseThrow()).contains("(8/0)");
        us.pass(3);
        assertThat(wire.isOpen()).isFalse();
    }

    @Test
    void aPauseHoldsBackTheNextMessageAndTheHoldTimer() {
        Wire wire = establish(OPEN);
        us.recorder.onUpdate = Session::pauseReading;
        wire.say(update(1), update(2), update(3));
        us.pass(300);
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001");
        assertThat(wire.config().isAutoRead()).isFalse();

        us.recorder.onUpdate = session -> {};
        us.recorder.last.resumeReading();
        us.pass(0.1);
        assertThat(us.recorder.events()).endsWith("update 00000001", "update 00000002", "update 00000003");
        assertThat(wire.config().isAutoRead()).isTrue();
    }

    @Test
    void aNotificationThatAPauseHeldBackStillCounts() {
        Wire wire = establish(OPEN);
        us.recorder.last.pauseReading();
        wire.say(update(1), Hex.message(3, "0602 03 627965")).close();

        assertThat(us.recorder.events()).containsExactly("up", "closed");
        assertThat(us.peer.status().lastError()).contains("received Cease, administrative shutdown (6/2) \"bye\"");
    }

    @Test
    void nothingPassesEitherWayAfterClose() {
        Wire wire = establish(OPEN);
        us.recorder.onUpdate = session -> session.close(Notification.of(3, 10), "bad NLRI");
        wire.say(update(1), update(2));
        us.recorder.last.send(Hex.buffer(update(3)));

        assertThat(wire.heard()).containsExactly(Hex.message(3, "030a"));
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001", "closed");
    }

    @Test
    void aFaultInTheReceiverEndsTheSessionWithACease() {
        Wire wire = establish(OPEN);
        us.recorder.onUpdate = session -> {
            throw new IllegalStateException("a bug");
        };
        assertThat(wire.say(update(1), update(2)).heard()).containsExactly(Hex.message(3, "0600"));
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001", "closed");
    }

    @Test
    void aRefreshInAFamilyThatWasNotAgreedIsIgnored() {
        establish(OPEN).say(Hex.message(5, "0002 00 80"), Hex.message(5, "0001 00 80"));
        assertThat(us.recorder.events()).containsExactly("up", "refresh vpnv4");
    }

    @Test
    void aTimedHoldRefusesThePeerUntilItEnds() {
        establish(OPEN);
        us.recorder.last.closeAndHold(Notification.of(6, 1), "limit", Optional.of(Duration.ofSeconds(60)));
        us.pass(59);
        assertThat(us.connect().isOpen()).isFalse();
        assertThat(us.state()).isEqualTo(FsmState.IDLE);

        us.pass(2);
        establish(OPEN);
        assertThat(us.recorder.events()).containsExactly("up", "closed", "up");
    }

    @Test
    void anOpenEndedHoldLastsUntilAReset() {
        establish(OPEN);
        us.recorder.last.closeAndHold(Notification.of(6, 1), "limit", Optional.empty());
        us.pass(1000);
        assertThat(us.connect().isOpen()).isFalse();

        us.peer.reset(Notification.reset(""), "operator");
        establish(OPEN);
        assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
    }

    @Test
    void aSecondOpenLosesToTheSession() {
        establish(OPEN);
        assertThat(us.connect().say(OPEN).heard()).endsWith(COLLISION);
        assertThat(us.recorder.events()).containsExactly("up");
        assertThat(us.peer.status().lastError()).isEmpty();
    }

    @Test
    void aSecondOpenFromAGracefulPeerReplacesTheSessionWithoutAWord() {
        Wire old = establish(RESTARTING_OPEN);
        establish(RESTARTING_OPEN);

        assertThat(old.heard()).isEmpty();
        assertThat(old.isOpen()).isFalse();
        assertThat(us.recorder.events()).containsExactly("up", "lost", "up");
    }

    @Test
    void theLateHalfOfACollisionIsNoRestart() {
        us = new VirtualPeer("asn = 65000");
        Wire dialed = us.answerDial();
        Wire accepted = us.connect();
        dialed.say(RESTARTING_OPEN, KEEPALIVE);

        assertThat(accepted.say(RESTARTING_OPEN).heard()).endsWith(COLLISION);
        assertThat(us.recorder.events()).containsExactly("up");
    }

    @ParameterizedTest
    @CsvSource({"65000, 99, true", "65000, 101, false", "65000, -1, false", "64999, 100, true", "65001, 100, false"})
    void ofTwoCollidingConnectionsTheOneFromTheHigherIdentifierStays(int asn, int routerId, boolean oursStays) {
        String open = Hex.open(asn, 30, routerId, VPNV4);
        for (boolean oursFirst : new boolean[] {true, false}) {
            us = new VirtualPeer("asn = " + asn);
            Wire ours = us.answerDial();
            Wire theirs = us.connect();
            (oursFirst ? ours : theirs).say(open);
            (oursFirst ? theirs : ours).say(open);

            assertThat((oursStays ? theirs : ours).heard()).endsWith(COLLISION);
            (oursStays ? ours : theirs).say(KEEPALIVE);
            assertThat(us.recorder.events()).containsExactly("up");
        }
    }

    @Test
    void redialsSlowDownToTheConnectRetryTime() {
        us = new VirtualPeer("asn = 65000\nconnect-retry = 8");
        for (int i = 0; i < 400; i++) {
            us.refuseDial();
            us.pass(0.1);
        }
        long[] waits = {1000, 2000, 4000, 8000, 8000, 8000};
        for (int i = 0; i < waits.length; i++) {
            assertThat(us.dialedAtMillis.get(i + 1) - us.dialedAtMillis.get(i))
                    .isBetween(waits[i] * 3 / 4, waits[i] + 100);
        }
        assertThat(us.peer.status().lastError()).contains("cannot connect to port 179: Connection refused");
    }

    @Test
    void aLostSessionIsDialedAgainAndALiveOneIsNot() {
        us = new VirtualPeer("asn = 65000\nhold-time = 0");
        Wire wire = us.answerDial().say(OPEN, KEEPALIVE);
        us.pass(100);
        assertThat(us.dialedAtMillis).hasSize(1);

        wire.close();
        us.pass(1);
        assertThat(us.recorder.events()).containsExactly("up", "lost");
        assertThat(us.state()).isEqualTo(FsmState.CONNECT);
    }

    @Test
    void pastEitherBoundAPeerIsRefusedAndTheReasonKept() {
        us.handshakes.tryAcquire();
        assertThat(us.connect().isOpen()).isFalse();
        assertThat(us.peer.status().lastError().orElseThrow()).contains("max-handshakes");

        us.handshakes.release();
        us.sessions.tryAcquire();
        assertThat(us.connect().say(OPEN, KEEPALIVE).heard()).endsWith(Hex.message(3, "0608"));

        us.sessions.release();
        establish(OPEN);
        assertThat(us.recorder.events()).containsExactly("up");
    }
}
