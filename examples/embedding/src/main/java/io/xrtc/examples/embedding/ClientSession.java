package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.CommunityCodec;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Relation;
import io.xrtc.examples.embedding.ExportingReflector.ClientPath;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One client of the {@link ExportingReflector}: its memberships go to its RTC session, and its routes to the table. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
final class ClientSession extends SimpleChannelInboundHandler<ByteBuf> {
    private static final int XXC = CodePoints.DEFAULT.xxcAttribute();

    private final ExportingReflector reflector;
    private @Nullable Channel channel;
    private @Nullable ClientOpen open;
    private @Nullable RtcSession<?, ?> rtc;

    ClientSession(ExportingReflector reflector) {
        this.reflector = reflector;
    }

    RtcSession<?, ?> rtc() {
        return Objects.requireNonNull(rtc, "the session is not established");
    }

    void send(ByteBuf message) {
        Objects.requireNonNull(channel).writeAndFlush(message);
    }

    void sendRoute(String prefix, ClientPath path) {
        PathAttributes reflected = ExportingReflector.SPEAKER.passOn(
                path.attributes(), path.from().rtc().terms().peering(), Relation.CLIENT);
        PathAttributes attributes =
                CommunityCodec.write(reflected, XXC, crossing().outbound(path.communities()));
        send(MpUpdate.reach(Family.VPNV4, Wire.nlri(prefix, path.label()), attributes));
    }

    @Override
    public void channelActive(ChannelHandlerContext ctx) {
        channel = ctx.channel();
        send(ClientOpen.answer());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext ctx, ByteBuf message) {
        switch (message.skipBytes(18).readByte()) {
            case Wire.OPEN -> {
                open = ClientOpen.read(message);
                send(Wire.keepalive());
            }
            case Wire.KEEPALIVE -> establish(ctx.channel());
            case Wire.UPDATE -> receive(MpUpdate.read(message));
            case Wire.ROUTE_REFRESH -> {
                var family = new Family(
                        message.readUnsignedShort(), message.skipBytes(1).readUnsignedByte());
                formOf(family).ifPresentOrElse(rtc()::refresh, () -> reflector.refresh(this));
            }
            default -> ctx.close();
        }
    }

    @Override
    public void channelReadComplete(ChannelHandlerContext ctx) {
        reflector.work(ctx.executor());
    }

    @Override
    public void channelInactive(ChannelHandlerContext ctx) {
        if (rtc != null) {
            reflector.close(this);
            reflector.work(ctx.executor());
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext ctx, Throwable cause) {
        System.err.println(ctx.channel().remoteAddress() + ": " + cause.getMessage());
        ctx.close();
    }

    private void establish(Channel connection) {
        if (rtc == null) {
            var terms = Objects.requireNonNull(open, "a KEEPALIVE came before the OPEN")
                    .terms(
                            ((InetSocketAddress) connection.remoteAddress()).getAddress(),
                            ((InetSocketAddress) connection.localAddress()).getAddress());
            rtc = reflector.open(this, terms);
        }
    }

    private void receive(MpUpdate update) {
        update.withdrawn().ifPresent(field -> receive(field, null));
        update.announced().ifPresent(field -> receive(field, update.attributes()));
    }

    /** Without attributes, the NLRI are withdrawn. */
    private void receive(MpUpdate.Field field, @Nullable PathAttributes attributes) {
        formOf(field.family()).ifPresent(form -> receiveMemberships(form, field.nlri(), attributes));
        if (field.family().equals(Family.VPNV4)) {
            Communities communities = attributes == null ? null : accepted(attributes);
            for (Wire.Path route : Wire.paths(field.nlri(), "", "")) {
                ClientPath path = attributes == null || communities == null
                        ? null
                        : new ClientPath(this, route.label(), attributes, communities);
                reflector.update(this, route.prefix(), path);
            }
        }
    }

    private void receiveMemberships(Form form, ByteBuf nlri, @Nullable PathAttributes attributes) {
        if (attributes == null && !nlri.isReadable()) {
            rtc().endOfRib(form);
            return;
        }
        var decoded = MembershipCodec.decode(form, nlri, /* addPath= */ false);
        if (decoded instanceof Decoded.Reset<?> reset) {
            send(Wire.notification(reset.code(), reset.subcode()));
            throw new IllegalArgumentException(reset.reason());
        }
        for (var entry : ((Decoded.Value<List<MembershipCodec.Entry>>) decoded).value()) {
            if (attributes == null) {
                rtc().withdraw(entry.membership(), entry.pathId());
            } else {
                rtc().announce(entry.membership(), entry.pathId(), attributes);
            }
        }
    }

    /** Returns the communities that a received route keeps, or null if it counts as withdrawn. */
    private @Nullable Communities accepted(PathAttributes attributes) {
        if (CommunityCodec.read(attributes, XXC) instanceof Decoded.Value<Communities> read
                && crossing().inbound(read.value()) instanceof Crossing.Inbound.Accept accept) {
            return accept.communities();
        }
        return null;
    }

    private Optional<Form> formOf(Family family) {
        return CodePoints.DEFAULT.form(family).filter(rtc().terms().forms()::contains);
    }

    private Crossing crossing() {
        return rtc().terms().profile().crossing();
    }
}
