package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.bgp.testpeer.Octets.u32;
import static io.xrtc.bgp.testpeer.Octets.u8;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Attributes;
import io.xrtc.bgp.testpeer.MessageBuilder;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.Octets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Makes routes of every family and form, with every attribute that PEs parse, from the specifications alone. */
public final class RandomRoutes {
    static final List<AfiSafi> FAMILIES =
            Stream.of(AfiSafi.values()).filter(family -> !family.isMembership()).toList();

    private static final String V6 = "20010db8000000000000000000000007";
    private static final String LINK_LOCAL = "fe800000000000000000000000000007";

    /** A route, and its attributes beside ORIGIN, AS_PATH and LOCAL_PREF. */
    record Route(Nlri nlri, String nextHop, List<String> attributes) {
        String announcement() {
            return MessageBuilder.update(Attributes.reach(nlri.family(), nextHop, nlri.octets())
                    + Attributes.origin(0)
                    + Attributes.asPath()
                    + Attributes.localPref(100)
                    + String.join("", attributes));
        }

        String withdrawal() {
            return MessageBuilder.update(Attributes.unreach(nlri.family(), nlri.octets()));
        }
    }

    private final Random random;

    public RandomRoutes(long seed) {
        random = new Random(seed);
    }

    /** Returns the UPDATEs for one route, legal or damaged: its announcement, and now and then its withdrawal. */
    public List<String> updates() {
        Route legal = legal(FAMILIES.get(random.nextInt(FAMILIES.size())));
        Route route = random.nextBoolean() ? legal : damaged(legal);
        return random.nextInt(4) == 0
                ? List.of(route.announcement(), route.withdrawal())
                : List.of(route.announcement());
    }

    Route legal(AfiSafi family) {
        List<String> attributes = new ArrayList<>(List.of(Attributes.extended(Attributes.A, community())));
        Stream.of(22, 23, 26, 27, 35, 36, 38, 39, 40, 41, 128, 200)
                .filter(type -> random.nextInt(6) == 0)
                .forEach(type -> attributes.add(attribute(type == 26 ? 0x80 : 0xC0, type, value(type))));
        return new Route(nlri(family), nextHop(family), attributes);
    }

    /** Damages the NLRI, the next hop or an attribute, and keeps the lengths that lead to the next of each true. */
    Route damaged(Route route) {
        AfiSafi family = route.nlri.family();
        int part = random.nextInt(5);
        if (part == 0) {
            return new Route(
                    route.nlri, random.nextInt(8) == 0 ? LINK_LOCAL : mutated(route.nextHop), route.attributes);
        }
        if (part < 3 && family != AfiSafi.IPV4 && family != AfiSafi.IPV6) {
            return new Route(new Nlri(family, damaged(route.nlri)), route.nextHop, route.attributes);
        }
        List<String> attributes = new ArrayList<>(route.attributes);
        String old = attributes.remove(random.nextInt(attributes.size()));
        int flags = HexFormat.fromHexDigits(old, 0, 2) ^ (random.nextInt(8) == 0 ? 0x40 : 0);
        attributes.add(attribute(flags, HexFormat.fromHexDigits(old, 2, 4), mutated(old.substring(6))));
        return new Route(route.nlri, route.nextHop, attributes);
    }

    private String damaged(Nlri nlri) {
        String fields = mutated(nlri.octets().substring(nlri.family().isTyped() ? 4 : 2));
        if (nlri.family() == AfiSafi.VPLS) {
            return u16(fields.length() / 2) + fields;
        }
        if (nlri.family().isTyped()) {
            return (random.nextInt(8) == 0 ? octets(1) : nlri.octets().substring(0, 2)) + sized(fields);
        }
        String stacked = (random.nextInt(3) == 0 ? "001000" : "") + fields;
        String cut = stacked.substring(0, Math.min(62, stacked.length()));
        return u8(cut.length() * 4) + cut;
    }

    private String mutated(String hex) {
        int at = 2 * random.nextInt(hex.length() / 2 + 1);
        return switch (at == hex.length() ? 0 : random.nextInt(5)) {
            case 0 -> hex + octets(1 + random.nextInt(4));
            case 1 -> hex.substring(0, at);
            case 2 -> hex.substring(0, at) + oneOf("0", "f").repeat(hex.length() - at);
            default -> hex.substring(0, at) + oneOf(octets(1), "00", "01", "ff") + hex.substring(at + 2);
        };
    }

    private Nlri nlri(AfiSafi family) {
        return switch (family) {
            case IPV4 -> prefix(family, "", "0a" + octets(3));
            case IPV6 -> prefix(family, "", "20010db8" + octets(12));
            case VPNV4 -> prefix(family, label() + rd(), "0a" + octets(3));
            case VPNV6 -> prefix(family, label() + rd(), "20010db8" + octets(12));
            case EVPN -> evpn(1 + random.nextInt(11));
            case VPLS -> vpls();
            default -> multicast(family, 1 + random.nextInt(7));
        };
    }

    private Nlri prefix(AfiSafi family, String before, String address) {
        int length = random.nextInt(address.length() / 2 + 1);
        return new Nlri(family, u8(before.length() * 4 + 8 * length) + before + address.substring(0, 2 * length));
    }

