package io.xrtc.server.session;

import static io.xrtc.bgp.testpeer.Buffers.bodyOf;
import static io.xrtc.bgp.testpeer.Buffers.encoded;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static io.xrtc.core.Family.IPV4;
import static io.xrtc.core.Family.RTC;
import static io.xrtc.core.Family.VPNV4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenNegotiationTest {
    private static final Family EXTRA_RTC = new Family(1, 241);
    private static final String EVERYTHING =
            "0104 00010080 0104 00010084 0104 000100f1 0104 00020001 0200 4600 0600 ef00"
                    + "4104 0000fde8  0506 000100800002  450c 00018003 00018401 0001f102  400a 8078 00018080 00020180";

    private static OpenNegotiation negotiation(String top, String neighbor) {
        Config config = ConfigFile.parse(
                "test",
                "asn = 65000\nrouter-id = '0.0.0.100'\n" + top + "\n[[neighbor]]\naddress = '::1'\n" + neighbor);
        return new OpenNegotiation(config, config.neighbors().get(0));
    }

    private static NegotiatedCapabilities accept(String neighbor, String open) throws MessageException {
        return negotiation("", neighbor).accept(Open.decode(bodyOf(open)));
    }

    @Test
    void ourOpenOffersAddPathForMembershipsAloneAndRestartAsAHelper() {
        assertThat(encoded(negotiation("", "asn = 65000").ours()::encode))
                .isEqualTo(open(
                        65_000,
                        90,
                        100,
                        "0104 00010080 0104 00020080 0104 00190046 0104 00010084 0104 000100f1 0200 4600 4104 0000fde8"
                                + "0506 000100800002  4508 00018403 0001f103  0600  4002 0000  ef00"));
    }

    @Test
    void experimentalCodePointsGoOnlyToANeighborThatIsConfiguredForThem() {
        String plain = "asn = 65000\nfamilies = ['evpn']\nextended-messages = false\ngraceful-restart = false\n";
        String capabilities = "0104 00190046 0200 4600 4104 0000fde8";

        assertThat(encoded(negotiation("", plain).ours()::encode)).isEqualTo(open(65_000, 90, 100, capabilities));
        assertThat(encoded(negotiation("code-points.xxc-capability = 240", plain + "xxc = true")
                        .ours()::encode))
                .isEqualTo(open(65_000, 90, 100, capabilities + "f000"));
    }

    @ParameterizedTest
    @CsvSource({"65000, 65000", "65001, 65000", "64496, 64500"})
    void onlyNeighborsOutsideTheConfederationSeeItsId(long theirs, long ours) {
        assertThat(negotiation("[confederation]\nid = 64500\nmembers = [65001]", "asn = " + theirs)
                        .ours()
                        .asn())
                .isEqualTo(ours);
    }

    @Test
    void theTermsAreWhatBothSidesCanDo() throws Exception {
        var restart = new GracefulRestart(
                Duration.ofSeconds(120), Set.of(VPNV4), Set.of(VPNV4), true, false, Optional.empty());

        assertThat(accept("asn = 65000", open(65_000, 30, 1, EVERYTHING)))
                .isEqualTo(new NegotiatedCapabilities(
                        65_000,
                        1,
                        Set.of(VPNV4, RTC, EXTRA_RTC),
                        true,
                        true,
                        true,
                        65_535,
                        true,
                        Set.of(RTC),
                        Set.of(EXTRA_RTC),
                        Set.of(VPNV4),
                        Optional.of(restart)));
    }

    @Test
    void whatWeSwitchedOffIsNotAgreedWhateverThePeerOffers() throws Exception {
        NegotiatedCapabilities terms = accept(
                "asn = 65000\nfamilies = ['vpnv4', 'rtc']\nadd-path = false\nextended-messages = false\n"
                        + "graceful-restart = false",
                open(65_000, 30, 1, EVERYTHING));

        assertThat(terms.xxc()).isFalse();
        assertThat(terms.addPathSend()).isEmpty();
        assertThat(terms.maxMessageLength()).isEqualTo(4096);
        assertThat(terms.gracefulRestart()).isEmpty();
    }

    @Test
    void aPeerWithoutCapabilitiesSpeaksPlainIpv4() throws Exception {
        NegotiatedCapabilities terms = accept("asn = 65000\nfamilies = ['ipv4', 'vpnv4']", open(65_000, 30, 1, ""));

        assertThat(terms.families()).containsExactly(IPV4);
        assertThat(terms.fourOctetAs()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "65001, 1, 0104 00010080, 0202",
        "65000, 1, 0104 00010080 4104 0001fde8, 0202",
        "65000, 100, 0104 00010080, 0203",
        "65000, 1, 0104 00020080, 0207 0104 00010080"
    })
    void aPeerThatIsNotTheConfiguredOneIsRefused(int asn, int routerId, String capabilities, String notification) {
        assertThatThrownBy(() -> accept("asn = 65000\nfamilies = 'vpnv4'", open(asn, 30, routerId, capabilities)))
                .isInstanceOfSatisfying(
                        MessageException.class,
                        e -> assertThat(encoded(e.notification()::encode)).isEqualTo(message(3, notification)));
    }
}
