package io.xrtc.bgp.wire;

import static io.xrtc.bgp.testpeer.Buffers.bodyOf;
import static io.xrtc.bgp.testpeer.Buffers.buffer;
import static io.xrtc.bgp.testpeer.Buffers.encoded;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.MARKER;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static io.xrtc.core.Family.RTC;
import static io.xrtc.core.Family.VPNV4;
import static io.xrtc.core.Family.VPNV6;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.Capability.ExtendedNextHop;
import io.xrtc.bgp.wire.Capability.FourOctetAsNumber;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.Multiprotocol;
import io.xrtc.bgp.wire.RouteRefresh.Subtype;
import io.xrtc.core.Family;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireTest {
    private static final String FULL_OPEN = open(
            23_456,
            90,
            0xC000_0201,
            "0104 00010080  0200  4104 fa56ea00  0506 0001 0080 0002  400a 0078 00018080 00028000  4504 00018403 ef00");

    /** Returns the body of the NOTIFICATION that the call ends in. */
    private static String refusal(ThrowingCallable call) {
        return encoded(catchThrowableOfType(MessageException.class, call).notification()::encode)
                .substring(38);
    }

    @Test
    void anOpenHasTheOctetsOfItsRfcs() throws Exception {
        var open = new Open(
                4_200_000_000L,
                90,
                0xC000_0201,
                List.of(
                        new Multiprotocol(VPNV4),
                        CodeOnly.ROUTE_REFRESH,
                        new FourOctetAsNumber(4_200_000_000L),
                        new ExtendedNextHop(Set.of(VPNV4)),
                        new GracefulRestartCapability(false, false, 120, Set.of(VPNV4, VPNV6), Set.of(VPNV4)),
                        new AddPath(Set.of(RTC), Set.of(RTC)),
                        new CodeOnly(239)));

        assertThat(encoded(open::encode)).isEqualTo(FULL_OPEN);
        assertThat(Open.decode(bodyOf(FULL_OPEN))).isEqualTo(open);
    }

    @Test
    void capabilitiesMayComeInSeveralParametersOrInTheExtendedForm() throws Exception {
        var expected = new Open(65_000, 0, 1, List.of(CodeOnly.ROUTE_REFRESH, CodeOnly.EXTENDED_MESSAGES));

        assertThat(Open.decode(buffer("04 fde8 0000 00000001 08 0202 0200 0202 0600")))
                .isEqualTo(expected);
        assertThat(Open.decode(buffer("04 fde8 0000 00000001 01 ff 0007 02 0004 0200 0600")))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"42, fe02fc", "43, ffff0105020102"})
    void theExtendedFormIsSentOnlyPast255Octets(int families, String parametersStart) throws Exception {
        List<Capability> many = IntStream.range(0, families)
                .<Capability>mapToObj(safi -> new Multiprotocol(new Family(1, safi)))
                .toList();
        var open = new Open(1, 0, 1, many);
        String octets = encoded(open::encode);

        assertThat(octets.substring(56)).startsWith(parametersStart);
        assertThat(MessageHeader.frame(buffer(octets), 4096)).isEqualTo(octets.length() / 2);
        assertThat(Open.decode(bodyOf(octets))).isEqualTo(open);
    }

    @Test
    void whatWeDoNotUnderstandInACapabilityIsIgnored() throws Exception {
        Open open = Open.decode(bodyOf(open(1, 0, 1, "4903 616263  ef01 00  4508 00018403 00018004")));

        assertThat(open.capabilities()).containsExactly(new AddPath(Set.of(), Set.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "03 fde8 005a 00000001 00, 02010004",
        "04 fde8 0002 00000001 00, 0206",
        "04 fde8 005a 00000000 00, 0203",
        "04 fde8 005a 00000001 02 0100, 0204",
        "04 fde8 005a 00000001 05 0200, 0200",
        "04 fde8 005a 00000001 00 0200, 0200",
        "04 fde8 005a 00000001 04 0202 4104, 0200",
        "04 fde8 005a 00000001 06 0204 4102 fde8, 0200"
    })
    void aBadOpenGetsItsNotification(String body, String notification) {
        assertThat(refusal(() -> Open.decode(buffer(body)))).isEqualTo(notification);
    }

    @Test
    void aDamagedOpenIsReadOrRefusedButNeverBreaksTheReader() {
        var random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            var body = bodyOf(FULL_OPEN);
            body.setByte(28 + random.nextInt(body.capacity() - 28), random.nextInt(i % 2 == 0 ? 256 : 12));
            try {
                Open.decode(body);
            } catch (MessageException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 19_999);
    }

    @ParameterizedTest
    @CsvSource({
        "0012 04, 01020012",
        "0014 04, 01020014",
        "001c 01, 0102001c",
        "0016 02, 01020016",
        "0014 03, 01020014",
        "1001 02, 01021001",
        "0013 06, 010306",
        "0013 00, 010300"
    })
    void aBadHeaderIsRefusedBeforeItsBodyArrives(String lengthAndType, String notification) {
        assertThat(refusal(() -> MessageHeader.frame(buffer(MARKER + lengthAndType), 4096)))
                .isEqualTo(notification);
    }

    @Test
    void extendedMessagesDoNotLengthenAnOpen() throws Exception {
        assertThat(MessageHeader.frame(buffer(MARKER + "1001 02"), 65_535)).isZero();
        assertThat(refusal(() -> MessageHeader.frame(buffer(MARKER + "1001 01"), 65_535)))
                .isEqualTo("01021001");
    }

    @Test
    void everyBitOfTheMarkerCounts() {
        for (int i = 0; i < 16; i++) {
            var message = buffer(KEEPALIVE).setByte(i, 0xFE);
            assertThat(refusal(() -> MessageHeader.frame(message, 4096))).isEqualTo("0101");
        }
    }

    @Test
    void aPrefixLimitNamesItsFamilyAndBound() {
        assertThat(encoded(Notification.prefixLimit(RTC, 1000)::encode)).isEqualTo(message(3, "0601 0001 84 000003e8"));
    }

    @Test
    void shutdownTextIsCutAtAWholeCharacter() {
        assertThat(encoded(Notification.shutdown("hi")::encode)).isEqualTo(message(3, "0602 02 6869"));
        assertThat(Notification.reset("a" + "é".repeat(64)).text()).contains("a" + "é".repeat(63));
        assertThat(Notification.unsentPart("a" + "é".repeat(64))).isEqualTo("é");
        assertThat(Notification.unsentPart("é".repeat(64))).isEmpty();
    }

    @Test
    void aReceivedShutdownTextMayHave255Octets() {
        assertThat(Notification.decode(buffer("0602 ff" + "61".repeat(255))).text())
                .contains("a".repeat(255));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0604 02 6869 | Cease, administrative reset (6/4) \"hi\"",
                "0602 05 6869 | Cease, administrative shutdown (6/2) data 056869",
                "0602 01 ff   | Cease, administrative shutdown (6/2) data 01ff",
                "0400         | Hold timer expired (4/0)",
                "6307         | Unknown error (99/7)"
            })
    void aNotificationPrintsWhatCanBeTrusted(String body, String text) {
        assertThat(Notification.decode(buffer(body))).hasToString(text);
    }

    @Test
    void aNotificationAlwaysFitsAPlainMessage() {
        assertThat(encoded(new Notification(3, 1, new byte[9000])::encode)).hasSize(2 * 4096);
    }

    @Test
    void theRefreshSubtypeCountsOnlyWhereEnhancedRefreshIsInUse() throws Exception {
        assertThat(encoded(new RouteRefresh(VPNV4, Subtype.END)::encode)).isEqualTo(message(5, "0001 02 80"));
        assertThat(RouteRefresh.decode(buffer("0001 01 80"), true)).contains(new RouteRefresh(VPNV4, Subtype.BEGIN));
        assertThat(RouteRefresh.decode(buffer("0001 01 80"), false)).contains(new RouteRefresh(VPNV4, Subtype.REQUEST));
        assertThat(RouteRefresh.decode(buffer("0001 03 80"), true)).isEmpty();
    }

    @Test
    void aRefreshMarkOfTheWrongLengthIsSentBackWhole() {
        assertThat(refusal(() -> RouteRefresh.decode(buffer("0001 01 80 00"), true)))
                .isEqualTo("0701" + message(5, "0001 01 80 00"));
        assertThat(refusal(() -> RouteRefresh.decode(buffer("0001"), true))).isEqualTo("01020015");
    }
}
