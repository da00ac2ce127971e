package io.xrtc.server.simulation;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.core.path.PathAttributes;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A route in some VPNs by their 8-octet targets, and in some by XXCs; and the list scan that says who asks for it. */
record SimulatedRoute(int number, int label, int localPref, List<Integer> targets, List<Integer> xxcs) {
    private static final int VPNS = 12;

    static SimulatedRoute random(int number, Random random) {
        return new SimulatedRoute(number, 16 + random.nextInt(2), 100 + random.nextInt(2), vpns(random), vpns(random));
    }

    /** Mostly whole targets, some ranges, and now and then the shortest entries that there are. */
    static Membership randomMembership(Form form, long ownAs, long routesOrigin, Random random) {
        Membership whole = form == Form.RTC
                ? Membership.rtc(ownAs, target(random.nextInt(VPNS)))
                : Membership.extraRtc(
                        SimulatedNetwork.ROUTE_FAMILIES.get(random.nextInt(2)),
                        routesOrigin,
                        xxc(random.nextInt(VPNS)));
        int roll = random.nextInt(60);
        int length = roll == 0 ? 0 : roll == 1 ? form.minLength() : form.maxLength() - Math.max(0, roll - 48) / 4;
        return Membership.of(form, whole.nlri().truncate(length));
    }

    /** Returns the RD and the prefix. */
    static String key(byte[] nlri) {
        return HexFormat.of().formatHex(nlri, 4, nlri.length);
    }

    String key() {
        return key(nlri());
    }

    Family family() {
        return SimulatedNetwork.ROUTE_FAMILIES.get(number % 2);
    }

    byte[] nlri() {
        return ByteBuffer.allocate(16)
                .putInt(120 << 24 | label << 4 | 1)
                .putLong(number)
                .putInt(0x0a000001)
                .array();
    }

    PathAttributes attributes(int pe) {
        byte[] nextHop = new byte[family().equals(Family.VPNV4) ? 12 : 24];
        nextHop[nextHop.length - 1] = (byte) pe;
        ByteBuffer extended = ByteBuffer.allocate(8 * targets.size());
        targets.forEach(vpn -> extended.put(target(vpn).toBytes()));
        ByteBuffer extra = ByteBuffer.allocate(24 * xxcs.size());
        xxcs.forEach(vpn -> extra.put(xxc(vpn).toBytes()));
        return PathAttributes.LOCAL
                .withNextHop(nextHop)
                .with(
                        PathAttributes.TRANSITIVE,
                        5,
                        ByteBuffer.allocate(4).putInt(localPref).array())
                .withList(16, extended.array())
                .withList(255, extra.array());
    }

    boolean isAskedForBy(Collection<Membership> entries, long origin) {
        return entries.stream().anyMatch(entry -> entry.isDefault() || matches(entry, origin));
    }

    private boolean matches(Membership entry, long origin) {
        if (entry.form() == Form.RTC) {
            return targets.stream().anyMatch(vpn -> entry.covers(Membership.rtc(entry.originAs(), target(vpn))));
        }
        return (entry.length() == 56 ? List.of(0) : xxcs)
                .stream().anyMatch(vpn -> entry.covers(Membership.extraRtc(family(), origin, xxc(vpn))));
    }

    private static List<Integer> vpns(Random random) {
        return IntStream.range(0, random.nextInt(3))
                .mapToObj(i -> random.nextInt(VPNS))
                .distinct()
                .toList();
    }

    private static ExtendedCommunity target(int vpn) {
        return new ExtendedCommunity(0x0002_fde8_00000000L | vpn);
    }

    private static Xxc xxc(int vpn) {
        return Xxc.of(0x0202_0000fde8_0000L, 0, vpn);
    }
}