    private Nlri evpn(int type) {
        String esi =
                oneOf("00".repeat(10), "00" + octets(9), "01" + octets(8) + "00", "03" + octets(9), "01".repeat(10));
        String tag = oneOf(u32(0), octets(4));
        String flow = oneOf("00", address()) + oneOf("00", address()) + address();
        String prefix = oneOf("18 0a" + octets(2) + "00 00000000", "80" + V6 + "00".repeat(16));
        return Nlri.typed(
                AfiSafi.EVPN,
                type,
                switch (type) {
                    case 1 -> rd() + esi + tag + label();
                    case 2 ->
                        rd() + esi + tag + "3002" + octets(5) + oneOf("00", address()) + label() + oneOf("", label());
                    case 3 -> rd() + tag + address();
                    case 4 -> rd() + esi + address();
                    case 5 -> rd() + esi + tag + prefix + label();
                    case 6 -> rd() + tag + flow + "02";
                    case 7 -> rd() + esi + tag + flow + "02";
                    case 8 -> rd() + esi + tag + flow + u32(0) + "0a02";
                    case 9 -> rd() + tag + octets(8);
                    case 10 -> rd() + tag + flow;
                    default -> evpn(9 + random.nextInt(2)).octets() + address();
                });
    }

    private Nlri vpls() {
        int circuits = 8 << random.nextInt(10);
        String block = octets(4) + u16(circuits) + label();
        String fields = rd() + oneOf(octets(4), block, block + "01" + u16(circuits) + octets(circuits / 8));
        return new Nlri(AfiSafi.VPLS, u16(fields.length() / 2) + fields);
    }

    private Nlri multicast(AfiSafi family, int type) {
        String router = oneOf("c0000207", V6);
        String global = oneOf("00", "ff").repeat(8) + oneOf("04 0a000001 04 e8000001", address() + address()) + router;
        return Nlri.typed(
                family,
                type,
                switch (type) {
                    case 1 -> rd() + router;
                    case 2 -> rd() + octets(4);
                    case 3 -> rd() + oneOf("00", address()) + oneOf("00", "0800", address()) + router;
                    case 4 -> oneOf(multicast(family, 1 + random.nextInt(3)).octets(), global) + router;
                    case 5 -> rd() + address() + address();
                    default -> rd() + octets(4) + address() + address();
                });
    }

    private String nextHop(AfiSafi family) {
        String rd = family == AfiSafi.VPNV4 || family == AfiSafi.VPNV6 ? "00".repeat(8) : "";
        String linkLocal = rd + LINK_LOCAL;
        return oneOf(family.nextHop, family.nextHop, rd + V6, rd + V6 + linkLocal);
    }

    private String value(int type) {
        return Octets.hex(
                switch (type) {
                    case 22 -> pmsiTunnel();
                    case 23 -> tunnel() + oneOf("", tunnel());
                    case 26 -> "01000b 00" + octets(7) + oneOf("", "630004ab");
                    case 27 -> oneOf("c0000207", V6) + label();
                    case 35 -> "0000fbf4";
                    case 36 -> "01" + octets(6) + "46" + oneOf("", "02" + octets(14));
                    case 38 -> "01" + octets(4) + "0104 c0000207";
                    case 39 -> "0001 04 04 c0000207 0001 0000";
                    case 40 -> prefixSid();
                    case 41 -> "0001 0004 01000700";
                    case 128 -> "0000fde9 40010100" + oneOf("400200", "400206 0201 0000fbf4", "400204 0201 fbf4");
                    default -> octets(random.nextInt(9));
                });
    }

    private String pmsiTunnel() {
        String fec = "0001 04 c0000207 0007 01 0004" + octets(4);
        String label = label();
        return oneOf("00", "01")
                + oneOf(
                        "00" + label,
                        "01" + label + "c0000207 0000 0001" + oneOf("c0000207", V6),
                        "02" + label + "06" + fec,
                        oneOf("03", "04", "05") + label + oneOf("c0000207 e8000001", V6 + "ff3e" + octets(14)),
                        "06" + label + oneOf("c0000207", V6),
                        "07" + label + "08" + fec,
                        "0a" + label + "c0000207",
                        "0b" + label + "01 0007 c0000207");
    }

    private String tunnel() {
        String endpoint = "06" + sized("00000000" + oneOf("0000", "0001c0000207", "0002" + V6));
        String others = oneOf("", "0408030b0000" + octets(4), "080212b5", "02020800", "7e01ab", "fd0001ab");
        return tlv(oneOf("0002", "0008", "000d", "0063"), endpoint + others);
    }

    private String prefixSid() {
        String structure = oneOf("", tlv("01", "281810001040"), tlv("01", "201010000000") + tlv("63", "ab"));
        String sid = tlv("01", "00" + V6 + "00001300" + structure);
        String service = "00" + sid + oneOf("", sid, tlv("63", "ab"));
        String index = tlv("01", "000000" + u32(random.nextInt(8000)));
        return oneOf(
                index,
                index + tlv("03", "0000003e80001f40"),
                tlv("63", octets(3)),
                tlv("05", service),
                tlv("06", service),
                tlv("05", service) + tlv("06", service));
    }

    /** Encapsulation, MAC Mobility, ESI label, router's MAC, Layer 2 attributes, DF election, color, Layer2 Info, and an unassigned one. */
    private String community() {
        return oneOf("030c", "0600", "0601", "0603", "0604", "0606", "030b", "800a", "800b") + "00000000" + octets(2);
    }

    private static String tlv(String type, String value) {
        return type + u16(value.length() / 2) + value;
    }

    private String address() {
        return oneOf("20c00002" + octets(1), "80" + V6);
    }

    private String rd() {
        return oneOf("0000fde80000", "0001c0000207", "00020001fde8") + octets(2);
    }

    private String label() {
        return u8(1 + random.nextInt(100)) + octets(1) + "01";
    }

    private String octets(int count) {
        byte[] octets = new byte[count];
        random.nextBytes(octets);
        return HexFormat.of().formatHex(octets);
    }

    private String oneOf(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
