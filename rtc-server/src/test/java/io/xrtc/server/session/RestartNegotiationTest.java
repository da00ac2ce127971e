package io.xrtc.server.session;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.wire.Notification;
import io.xrtc.core.Family;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.session.VirtualClockNeighbor.FarEnd;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The capabilities of graceful restart, and what they change in the state machine. */
class RestartNegotiationTest {
    private static final String RESTART = "4006 0078 00018080";
    private static final String WITH_NOTIFICATION = "4006 4078 00018080";
    private static final String LONG_LIVED = "4707 00018080 000e10";

    private VirtualClockNeighbor us;

    @ParameterizedTest
    @CsvSource({
        "restart-time = 120, 4006 8078 00018080",
        "graceful-notification = true, 4002 4000",
        "long-lived-stale-time = 3600, 4002 0000 4707 00018000 000000",
        "restart-time = 120; long-lived-stale-time = 3600, 4006 8078 00018080 4707 00018080 000e10"
    })
    void ourOpenHasWhatIsConfigured(String keys, String capabilities) {
        configure(keys);
        assertThat(us.connect().heard()).singleElement().asString().endsWith(capabilities.replace(" ", ""));
    }

    @Test
    void theRestartBitIsSetOnlyBeforeTheFirstSessionAndWithinTheRestartTime() {
        String clear = RESTART.replace(" ", "");
        configure("restart-time = 120");
        establish(RESTART).close();
        assertThat(us.connect().heard().get(0)).endsWith(clear);

        configure("restart-time = 120");
        us.pass(120);
        assertThat(us.connect().heard().get(0)).endsWith(clear);
    }

    @Test
    void theLongLivedCapabilityCountsOnlyBesideGracefulRestartAndWhereItIsConfigured() {
        configure("long-lived-stale-time = 60");
        establish(RESTART + LONG_LIVED);
        assertThat(us.recorder.last.negotiated().gracefulRestart().orElseThrow().staleTimes())
                .isEqualTo(Map.of(Family.VPNV4, Duration.ofHours(1)));

        configure("long-lived-stale-time = 60");
        establish(LONG_LIVED);
        assertThat(us.recorder.last.negotiated().longLivedRestart()).isFalse();

        configure("");
        establish(RESTART + LONG_LIVED);
        assertThat(us.recorder.last.negotiated().longLivedRestart()).isFalse();
    }

    @Test
    void aLongLivedCapabilityOfTheWrongLengthIsAnErrorOnlyWhereItIsConfigured() {
        String malformed = RESTART + "4706 00018080 0e10";
        configure("long-lived-stale-time = 60");
        assertThat(us.connect().say(openWith(malformed)).heard()).endsWith(message(3, "0200"));

        configure("");
        establish(malformed);
        assertThat(us.state()).isEqualTo(FsmState.ESTABLISHED);
    }

    @ParameterizedTest
    @CsvSource({
        "true, 4078, 0604, lost",
        "true, 4078, 0400, lost",
        "true, 4078, 0609 0602, closed",
        "true, 4078, 0609, closed",
        "true, 0078, 0604, closed",
        "false, 4078, 0604, closed"
    })
    void aNotificationIsGracefulIfBothSetTheBitAndItIsNoHardReset(
            boolean ours, String flags, String notification, String outcome) {
        configure("graceful-notification = " + ours);
        establish("4006" + flags + "00018080").say(message(3, notification));
        assertThat(us.recorder.events()).containsExactly("up", outcome);
    }

    @Test
    void anExpiredHoldTimerIsGraceful() {
        configure("graceful-notification = true");
        FarEnd end = establish(WITH_NOTIFICATION);
        us.pass(31);
        assertThat(end.heard()).endsWith(message(3, "0400"));
        assertThat(us.recorder.events()).containsExactly("up", "lost");
    }

    @Test
    void aShutdownMessageTravelsInsideAHardResetBothWays() {
        configure("graceful-notification = true");
        establish(WITH_NOTIFICATION).say(message(3, "0609 0602 02 6869"));
        assertThat(us.peer.status().lastError())
                .contains("received Cease, hard reset (6/9) for Cease, administrative shutdown (6/2) \"hi\"");

        FarEnd end = establish(WITH_NOTIFICATION);
        us.peer.holdDown(Notification.shutdown("hi"), "maintenance", Optional.empty());
        assertThat(end.heard()).containsExactly(message(3, "0609 0602 02 6869"));
        assertThat(us.recorder.events()).endsWith("up", "closed");
    }

    @ParameterizedTest
    @CsvSource({"120, 4002 0000, false", "120, '', true", "0, 4002 0000, true"})
    void onlyAPeerThatKeepsOurRoutesIsLeftWithoutANotification(int time, String capability, boolean staysOpen) {
        configure("restart-time = " + time);
        FarEnd end = establish(capability);
        us.peer.silenceForRestart();
        us.peer.closeForRestart();
        assertThat(end.heard()).isEmpty();
        assertThat(end.isOpen()).isEqualTo(staysOpen);
    }

    @ParameterizedTest
    @CsvSource({
        "restart-time = 4096, 4095",
        "long-lived-stale-time = 16777216, 16777215",
        "restart-time = 1; graceful-restart = false, remove this line",
        "long-lived-stale-time = 1; graceful-restart = false, remove this line",
        "graceful-notification = true; graceful-restart = false, remove this line"
    })
    void aWrongKeyGetsItsLineAndAMend(String keys, String mend) {
        assertThatThrownBy(() -> configure(keys))
                .isInstanceOf(ConfigException.class)
                .hasMessageStartingWith("test:8:")
                .hasMessageContaining(mend);
    }

    private void configure(String keys) {
        us = new VirtualClockNeighbor("asn = 65000\npassive = true\nfamilies = 'vpnv4'\n" + keys.replace("; ", "\n"));
    }

    private static String openWith(String capabilities) {
        return open(65_000, 30, 1, "0104 00010080" + capabilities);
    }

    private FarEnd establish(String capabilities) {
        FarEnd end = us.connect().say(openWith(capabilities), KEEPALIVE);
        end.heard();
        return end;
    }
}
