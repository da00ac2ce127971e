package io.xrtc.core.community;

import static io.xrtc.core.community.CommunityField.hex;
import static io.xrtc.core.community.CommunityField.named;
import static io.xrtc.core.community.CommunityField.number;
import static io.xrtc.core.community.CommunityField.zero;
import static io.xrtc.core.community.CommunityKind.EXTENDED;
import static io.xrtc.core.community.CommunityKind.EXTRA;
import static io.xrtc.core.community.CommunityKind.IPV6;

import io.xrtc.core.community.CommunityField.Notation;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table of community types. A community prints by the first row that fits it; the last of each size fits all. */
final class CommunityLayouts {
    private static final CommunityField AS2 = new CommunityField("two-octet AS number", 16, Notation.AS);
    private static final CommunityField AS4 = new CommunityField("AS number", 32, Notation.MARKED_AS);
    private static final CommunityField AS = new CommunityField("AS number", 32, Notation.AS);
    private static final CommunityField V4 = new CommunityField("IPv4 address", 32, Notation.IPV4);
    private static final CommunityField V6 = new CommunityField("IPv6 address", 128, Notation.IPV6);
    private static final CommunityField MAC = new CommunityField("MAC address", 48, Notation.OCTETS);
    static final CommunityField ESI = new CommunityField("ESI", 80, Notation.OCTETS);
    private static final CommunityField TAG = number("Ethernet Tag", 32);
    private static final CommunityField FLAGS = hex("flags field", 8);
    private static final CommunityField SUB_TYPE = hex("sub-type", 8);
    private static final CommunityField TUNNEL = named(
            "tunnel type",
            16,
            Map.of(
                    2,
                    "gre",
                    8,
                    "vxlan",
                    9,
                    "nvgre",
                    10,
                    "mpls",
                    11,
                    "mpls-in-gre",
                    12,
                    "vxlan-gpe",
                    13,
                    "mpls-in-udp",
                    19,
                    "geneve"));
    private static final CommunityField SPACE = named("space", 7, OverlaySpace.labels());

    /** The value formats that many sub-types share: a Global Administrator, then a Local one. */
    private enum AdministratorFormat {
        TWO_OCTET_AS(EXTENDED, 0x00, "as2", "Two-Octet AS-Specific"),
        IPV4_ADDRESS(EXTENDED, 0x01, "ipv4", "IPv4-Address-Specific"),
        FOUR_OCTET_AS(EXTENDED, 0x02, "as4", "Four-Octet AS-Specific"),
        IPV6_ADDRESS(IPV6, 0x00, "ipv6", "IPv6-Address-Specific");

        private final CommunityKind kind;
        private final int type;
        private final String label;
        private final String title;

        AdministratorFormat(CommunityKind kind, int type, String label, String title) {
            this.kind = kind;
            this.type = type;
            this.label = label;
            this.title = title;
        }

        List<CommunityField> fields() {
            return switch (this) {
                case TWO_OCTET_AS -> List.of(AS2, local(32));
                case IPV4_ADDRESS -> List.of(V4, local(16));
                case FOUR_OCTET_AS -> List.of(AS4, local(16));
                case IPV6_ADDRESS -> List.of(V6, local(16));
            };
        }

        CommunityLayout row(int code, String name, String role) {
            return new CommunityLayout(kind, header(code, 16), name + ":" + label, name, title + " " + role, fields());
        }

        CommunityLayout subType(int subType, String name, String role) {
            return row((type << 8) | subType, name, role);
        }

        Stream<CommunityLayout> otherSubTypes() {
            String name = (kind == IPV6 ? "ext6:" : "ext:");
            CommunityField[] fields = fields().toArray(CommunityField[]::new);
            return Stream.of(
                    anySubType(kind, type, name + label, title, fields),
                    anySubType(kind, type | 0x40, name + "non-transitive-" + label, "Non-Transitive " + title, fields));
        }
    }

    static final List<CommunityLayout> ALL = Stream.of(
                    targetTypes(0x02, "target", "Route Target"),
                    targetTypes(0x15, "derived", "RT-derived"),
                    otherExtended(),
                    extraTargets(),
                    genericTypes())
            .flatMap(List::stream)
            .toList();

