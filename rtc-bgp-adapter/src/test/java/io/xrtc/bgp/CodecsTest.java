package io.xrtc.bgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.MembershipCodec.Entry;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** All octets here are worked out from the specifications. */
class CodecsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            00                             | rtc default
            20 0000fde8                    | origin 65000 *
            54 0000fde8 0002 fde8 000010   | origin 65000 target:65000:4096/84
            60 0000fde8 0102 c0000201 0007 | origin 65000 target:192.0.2.1:7
            00                             | extra-rtc default
            38 0019 46 0000fde8            | evpn origin 65000 *
            68 0002 80 00000001 0202 0000fde8 | vpnv6 origin 1 xtarget:as:65000:*
            f7 0001 80 00000001 0202 0000fde8 000000000000000000000000000000000002 | vpnv4 origin 1 xtarget:as:65000:2/247
            f8 0001 80 00000001 8202 0000fde8 000000000000000000000000000000000003 | vpnv4 origin 1 xtarget:as:65000:3@2
            """)
    void aMembershipIsItsLengthAndItsBits(String hex, String text) {
        var membership = Membership.parse(text);
        assertThat(written(out -> MembershipCodec.encode(membership, out))).isEqualTo(hex.replace(" ", ""));
        assertThat(MembershipCodec.encodedLength(membership))
                .isEqualTo(octets(hex).readableBytes());
        assertThat(MembershipCodec.decode(membership.form(), octets(hex), false))
                .isEqualTo(value(new Entry(membership, 0)));
    }

    @Test
    void membershipsOfSeveralLengthsAreEachReadByTheirOwnAndSpareBitsAreCleared() {
        assertThat(MembershipCodec.decode(Form.RTC, octets("54 00000001 0002fde800001f  00  20 00000002"), false))
                .isEqualTo(value(entry("origin 1 65000:4096/84", 0), entry("rtc default", 0), entry("origin 2 *", 0)));
    }

    @Test
    void underAddPathEachMembershipFollowsItsPathIdentifier() {
        assertThat(MembershipCodec.decode(Form.RTC, octets("00000007 00  ffffffff 20 00000002"), true))
                .isEqualTo(value(entry("rtc default", 7), entry("origin 2 *", -1)));
    }

    @ParameterizedTest
    @CsvSource({
        "RTC, 00 1f 00000001, false, illegal length 31",
        "RTC, 61 00000001 0002fde800000001 00, false, illegal length 97",
        "RTC, 60 00000001 0002fde8000000, false, overruns",
        "RTC, 00000001, true, path identifier",
        "EXTRA_RTC, 37 00018000000001, false, illegal length 55",
        "EXTRA_RTC, f9, false, illegal length 249",
        "EXTRA_RTC, 38 000180, false, overruns"
    })
    void aBadMembershipIsAnOptionalAttributeError(Form form, String hex, boolean addPath, String cause) {
        var reset = (Decoded.Reset<?>) MembershipCodec.decode(form, octets(hex), addPath);
        assertThat(List.of(reset.code(), reset.subcode())).containsExactly(3, 9);
        assertThat(reset.reason()).contains(cause);
    }

    @Test
    void anAttributeIsItsCommunitiesOneAfterAnother() {
        assertCodes(
                "0002fde800000001 0103c00002010007", CommunityCodec::decodeExtended, "65000:1", "origin:192.0.2.1:7");
        assertCodes("0002 20010db8000000000000000000000001 0007", CommunityCodec::decodeIpv6, "[2001:db8::1]:7");
        assertCodes(
                "c202 0000fde8" + "00".repeat(17) + "01" + "3fff" + "ab".repeat(22),
                CommunityCodec::decodeExtra,
                "xtarget:as:65000:1@one-time",
                "xxc:0x3f:0xff:0x" + "ab".repeat(22));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 23, 25, 47})
    void aLengthThatIsNoMultipleOfTheSizeWithdrawsTheRoute(int length) {
        String hex = "00".repeat(length);
        assertThat(CommunityCodec.decodeExtended(octets(hex))).isInstanceOf(Decoded.TreatAsWithdraw.class);
        assertThat(CommunityCodec.decodeIpv6(octets(hex))).isInstanceOf(Decoded.TreatAsWithdraw.class);
        assertThat(CommunityCodec.decodeExtra(octets(hex))).isInstanceOf(Decoded.TreatAsWithdraw.class);
    }

    @Test
    void anEmptyXxcAttributeIsDiscardedButTheOthersWithdrawTheRoute() {
        assertThat(CommunityCodec.decodeExtra(octets(""))).isInstanceOf(Decoded.Discard.class);
        assertThat(CommunityCodec.decodeExtended(octets(""))).isInstanceOf(Decoded.TreatAsWithdraw.class);
        assertThat(CommunityCodec.decodeIpv6(octets(""))).isInstanceOf(Decoded.TreatAsWithdraw.class);
    }

    @Test
    void capabilitiesAreWrittenAndRecognisedByTheCodePoints() {
        var points = CodePoints.DEFAULT;
        assertThat(written(out -> CapabilityCodec.encodeXxc(points, out))).isEqualTo("ef00");
        assertThat(written(out -> CapabilityCodec.encode(points, Form.RTC, out)))
                .isEqualTo("010400010084");
        assertThat(written(out -> CapabilityCodec.encode(points, Form.EXTRA_RTC, out)))
                .isEqualTo("0104000100f1");
        assertThat(CapabilityCodec.isXxc(points, 239, octets(""))).isTrue();
        assertThat(CapabilityCodec.isXxc(points, 239, octets("01"))).isFalse();
        assertThat(CapabilityCodec.form(points, 1, octets("0001 ff 84"))).contains(Form.RTC);
        assertThat(CapabilityCodec.form(points, 1, octets("0001 00 f1"))).contains(Form.EXTRA_RTC);
        assertThat(CapabilityCodec.form(new CodePoints(new Family(1, 250), 255, 239), 1, octets("0001 00 f1")))
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "128,255,239,vpnv4",
        "132,255,239,rtc",
        "0,255,239,1 to 254",
        "241,16,239,attribute code 16",
        "241,256,239,1 to 255",
        "241,255,65,capability code 65"
    })
    void aCodePointWithAnotherMeaningIsRefused(int safi, int attribute, int capability, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new CodePoints(new Family(1, safi), attribute, capability))
                .withMessageContaining(cause);
    }

    private static void assertCodes(String hex, Function<ByteBuf, Decoded<?>> decoder, String... texts) {
        List<Community> communities = Stream.of(texts).map(Community::parse).toList();
        assertThat(written(out -> CommunityCodec.encode(communities, out))).isEqualTo(hex.replace(" ", ""));
        // As text, since equality would overlook an XXC's transitivity.
        assertThat(((Decoded.Value<?>) decoder.apply(octets(hex))).value()).hasToString(communities.toString());
    }

    private static Entry entry(String membership, int pathId) {
        return new Entry(Membership.parse(membership), pathId);
    }

    private static Decoded<List<Entry>> value(Entry... entries) {
        return new Decoded.Value<>(List.of(entries));
    }

    private static ByteBuf octets(String hex) {
        return Unpooled.wrappedBuffer(ByteBufUtil.decodeHexDump(hex.replace(" ", "")));
    }

    private static String written(Consumer<ByteBuf> encoder) {
        ByteBuf out = Unpooled.wrappedBuffer(new byte[100]).clear();
        encoder.accept(out);
        return ByteBufUtil.hexDump(out);
    }
}
