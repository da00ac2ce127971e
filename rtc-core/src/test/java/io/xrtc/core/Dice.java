package io.xrtc.core;

import io.xrtc.core.community.Boundary;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;

/** Random peers, memberships and routes, from so few values that they often meet. */
final class Dice extends Random {
    static final List<Family> FAMILIES =
            List.of(Family.VPNV4, Family.VPNV4, Family.EVPN, Family.MCAST_VPNV4, Family.IPV4);

    private static final long serialVersionUID = 1;

    Dice(long seed) {
        super(seed);
    }

    <T> T pick(List<T> values) {
        return values.get(nextInt(values.size()));
    }

    PeerProfile profile() {
        Set<Form> both = Set.of(Form.RTC, Form.EXTRA_RTC);
        return new PeerProfile(
                pick(List.of(both, both, both, Set.of(Form.RTC), Set.of(Form.EXTRA_RTC), Set.of())),
                Crossing.of(pick(List.of(Boundary.values())), nextInt(4) > 0),
                nextBoolean() ? Set.of(Family.IPV4) : Set.of());
    }

    Membership membership(Form form) {
        Membership whole = form == Form.RTC
                ? Membership.rtc(origin(), extended(pick(List.of(0x0002L, 0x0002L, 0x4302L))))
                : Membership.extraRtc(pick(FAMILIES), origin(), xxc());
        int length = switch (nextInt(30)) {
            case 0 -> 0;
            case 1 -> form.minLength() + nextInt(3);
            case 2, 3 -> nextInt(form.minLength(), form.maxLength());
            case 4, 5, 6, 7 -> form.maxLength() - nextInt(4);
            default -> form.maxLength();
        };
        return Membership.of(form, whole.nlri().truncate(length));
    }

    Route route() {
        List<Community> communities = new ArrayList<>();
        for (int i = nextInt(4); i > 0; i--) {
            communities.add(nextBoolean() ? xxc() : extended(pick(List.of(0x0002L, 0x0002L, 0x4302L, 0x0003L))));
        }
        return Route.of(pick(FAMILIES), nextInt(12) == 0 ? Route.NO_ORIGIN : origin(), Communities.of(communities));
    }

    private long origin() {
        return nextInt(3) == 0 ? 4_200_000_000L : 65000;
    }

    private ExtendedCommunity extended(long type) {
        return new ExtendedCommunity(type << 48 | 0xfde8L << 32 | nextInt(6));
    }

    private Xxc xxc() {
        long type = pick(List.of(0x0202L, 0x0202L, 0x0604L, 0x0605L)) | (nextBoolean() ? 0 : nextInt(4) << 14);
        return Xxc.of(type << 48 | 0xfde8L << 16, 0, nextInt(4));
    }
}