    private static final Map<String, CommunityLayout> BY_NAME =
            ALL.stream().collect(Collectors.toUnmodifiableMap(CommunityLayout::name, row -> row));

    private CommunityLayouts() {}

    /** Returns the row with a full name such as {@code target:as2}. */
    static Optional<CommunityLayout> find(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    static CommunityLayout get(String name) {
        return find(name).orElseThrow();
    }

    /** Returns the row that prints the prefix. */
    static CommunityLayout of(CommunityPrefix prefix) {
        Prefix bits = prefix.bits();
        if (prefix.kind() == EXTRA) {
            bits = Prefix.of(bits.word(0) << 2 >>> 2, bits.word(1), bits.word(2), 0, Math.max(2, bits.length()));
        }
        for (CommunityLayout layout : ALL) {
            if (layout.kind() == prefix.kind() && layout.fits(bits)) {
                return layout;
            }
        }
        throw new AssertionError("the last row of each size fits all");
    }

    static int administratorEnd(Community community) {
        if (community instanceof Xxc xxc) {
            if (xxc.type() == 0 || (xxc.type() == 6 && xxc.subType() == 3)) {
                return 16 + V6.bits();
            }
            return xxc.type() <= 2 || xxc.isRouteTarget() ? 16 + AS.bits() : EXTRA.bits();
        }
        int typeWithoutT = community.toBytes()[0] & 0xBF;
        for (AdministratorFormat format : AdministratorFormat.values()) {
            if (format.kind == community.kind() && format.type == typeWithoutT) {
                return 16 + format.fields().get(0).bits();
            }
        }
        return community.kind().bits();
    }

    private static List<CommunityLayout> targetTypes(int subType, String name, String role) {
        List<CommunityLayout> rows = new ArrayList<>();
        for (AdministratorFormat format : AdministratorFormat.values()) {
            rows.add(format.subType(subType, name, role));
        }
        CommunityField[] transport = {number("reserved field", 16), number("transport class", 32)};
        rows.add(row(EXTENDED, 0x4300 | subType, name + ":opaque", "Non-Transitive Opaque " + role, hex("value", 48)));
        rows.add(row(EXTENDED, 0x0600 | subType, name + ":es-import", "EVPN ES-Import " + role, MAC));
        rows.add(row(EXTENDED, 0x0a00 | subType, name + ":transport", "Transport Class " + role, transport));
        rows.add(row(
                EXTENDED,
                0x4a00 | subType,
                name + ":non-transitive-transport",
                "Non-Transitive Transport Class " + role,
                transport));
        return rows;
    }

    private static List<CommunityLayout> otherExtended() {
        List<CommunityLayout> rows = new ArrayList<>();
        for (AdministratorFormat format : AdministratorFormat.values()) {
            rows.add(format.subType(0x03, "origin", "Route Origin"));
        }
        rows.addAll(List.of(
                row(IPV6, 0x0011, "target:uuid", "UUID-based Route Target", hex("UUID", 128), local(16)),
                AdministratorFormat.TWO_OCTET_AS.subType(0x09, "source-as", "Source AS"),
                AdministratorFormat.FOUR_OCTET_AS.subType(0x09, "source-as", "Source AS"),
                AdministratorFormat.IPV4_ADDRESS.subType(0x0b, "vrf-import", "VRF Route Import"),
                AdministratorFormat.IPV6_ADDRESS.subType(0x0b, "vrf-import", "VRF Route Import"),
                AdministratorFormat.TWO_OCTET_AS.row(0x060a, "evi-rt", "EVI-RT"),
                AdministratorFormat.IPV4_ADDRESS.row(0x060b, "evi-rt", "EVI-RT"),
                AdministratorFormat.FOUR_OCTET_AS.row(0x060c, "evi-rt", "EVI-RT"),
                row(EXTENDED, 0x030b, "color", "Color", zero(16), number("color", 32)),
                row(EXTENDED, 0x030c, "encapsulation", "Encapsulation", zero(32), TUNNEL),
                row(EXTENDED, 0x030d, "default-gateway", "Default Gateway", zero(48)),
                row(EXTENDED, 0x0600, "mac-mobility", "MAC Mobility", FLAGS, zero(8), number("sequence number", 32)),
                row(EXTENDED, 0x0601, "esi-label", "ESI Label", FLAGS, zero(16), number("label field", 24)),
                row(EXTENDED, 0x0603, "router-mac", "EVPN Router's MAC", MAC),
                row(
                        EXTENDED,
                        0x800a,
                        "layer2-info",
                        "Layer2 Info",
                        number("encapsulation", 8),
                        FLAGS,
                        number("MTU", 16),
                        zero(16))));
        return rows;
    }

    private static List<CommunityLayout> extraTargets() {
        return List.of(
                row(EXTRA, 0x0002, "xtarget:ipv6", "IPv6-Address-Specific Route Target", V6, local(48)),
                row(EXTRA, 0x0102, "xtarget:ipv4", "IPv4-Address-Specific Route Target", V4, local(144)),
                row(EXTRA, 0x0202, "xtarget:as", "AS-Specific Route Target", AS, local(144)),
                row(EXTRA, 0x0601, "xtarget:evpn-as", "EVPN AS-Specific Route Target", AS, zero(112), TAG),
                row(EXTRA, 0x0602, "xtarget:evpn-ipv4", "EVPN IPv4-Specific Route Target", V4, zero(112), TAG),
                row(EXTRA, 0x0603, "xtarget:evpn-ipv6", "EVPN IPv6-Specific Route Target", V6, zero(16), TAG),
                row(EXTRA, 0x0604, "xtarget:es-import", "EVPN ES-Import Route Target", AS, ESI, zero(64)),
                row(
                        EXTRA,
                        0x0605,
                        "xtarget:esi-evi",
                        "EVPN ESI-EVI Route Target",
                        AS,
                        ESI,
                        number("EVI-RT", 32),
                        zero(32)),
                row(
                        EXTRA,
                        0x0606,
                        "xtarget:overlay",
                        "EVPN Overlay Route Target",
                        AS,
                        named("A bit", 1, Map.of(0, "auto", 1, "manual")),
                        SPACE,
                        number("domain ID", 8),
                        number("service ID", 128)));
    }

    private static List<CommunityLayout> genericTypes() {
        List<CommunityLayout> rows = new ArrayList<>();
        Stream.of(AdministratorFormat.values())
                .flatMap(AdministratorFormat::otherSubTypes)
                .forEach(rows::add);
        rows.addAll(List.of(
                anySubType(EXTENDED, 0x03, "ext:opaque", "Opaque", hex("value", 48)),
                anySubType(EXTENDED, 0x43, "ext:non-transitive-opaque", "Non-Transitive Opaque", hex("value", 48)),
                anySubType(EXTENDED, 0x06, "ext:evpn", "EVPN", hex("value", 48)),
                anySubType(EXTRA, 0, "xxc:ipv6", "IPv6-Address-Specific", V6, local(48)),
                anySubType(EXTRA, 1, "xxc:ipv4", "IPv4-Address-Specific", V4, local(144)),
                anySubType(EXTRA, 2, "xxc:as", "AS-Specific", AS, local(144)),
                anySubType(EXTRA, 6, "xxc:evpn", "EVPN", hex("value", 176)),
                anyType(EXTENDED, "ext", 8),
                anyType(IPV6, "ext6", 8),
                anyType(EXTRA, "xxc", 6)));
        return rows;
    }

    private static CommunityLayout row(
            CommunityKind kind, int code, String name, String title, CommunityField... fields) {
        return new CommunityLayout(kind, header(code, 16), name, name, title, List.of(fields));
    }

    private static CommunityLayout anySubType(
            CommunityKind kind, int type, String name, String title, CommunityField... value) {
        List<CommunityField> fields =
                Stream.concat(Stream.of(SUB_TYPE), Stream.of(value)).toList();
        return new CommunityLayout(kind, header(type, 8), name, name, title, fields);
    }

    private static CommunityLayout anyType(CommunityKind kind, String name, int typeBits) {
        List<CommunityField> fields = List.of(hex("type", typeBits), SUB_TYPE, hex("value", kind.bits() - 16));
        return new CommunityLayout(kind, Prefix.of(0, 0, 0, 0, 8 - typeBits), name, name, "Unknown", fields);
    }

    private static Prefix header(long code, int bits) {
        return Prefix.of(code << (64 - bits), 0, 0, 0, bits);
    }

    private static CommunityField local(int bits) {
        return number("local administrator", bits);
    }
}
