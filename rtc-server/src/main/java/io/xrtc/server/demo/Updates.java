package io.xrtc.server.demo;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Xxc;
import io.xrtc.server.session.Session;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The few UPDATEs that a PE of the demo writes and reads. It shares no UPDATE code with the reflector that it checks. */
final class Updates {
    private static final CodePoints CODE_POINTS = CodePoints.DEFAULT;
    private static final int OPTIONAL = 0x80;
    private static final int TRANSITIVE = 0x40;
    private static final int EXTENDED_LENGTH = 0x10;
    private static final int ORIGIN = 1;
    private static final int AS_PATH = 2;
    private static final int LOCAL_PREF = 5;
    private static final int MP_REACH = 14;
    private static final int MP_UNREACH = 15;

    /** The VPNv4 routes in one UPDATE. */
    record Routes(List<VpnRoute> announced, List<VpnRoute.Name> withdrawn) {}

    private Updates() {}

    static void announce(Session session, VpnRoute route) {
        int type = route.target() instanceof Xxc ? CODE_POINTS.xxcAttribute() : CommunityCodec.EXTENDED_COMMUNITIES;
        send(session, out -> {
            reach(out, session, Family.VPNV4, route.name()::write);
            attribute(out, OPTIONAL | TRANSITIVE, type, value -> CommunityCodec.encode(List.of(route.target()), value));
        });
    }

    static void announce(Session session, Membership membership) {
        Family family = CODE_POINTS.family(membership.form());
        send(session, out -> reach(out, session, family, nlri -> MembershipCodec.encode(membership, nlri)));
    }

    static void withdraw(Session session, Membership membership) {
        unreach(session, CODE_POINTS.family(membership.form()), nlri -> MembershipCodec.encode(membership, nlri));
    }

    static void endOfRib(Session session, Family family) {
        unreach(session, family, nlri -> {});
    }

    private static void reach(ByteBuf out, Session session, Family family, Consumer<ByteBuf> nlri) {
        int distinguisher = family.isVpn() ? Long.BYTES : 0;
        attribute(out, OPTIONAL, MP_REACH, value -> {
            value.writeShort(family.afi()).writeByte(family.safi());
            value.writeByte(distinguisher + 4).writeZero(distinguisher);
            nlri.accept(value.writeBytes(session.localAddress().getAddress()).writeByte(0));
        });
        attribute(out, TRANSITIVE, ORIGIN, value -> value.writeByte(0));
        attribute(out, TRANSITIVE, AS_PATH, value -> {});
        attribute(out, TRANSITIVE, LOCAL_PREF, value -> value.writeInt(100));
    }

    private static void unreach(Session session, Family family, Consumer<ByteBuf> nlri) {
        send(
                session,
                out -> attribute(
                        out,
                        OPTIONAL,
                        MP_UNREACH,
                        value -> nlri.accept(value.writeShort(family.afi()).writeByte(family.safi()))));
    }

    private static void attribute(ByteBuf out, int flags, int type, Consumer<ByteBuf> value) {
        int start = out.writeByte(flags).writeByte(type).writeByte(0).writerIndex();
        value.accept(out);
        out.setByte(start - 1, out.writerIndex() - start);
    }

    private static void send(Session session, Consumer<ByteBuf> attributes) {
        ByteBuf body = session.alloc().buffer();
        attributes.accept(body);
        ByteBuf message = session.alloc().buffer();
        MessageHeader.writeHeader(
                message, MessageHeader.HEADER_LENGTH + 4 + body.readableBytes(), MessageHeader.UPDATE);
        session.send(message.writeShort(0).writeShort(body.readableBytes()).writeBytes(body));
        body.release();
    }

    static Routes read(ByteBuf body) {
        Map<Integer, ByteBuf> attributes = attributes(body);
        var routes = new Routes(new ArrayList<>(), new ArrayList<>());
        ByteBuf unreach = pastVpnv4(attributes.get(MP_UNREACH));
        while (unreach != null && unreach.isReadable()) {
            routes.withdrawn.add(VpnRoute.Name.read(unreach));
        }
        ByteBuf reach = pastVpnv4(attributes.get(MP_REACH));
        if (reach != null) {
            Community target = target(attributes);
            reach.skipBytes(reach.readUnsignedByte() + 1);
            while (reach.isReadable()) {
                routes.announced.add(new VpnRoute(VpnRoute.Name.read(reach), target));
            }
        }
        return routes;
    }

    private static Map<Integer, ByteBuf> attributes(ByteBuf body) {
        body.skipBytes(body.readUnsignedShort());
        ByteBuf in = body.readSlice(body.readUnsignedShort());
        var attributes = new HashMap<Integer, ByteBuf>();
        while (in.isReadable()) {
            boolean isLong = (in.readByte() & EXTENDED_LENGTH) != 0;
            int type = in.readUnsignedByte();
            attributes.put(type, in.readSlice(isLong ? in.readUnsignedShort() : in.readUnsignedByte()));
        }
        return attributes;
    }

    private static @Nullable ByteBuf pastVpnv4(@Nullable ByteBuf value) {
        return value != null && new Family(value.readUnsignedShort(), value.readUnsignedByte()).equals(Family.VPNV4)
                ? value
                : null;
    }

    private static Community target(Map<Integer, ByteBuf> attributes) {
        ByteBuf extended = attributes.get(CommunityCodec.EXTENDED_COMMUNITIES);
        ByteBuf extra = attributes.get(CODE_POINTS.xxcAttribute());
        if (extended != null) {
            return first(CommunityCodec.decodeExtended(extended));
        }
        if (extra != null) {
            return first(CommunityCodec.decodeExtra(extra));
        }
        throw new IllegalStateException("a route came without its target");
    }

    private static <C extends Community> C first(Decoded<List<C>> decoded) {
        if (decoded instanceof Decoded.Value<List<C>> communities) {
            return communities.value().get(0);
        }
        throw new IllegalStateException("a route came with malformed communities: " + decoded);
    }
}
