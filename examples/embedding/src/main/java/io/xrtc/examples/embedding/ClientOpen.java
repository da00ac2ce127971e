package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CapabilityCodec;
import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import java.net.InetAddress;
import java.util.EnumSet;
import java.util.Set;

/** What a client's OPEN says, as far as RTC cares. */
record ClientOpen(int routerId, Set<Form> forms, boolean xxcCapable) {
    private static final int CAPABILITIES = 2;

    /** Returns our own OPEN, which offers both forms and XXCs. */
    static ByteBuf answer() {
        ByteBuf capabilities = Unpooled.buffer();
        CapabilityCodec.encode(CodePoints.DEFAULT, Form.RTC, capabilities);
        CapabilityCodec.encode(CodePoints.DEFAULT, Form.EXTRA_RTC, capabilities);
        CapabilityCodec.encodeXxc(CodePoints.DEFAULT, capabilities);
        return Wire.open(PlainReflector.AS, PlainReflector.ROUTER_ID, ByteBufUtil.hexDump(capabilities));
    }

    static ClientOpen read(ByteBuf body) {
        int routerId = body.skipBytes(5).readInt();
        Set<Form> forms = EnumSet.noneOf(Form.class);
        boolean xxcCapable = false;
        for (body.skipBytes(1); body.isReadable(); ) {
            int type = body.readUnsignedByte();
            ByteBuf parameter = body.readSlice(body.readUnsignedByte());
            while (type == CAPABILITIES && parameter.isReadable()) {
                int code = parameter.readUnsignedByte();
                ByteBuf value = parameter.readSlice(parameter.readUnsignedByte());
                CapabilityCodec.form(CodePoints.DEFAULT, code, value).ifPresent(forms::add);
                xxcCapable |= CapabilityCodec.isXxc(CodePoints.DEFAULT, code, value);
            }
        }
        return new ClientOpen(routerId, forms, xxcCapable);
    }

    SessionTerms terms(InetAddress address, InetAddress localAddress) {
        var peering = new Peering(Relation.CLIENT, PlainReflector.AS, routerId, address, localAddress);
        return SessionTerms.builder(peering, Set.of(Family.VPNV4))
                .forms(forms)
                .crossing(Crossing.of(peering.relation().boundary(), xxcCapable))
                .build();
    }
}
