package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.core.Family;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.path.AsPath;
import io.xrtc.server.decode.Dialect.AsSize;
import io.xrtc.server.policy.LargeCommunity;
import io.xrtc.server.policy.StandardCommunity;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Takes a list of path attributes apart. A bad value costs only its own attribute. */
final class AttributeDissector {
    static final int EXTENDED_LENGTH = 0x10;

    private static final int RD_LENGTH = 8;
    private static final List<String> ORIGINS = List.of("igp", "egp", "incomplete");
    private static final Map<Integer, String> SHOWN_IN_HEX =
            Map.of(22, "pmsi-tunnel", 23, "tunnel-encapsulation", 26, "aigp", 35, "only-to-customer", 40, "prefix-sid");

    /** Where the list stands. */
    enum Home {
        UPDATE,
        /** Its MP_REACH_NLRI may be the next hop alone (RFC 6396 4.3.4). */
        MRT_RIB_ENTRY,
        /** It cannot hold another ATTR_SET that we would open, which bounds the recursion. */
        ATTR_SET
    }

    private final Dialect dialect;
    private final Item item;
    private final Home home;
    private final BitSet seen = new BitSet();

    AttributeDissector(Dialect dialect, Item item, Home home) {
        this.dialect = dialect;
        this.item = item;
        this.home = home;
    }

    void readAll(Cursor attributes) {
        item.attempt(() -> {
            while (attributes.hasMore()) {
                int flags = attributes.u8();
                int code = attributes.u8();
                int length = (flags & EXTENDED_LENGTH) != 0 ? attributes.u16() : attributes.u8();
                Cursor value = attributes.part("attribute " + code, length, item);
                item.attempt(() -> readOnce(flags, code, value, !attributes.hasMore()));
            }
        });
    }

    /** Lists the whole communities of an attribute's value, and then what a session would do about the rest. */
    void communities(CommunityKind kind, Cursor value) {
        String name = switch (kind) {
            case EXTENDED -> "extended-communities";
            case IPV6 -> "ipv6-communities";
            case EXTRA -> "extra-communities";
        };
        Function<ByteBuf, Decoded<?>> codec = switch (kind) {
            case EXTENDED -> CommunityCodec::decodeExtended;
            case IPV6 -> CommunityCodec::decodeIpv6;
            case EXTRA -> CommunityCodec::decodeExtra;
        };
        Decoded<?> verdict = codec.apply(value.view());
        while (value.left() >= kind.octets()) {
            item.add(name, NamedCommunity.of(kind.read(value.bytes(kind.octets()))));
        }
        if (verdict instanceof Decoded.TreatAsWithdraw<?> withdraw) {
            throw new IllegalArgumentException(withdraw.reason() + ": treat as withdraw");
        }
        if (verdict instanceof Decoded.Discard<?> discard) {
            throw new IllegalArgumentException(discard.reason() + ": discard it");
        }
    }

    private void readOnce(int flags, int code, Cursor value, boolean last) {
        if (seen.get(code)) {
            throw new IllegalArgumentException("attribute " + code + " comes again, as " + value.hex());
        }
        boolean alone = last && seen.isEmpty();
        seen.set(code);
        if (code == dialect.codePoints().xxcAttribute()) {
            communities(CommunityKind.EXTRA, value);
        } else {
            read(flags, code, value, alone);
        }
        value.expectEnd();
    }

