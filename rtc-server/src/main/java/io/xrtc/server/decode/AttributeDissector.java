package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.wire.Attribute;
import io.xrtc.bgp.wire.AttributeParser;
import io.xrtc.bgp.wire.Forwarding;
import io.xrtc.bgp.wire.NlriText;
import io.xrtc.bgp.wire.PmsiTunnel;
import io.xrtc.bgp.wire.PrefixSid;
import io.xrtc.core.Family;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.path.AsPath;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.decode.DissectionContext.AsSize;
import io.xrtc.server.policy.LargeCommunity;
import io.xrtc.server.policy.StandardCommunity;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Prints the attributes that {@link AttributeParser} finds. A bad value does not hide the other attributes. */
final class AttributeDissector {
    private static final List<String> ORIGINS = List.of("igp", "egp", "incomplete");

    /** What holds the list of attributes. */
    enum ListContainer {
        UPDATE,
        /** Its MP_REACH_NLRI may be the next hop alone (RFC 6396 4.3.4). */
        MRT_RIB_ENTRY,
        /** It cannot hold another ATTR_SET that we would open, which bounds the recursion. */
        ATTR_SET
    }

    private final DissectionContext context;
    private final DecodedItem item;
    private final ListContainer container;
    private final BitSet seen = new BitSet();
    private PathAttributes path = PathAttributes.NONE;

    AttributeDissector(DissectionContext context, DecodedItem item, ListContainer container) {
        this.context = context;
        this.item = item;
        this.container = container;
    }

    /** Returns the attributes that tell what a label field holds. They mostly follow the routes that need them. */
    static PathAttributes forwardingAttributes(FieldReader attributes) {
        byte[] octets = ByteBufUtil.getBytes(attributes.view());
        PathAttributes found = PathAttributes.NONE;
        for (int at = 0; at < octets.length; ) {
            AttributeParser.Span span = AttributeParser.next(octets, at, octets.length);
            at = span.end();
            if (at <= octets.length && Forwarding.dependsOn(span.type(octets)) && !found.has(span.type(octets))) {
                found = found.with(span.flags(octets), span.type(octets), Arrays.copyOfRange(octets, span.value(), at));
            }
        }
        return found;
    }

    void readAll(FieldReader attributes) {
        path = forwardingAttributes(attributes);
        byte[] octets = ByteBufUtil.getBytes(attributes.view());
        for (int at = 0; at < octets.length; ) {
            AttributeParser.Span span = AttributeParser.next(octets, at, octets.length);
            if (span.value() > octets.length) {
                item.error(attributes.endsInside(at + 1 == octets.length ? 1 : span.value() - at - 2));
                attributes.skip(Math.min(2, attributes.left()));
                return;
            }
            int type = span.type(octets);
            FieldReader value = attributes.skip(span.value() - at).part("attribute " + type, span.length(), item);
            item.attempt(() -> readOnce(span.flags(octets), type, value, !attributes.hasMore()));
            at = span.end();
        }
    }

    /** Lists the whole communities of an attribute's value, and then what a session would do about the rest. */
    void communities(CommunityKind kind, FieldReader value) {
        Attribute row = switch (kind) {
            case EXTENDED -> Attribute.EXTENDED_COMMUNITIES;
            case IPV6 -> Attribute.IPV6_EXTENDED_COMMUNITIES;
            case EXTRA -> Attribute.EXTRA_EXTENDED_COMMUNITIES;
        };
        Function<ByteBuf, Decoded<?>> codec = switch (kind) {
            case EXTENDED -> CommunityCodec::decodeExtended;
            case IPV6 -> CommunityCodec::decodeIpv6;
            case EXTRA -> CommunityCodec::decodeExtra;
        };
        Decoded<?> verdict = codec.apply(value.view());
        while (value.left() >= kind.octets()) {
            item.add(row.printedName, NamedCommunity.of(kind.read(value.bytes(kind.octets()))));
        }
        if (verdict instanceof Decoded.TreatAsWithdraw<?> withdraw) {
            throw new IllegalArgumentException(withdraw.reason() + ": treat as withdraw");
        }
        if (verdict instanceof Decoded.Discard<?> discard) {
            throw new IllegalArgumentException(discard.reason() + ": discard it");
        }
    }

    private void readOnce(int flags, int code, FieldReader value, boolean last) {
        if (seen.get(code)) {
            throw new IllegalArgumentException("attribute " + code + " comes again, as " + value.hex());
        }
        boolean alone = last && seen.isEmpty();
        seen.set(code);
        Attribute row = Attribute.of(code, context.codePoints().xxcAttribute());
        if (row == null) {
            inHex("attribute-" + code, flags, value);
        } else {
            read(row, flags, value, alone);
        }
        value.expectEnd();
    }

