package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.server.fuzz.Target;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;

/**
 * The first octet picks a family, and the rest is its NLRI. A membership survives both the wire and its text form; a
 * route keeps its key and its name when it is withdrawn.
 */
public final class NlriTarget implements Target {
    private static final String ESI = "00112233445566778899";
    private static final String IP = "20c0000201";

    /** One of each family, and of each type of EVPN route. */
    static final List<Nlri> SAMPLES = List.of(
            Nlri.RTC_DEFAULT,
            Nlri.EXTRA_DEFAULT,
            Nlri.member(A),
            Nlri.rtc(83, 65_001, A),
            Nlri.extraRtc(248, AfiSafi.VPNV4, 65_000, xtarget(0, 1)),
            Nlri.extraRtc(101, AfiSafi.EVPN, 65_000, xtarget(3, 1)),
            Nlri.vpnv4(1),
            Nlri.vpnv6(1),
            new Nlri(AfiSafi.IPV4, "170a0001"),
            new Nlri(AfiSafi.IPV6, "2020010db8"),
            Nlri.typed(AfiSafi.EVPN, 1, RD + ESI + "00000001" + LABEL),
            Nlri.typed(AfiSafi.EVPN, 2, RD + ESI + "00000001 30001122334455" + IP + LABEL),
            Nlri.typed(AfiSafi.EVPN, 3, RD + "00000001" + IP),
            Nlri.typed(AfiSafi.EVPN, 4, RD + ESI + IP),
            Nlri.typed(AfiSafi.EVPN, 5, RD + ESI + "00000001 18 0a000000 00000000" + LABEL),
            Nlri.typed(AfiSafi.VPLS, 0, RD + "0001 0001 0008" + LABEL),
            Nlri.typed(AfiSafi.MCAST_VPNV4, 7, RD + "0000fde8" + IP + "20e8000001"),
            Nlri.typed(AfiSafi.MCAST_VPNV6, 1, RD + "c0000201"));

    @Override
    public Stream<byte[]> seeds() {
        return SAMPLES.stream()
                .map(nlri -> HexFormat.of().parseHex(u8(nlri.family().ordinal()) + nlri.octets()));
    }

    @Override
    public void check(byte[] input) {
        if (input.length < 2) {
            return;
        }
        AfiSafi af = AfiSafi.values()[(input[0] & 0x7F) % AfiSafi.values().length];
        byte[] octets = Arrays.copyOfRange(input, 1, input.length);
        if (af.isMembership()) {
            checkMemberships(af == AfiSafi.RTC ? Form.RTC : Form.EXTRA_RTC, octets, input[0] < 0);
        } else {
            checkRoute(NlriLayout.of(family(af)), octets);
        }
    }

    private static void checkMemberships(Form form, byte[] octets, boolean addPath) {
        var decoded = MembershipCodec.decode(form, Unpooled.wrappedBuffer(octets), addPath);
        if (!(decoded instanceof Decoded.Value<List<MembershipCodec.Entry>> entries)) {
            assertThat(decoded).isInstanceOf(Decoded.Reset.class);
            return;
        }
        ByteBuf out = Unpooled.buffer();
        for (MembershipCodec.Entry entry : entries.value()) {
            if (addPath) {
                out.writeInt(entry.pathId());
            }
            MembershipCodec.encode(entry.membership(), out);
            assertThat(Membership.parse(entry.membership().toString())).isEqualTo(entry.membership());
        }
        assertThat(out.readableBytes()).isEqualTo(octets.length);
        assertThat(MembershipCodec.decode(form, out, addPath)).isEqualTo(decoded);
    }

    private static void checkRoute(NlriLayout layout, byte[] octets) {
        int length = layout.measure(octets, 0, octets.length);
        if (length == NlriLayout.MALFORMED) {
            return;
        }
        assertThat(length).isBetween(1, octets.length);
        // Cut to its length, so that a read past its end throws.
        byte[] route = Arrays.copyOf(octets, length);
        if (!layout.isSound(route, 0)) {
            assertThat(layout.describeUnsound(route, 0)).doesNotContainAnyWhitespaces();
            route = layout.repair(route, 0).route();
        }
        if (route != null) {
            checkSoundRoute(layout, route);
        }
    }

    private static void checkSoundRoute(NlriLayout layout, byte[] route) {
        layout.normalize(route, 0);
        byte[] withdrawal = route.clone();
        layout.makeWithdrawal(withdrawal, 0);
        assertThat(layout.describe(route, 0)).doesNotContainAnyWhitespaces();
        assertThat(route.length).isLessThanOrEqualTo(layout.maxLength());
        assertThat(layout.measure(withdrawal, 0, route.length)).isEqualTo(route.length);
        assertThat(layout.isSound(withdrawal, 0)).isTrue();
        assertThat(key(layout, withdrawal)).isEqualTo(key(layout, route));
        assertThat(layout.describe(withdrawal, 0)).isEqualTo(layout.describe(route, 0));
    }

    static Family family(AfiSafi af) {
        return new Family(Integer.parseInt(af.afi(), 16), Integer.parseInt(af.safi(), 16));
    }

    private static byte[] key(NlriLayout layout, byte[] route) {
        byte[] key = new byte[layout.maxLength()];
        return Arrays.copyOf(key, layout.key(route, 0, key));
    }
}