    private void read(int flags, int code, Cursor value, boolean alone) {
        switch (code) {
            case 1 -> item.put("origin", origin(value.u8()));
            case 2 -> item.put("as-path", path(value, dialect.asSize()));
            case 3 -> item.add("next-hop", value.address(4));
            case 4 -> item.put("med", value.u32());
            case 5 -> item.put("local-pref", value.u32());
            case 6 -> item.put("atomic-aggregate", true);
            case 7 -> item.put("aggregator", aggregator(value));
            case 8 -> each("communities", value, in -> StandardCommunity.text((int) in.u32()));
            case 9 -> item.put("originator-id", value.address(4));
            case 10 -> each("cluster-list", value, in -> in.address(4));
            case 14 -> reach(value);
            case 15 -> unreach(value, alone);
            case CommunityCodec.EXTENDED_COMMUNITIES -> communities(CommunityKind.EXTENDED, value);
            case 17 -> item.put("as4-path", path(value, AsSize.FOUR_OCTETS));
            case 18 -> item.put("as4-aggregator", aggregator(value));
            case CommunityCodec.IPV6_EXTENDED_COMMUNITIES -> communities(CommunityKind.IPV6, value);
            case 32 ->
                each(
                        "large-communities",
                        value,
                        in -> new LargeCommunity((int) in.u32(), (int) in.u32(), (int) in.u32()).toString());
            case 128 -> attributeSet(value);
            default ->
                item.put(
                        SHOWN_IN_HEX.getOrDefault(code, "attribute-" + code),
                        "flags %02x, value %s".formatted(flags, value.hex()));
        }
    }

    private void each(String name, Cursor value, Function<Cursor, String> reader) {
        do {
            item.add(name, reader.apply(value));
        } while (value.hasMore());
    }

    private static String origin(int code) {
        if (code >= ORIGINS.size()) {
            throw new IllegalArgumentException("ORIGIN is 0 to 2, not " + code);
        }
        return ORIGINS.get(code);
    }

    private static String aggregator(Cursor value) {
        return (value.left() == 6 ? value.u16() : value.u32()) + " " + value.address(4);
    }

    private static String path(Cursor value, AsSize size) {
        Cursor again = new Cursor("the AS path", value.view());
        try {
            return AsPath.fromBytes(value.bytes(value.left()), size != AsSize.TWO_OCTETS)
                    .toString();
        } catch (IllegalArgumentException e) {
            if (size == AsSize.UNKNOWN) {
                return path(again, AsSize.TWO_OCTETS);
            }
            throw new IllegalArgumentException("in the AS path " + again.hex() + ", " + e.getMessage(), e);
        }
    }

    private void reach(Cursor value) {
        if (home == Home.MRT_RIB_ENTRY && value.peek() == value.left() - 1) {
            nextHops(value.skip(1));
            return;
        }
        Family family = new Family(value.u16(), value.u8());
        nextHops(value.part("the next hop", value.u8(), item));
        Routes.readAll(family, value.skip(1), dialect, route -> item.add("announce", route));
    }

    private void nextHops(Cursor value) {
        int length = value.left();
        int skipped = length == 12 || length == 24 || length == 48 ? RD_LENGTH : 0;
        int size = length <= 12 ? 4 : 16;
        boolean known = skipped > 0 || length == 4 || length == 16 || length == 32;
        while (value.hasMore()) {
            item.add("mp-next-hop", known ? value.skip(skipped).address(size) : value.hex());
        }
    }

    private void unreach(Cursor value, boolean alone) {
        Family family = new Family(value.u16(), value.u8());
        if (!value.hasMore() && !item.isDamaged()) {
            // RFC 4724 section 2: it marks the End-of-RIB only if the UPDATE holds nothing else.
            item.put(alone ? "end-of-rib" : "withdraw-nothing", dialect.name(family));
        }
        Routes.readAll(family, value, dialect, route -> item.add("withdraw", route));
    }

    /** RFC 6368: the attributes that a route had in the customer's network. */
    private void attributeSet(Cursor value) {
        if (home == Home.ATTR_SET) {
            throw new IllegalArgumentException("an ATTR_SET holds another: " + value.hex());
        }
        Item inner = new Item().put("origin-as", value.u32());
        item.put("attr-set", inner);
        new AttributeDissector(dialect.with(AsSize.UNKNOWN), inner, Home.ATTR_SET).readAll(value);
    }
}