    /** An attribute without a case here prints in hex, under the name in its row. */
    private void read(Attribute row, int flags, FieldReader value, boolean alone) {
        String name = row.printedName;
        switch (row) {
            case ORIGIN -> item.put(name, origin(value.u8()));
            case AS_PATH -> item.put(name, path(value, context.asSize()));
            case AS4_PATH -> item.put(name, path(value, AsSize.FOUR_OCTETS));
            case NEXT_HOP -> item.add(name, value.address(4));
            case MULTI_EXIT_DISC, LOCAL_PREF -> item.put(name, value.u32());
            case ATOMIC_AGGREGATE -> item.put(name, true);
            case AGGREGATOR, AS4_AGGREGATOR -> item.put(name, aggregator(value));
            case COMMUNITIES -> each(name, value, in -> StandardCommunity.text((int) in.u32()));
            case ORIGINATOR_ID -> item.put(name, value.address(4));
            case CLUSTER_LIST -> each(name, value, in -> in.address(4));
            case MP_REACH_NLRI -> reach(name, value);
            case MP_UNREACH_NLRI -> unreach(name, value, alone);
            case EXTENDED_COMMUNITIES -> communities(CommunityKind.EXTENDED, value);
            case IPV6_EXTENDED_COMMUNITIES -> communities(CommunityKind.IPV6, value);
            case EXTRA_EXTENDED_COMMUNITIES -> communities(CommunityKind.EXTRA, value);
            case LARGE_COMMUNITIES ->
                each(name, value, in -> new LargeCommunity((int) in.u32(), (int) in.u32(), (int) in.u32()).toString());
            case PMSI_TUNNEL -> inHexAndWords(name, flags, value, this::pmsiTunnel);
            case PREFIX_SID -> inHexAndWords(name, flags, value, this::prefixSid);
            case ATTR_SET -> attributeSet(name, value);
            default -> inHex(name, flags, value);
        }
    }

    private void inHex(String name, int flags, FieldReader value) {
        item.put(name, "flags %02x, value %s".formatted(flags, value.hex()));
    }

    private void inHexAndWords(String name, int flags, FieldReader value, Consumer<byte[]> reader) {
        byte[] octets = ByteBufUtil.getBytes(value.view());
        inHex(name, flags, value);
        try {
            reader.accept(octets);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(name + " is malformed: " + e.getMessage(), e);
        }
    }

    private void pmsiTunnel(byte[] value) {
        item.put("pmsi", PmsiTunnel.read(value, Forwarding.hasVnis(path)).toString());
    }

    private void prefixSid(byte[] value) {
        PrefixSid attribute = PrefixSid.read(value);
        Long labelIndex = attribute.labelIndex();
        if (labelIndex != null) {
            item.put("label-index", labelIndex);
        }
        attribute.srgb().forEach(range -> item.add("srgb", range));
        attribute.sids().forEach(sid -> item.add("srv6-sids", sid.toString()));
    }

    private void each(String name, FieldReader value, Function<FieldReader, String> reader) {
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

    private static String aggregator(FieldReader value) {
        return (value.left() == 6 ? value.u16() : value.u32()) + " " + value.address(4);
    }

    private static String path(FieldReader value, AsSize size) {
        FieldReader again = new FieldReader("the AS path", value.view());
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

    private void reach(String name, FieldReader value) {
        if (container == ListContainer.MRT_RIB_ENTRY && value.peek() == value.left() - 1) {
            nextHops(value.skip(1));
            return;
        }
        Family family = new Family(value.u16(), value.u8());
        nextHops(value.part("the next hop", value.u8(), item));
        new NlriFieldDissector(family, value.skip(1), context, path).addTo(item, name);
    }

    private void nextHops(FieldReader value) {
        NlriText.nextHops(value.bytes(value.left())).forEach(address -> item.add("mp-next-hop", address));
    }

    private void unreach(String name, FieldReader value, boolean alone) {
        Family family = new Family(value.u16(), value.u8());
        if (!value.hasMore() && !item.isDamaged()) {
            // RFC 4724 section 2: it marks the End-of-RIB only if the UPDATE holds nothing else.
            item.put(alone ? "end-of-rib" : "withdraw-nothing", context.name(family));
        }
        new NlriFieldDissector(family, value, context, null).addTo(item, name);
    }

    /** RFC 6368: the attributes that a route had in the customer's network. */
    private void attributeSet(String name, FieldReader value) {
        if (container == ListContainer.ATTR_SET) {
            throw new IllegalArgumentException("an ATTR_SET holds another: " + value.hex());
        }
        DecodedItem inner = new DecodedItem().put("origin-as", value.u32());
        item.put(name, inner);
        new AttributeDissector(context.with(AsSize.UNKNOWN), inner, ListContainer.ATTR_SET).readAll(value);
    }
}
