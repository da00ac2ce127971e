package io.xrtc.server.session;

import static io.xrtc.bgp.testpeer.Buffers.buffer;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.wire.Notification;
import io.xrtc.server.session.VirtualClockNeighbor.FarEnd;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FsmTest {
    private static final String VPNV4 = "0104 00010080";
    private static final String OPEN = open(65_000, 30, 1, VPNV4);
    private static final String RESTARTING_OPEN = open(65_000, 30, 1, VPNV4 + "4006 0078 00018080");
    private static final String COLLISION = message(3, "0607");

    private VirtualClockNeighbor us = new VirtualClockNeighbor("asn = 65000\npassive = true");

    private static String update(int mark) {
        return message(2, "%08x".formatted(mark));
    }

    private FarEnd establish(String open) {
        FarEnd end = us.connect().say(open, KEEPALIVE);
        end.heard();
        return end;
    }

    @Test
    void aSessionPassesThroughEachStateInTurn() {
        assertThat(us.state()).isEqualTo(FsmState.ACTIVE);
        FarEnd end = us.connect();
        assertThat(us.state()).isEqualTo(FsmState.OPEN_SENT);
        assertThat(end.heard()).singleElement().asString().contains("0104fde8005a00000064");

        assertThat(end.say(OPEN).heard()).containsExactly(KEEPALIVE);
        assertThat(us.state()).isEqualTo(FsmState.OPEN_CONFIRM);

        end.say(KEEPALIVE, update(1));
        assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 19, 24, 50})
    void messagesArriveWholeHoweverTheStreamIsCut(int octets) {
        FarEnd end = us.connect();
        String stream = OPEN + KEEPALIVE + update(1) + KEEPALIVE + update(2);
        for (int i = 0; i < stream.length(); i += 2 * octets) {
            end.say(stream.substring(i, Math.min(stream.length(), i + 2 * octets)));
        }
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001", "update 00000002");
    }

    @Test
    void aMessageOutOfTurnNamesTheStateAndItsType() {
        assertThat(us.connect().say(KEEPALIVE).heard()).endsWith(message(3, "0501 04"));
        assertThat(us.connect().say(OPEN, update(1)).heard()).endsWith(message(3, "0502 02"));
        assertThat(us.connect().say(OPEN, KEEPALIVE, OPEN).heard()).endsWith(message(3, "0503 01"));
        assertThat(us.recorder.events()).containsExactly("up", "closed");
    }

    @Test
    void silenceEndsTheSessionAtTheSmallerHoldTime() {
        FarEnd end = establish(OPEN);
        us.pass(20);
        end.say(update(1));
        us.pass(29.9);
        assertThat(end.heard()).containsOnly(KEEPALIVE).hasSizeBetween(4, 6);

        us.pass(0.1);
        assertThat(end.heard()).endsWith(message(3, "0400"));
        assertThat(us.recorder.events()).endsWith("closed");
    }

    @Test
    void partOfAMessageDoesNotFeedTheHoldTimer() {
        FarEnd end = establish(OPEN);
        us.pass(20);
        end.say("ff");
        us.pass(10);
        assertThat(end.heard()).endsWith(message(3, "0400"));
    }

    @Test
    void aHoldTimeOfZeroRunsNoTimer() {
        FarEnd end = establish(open(65_000, 0, 1, VPNV4));
        us.pass(1000);
        assertThat(end.heard()).isEmpty();
        assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHandshakeThatStallsEndsAndFreesItsPlace(boolean afterAnOpenWithoutHoldTime) {
        FarEnd end = us.connect().say(afterAnOpenWithoutHoldTime ? open(65_000, 0, 1, VPNV4) : "");
        us.pass(240);
        assertThat(end.heard()).endsWith(message(3, "0400"));
        assertThat(us.handshakes.tryAcquire()).isTrue();
    }

    @Test
    void aPeerThatTalksButNeverReadsMeetsTheSendHoldTimer() {
        FarEnd end = establish(OPEN);
        end.stopReading();
        for (int i = 0; i < 48; i++) {
            assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
            end.say(KEEPALIVE);
            us.pass(10);
        }
        assertThat(us.peer.status().lastError().orElseThrow()).contains("(8/0)");
        us.pass(3);
        assertThat(end.isOpen()).isFalse();
    }

    @Test
    void aPauseHoldsBackTheNextMessageAndTheHoldTimer() {
        FarEnd end = establish(OPEN);
        us.recorder.onUpdate = Session::pauseReading;
        end.say(update(1), update(2), update(3));
        us.pass(300);
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001");
        assertThat(end.config().isAutoRead()).isFalse();

        us.recorder.onUpdate = session -> {};
        us.recorder.last.resumeReading();
        us.pass(0.1);
        assertThat(us.recorder.events()).endsWith("update 00000001", "update 00000002", "update 00000003");
        assertThat(end.config().isAutoRead()).isTrue();
    }

    @Test
    void aNotificationThatAPauseHeldBackStillCounts() {
        FarEnd end = establish(OPEN);
        us.recorder.last.pauseReading();
        end.say(update(1), message(3, "0602 03 627965")).close();

        assertThat(us.recorder.events()).containsExactly("up", "closed");
        assertThat(us.peer.status().lastError()).contains("received Cease, administrative shutdown (6/2) \"bye\"");
    }

    @Test
    void nothingPassesEitherWayAfterClose() {
        FarEnd end = establish(OPEN);
        us.recorder.onUpdate = session -> session.close(Notification.of(3, 10), "bad NLRI");
        end.say(update(1), update(2));
        us.recorder.last.send(buffer(update(3)));

        assertThat(end.heard()).containsExactly(message(3, "030a"));
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001", "closed");
    }

    @Test
    void aFaultInTheReceiverEndsTheSessionWithACease() {
        FarEnd end = establish(OPEN);
        us.recorder.onUpdate = session -> {
            throw new IllegalStateException("a bug");
        };
        assertThat(end.say(update(1), update(2)).heard()).containsExactly(message(3, "0600"));
        assertThat(us.recorder.events()).containsExactly("up", "update 00000001", "closed");
    }

    @Test
    void aRefreshInAFamilyThatWasNotAgreedIsIgnored() {
        establish(OPEN).say(message(5, "0002 00 80"), message(5, "0001 00 80"));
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
        FarEnd old = establish(RESTARTING_OPEN);
        establish(RESTARTING_OPEN);

        assertThat(old.heard()).isEmpty();
        assertThat(old.isOpen()).isFalse();
        assertThat(us.recorder.events()).containsExactly("up", "lost", "up");
    }

    @Test
    void theLateHalfOfACollisionIsNoRestart() {
        us = new VirtualClockNeighbor("asn = 65000");
        FarEnd dialed = us.answerDial();
        FarEnd accepted = us.connect();
        dialed.say(RESTARTING_OPEN, KEEPALIVE);

        assertThat(accepted.say(RESTARTING_OPEN).heard()).endsWith(COLLISION);
        assertThat(us.recorder.events()).containsExactly("up");
    }

    @ParameterizedTest
    @CsvSource({"65000, 99, true", "65000, 101, false", "65000, -1, false", "64999, 100, true", "65001, 100, false"})
    void ofTwoCollidingConnectionsTheOneFromTheHigherIdentifierStays(int asn, int routerId, boolean oursStays) {
        String open = open(asn, 30, routerId, VPNV4);
        for (boolean oursFirst : new boolean[] {true, false}) {
            us = new VirtualClockNeighbor("asn = " + asn);
            FarEnd ours = us.answerDial();
            FarEnd theirs = us.connect();
            (oursFirst ? ours : theirs).say(open);
            (oursFirst ? theirs : ours).say(open);

            assertThat((oursStays ? theirs : ours).heard()).endsWith(COLLISION);
            (oursStays ? ours : theirs).say(KEEPALIVE);
            assertThat(us.recorder.events()).containsExactly("up");
        }
    }

    @Test
    void redialsSlowDownToTheConnectRetryTime() {
        us = new VirtualClockNeighbor("asn = 65000\nconnect-retry = 8");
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
        us = new VirtualClockNeighbor("asn = 65000\nhold-time = 0");
        FarEnd end = us.answerDial().say(OPEN, KEEPALIVE);
        us.pass(100);
        assertThat(us.dialedAtMillis).hasSize(1);

        end.close();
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
        assertThat(us.connect().say(OPEN, KEEPALIVE).heard()).endsWith(message(3, "0608"));

        us.sessions.release();
        establish(OPEN);
        assertThat(us.recorder.events()).containsExactly("up");
    }
}
