package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.server.fuzz.Target;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A stream of messages is refused with a NOTIFICATION that can be sent, or is read to values that survive the wire. */
public final class MessageTarget implements Target {
    @Override
    public Stream<byte[]> seeds() {
        var everything = new PeerCapabilities();
        everything.addPath = true;
        everything.extendedMessages = true;
        everything.extendedNextHop = true;
        everything.restartTime = 120;
        return Stream.of(
                        open(65_000, 0, 0x0a000001, new PeerCapabilities().encode(65_000) + multiprotocol(AfiSafi.EVPN))
                                + message(4, ""),
                        open(
                                4_200_000_000L,
                                0,
                                0x0a000001,
                                everything.encode(4_200_000_000L) + multiprotocol(AfiSafi.EXTRA_RTC)),
                        message(1, "04fde8005a0a000001" + "ffff0005" + "0200020200"),
                        message(3, "0602" + "03627965"),
                        routeRefresh(AfiSafi.VPNV4, 0) + routeRefresh(AfiSafi.RTC, 1))
                .map(HexFormat.of()::parseHex);
    }

    @Override
    public void check(byte[] input) throws MessageException {
        ByteBuf in = Unpooled.wrappedBuffer(input);
        // Few mutations keep a header true, so the input is also tried as a bare body.
        if (input.length >= 10 && input.length < 4000) {
            checkBody(MessageHeader.OPEN, in.slice());
            checkBody(MessageHeader.NOTIFICATION, in.slice());
        }
        while (true) {
            int length;
            try {
                length = MessageHeader.frame(in, MessageHeader.MAX_LENGTH);
            } catch (MessageException refusal) {
                checkNotification(refusal.notification());
                return;
            }
            if (length == 0) {
                return;
            }
            checkBody(MessageHeader.type(in), in.readSlice(length).skipBytes(MessageHeader.HEADER_LENGTH));
        }
    }

    private static void checkBody(int type, ByteBuf body) throws MessageException {
        Object read;
        try {
            read = switch (type) {
                case MessageHeader.OPEN -> Open.decode(body);
                case MessageHeader.NOTIFICATION -> Notification.decode(body);
                case MessageHeader.ROUTE_REFRESH ->
                    RouteRefresh.decode(body, true).orElse(null);
                default -> null;
            };
        } catch (MessageException refusal) {
            read = refusal.notification();
        }
        if (read instanceof Open open) {
            assertThat(Open.decode(bodyOf(open::encode))).isEqualTo(open);
        } else if (read instanceof RouteRefresh refresh) {
            assertThat(RouteRefresh.decode(bodyOf(refresh::encode), true)).contains(refresh);
        } else if (read instanceof Notification notification) {
            checkNotification(notification);
        }
    }

    /** Its data may be cut to fit, but no more than that may change. */
    private static void checkNotification(Notification sent) throws MessageException {
        byte[] kept = Arrays.copyOf(sent.data(), Math.min(sent.data().length, 4096 - 21));
        assertThat(Notification.decode(bodyOf(sent::encode)))
                .isEqualTo(new Notification(sent.code(), sent.subcode(), kept));
        assertThat(sent.toString()).contains(sent.code() + "/" + sent.subcode());
    }

    private static ByteBuf bodyOf(Consumer<ByteBuf> encoder) throws MessageException {
        ByteBuf out = Unpooled.buffer();
        encoder.accept(out);
        assertThat(MessageHeader.frame(out, MessageHeader.MAX_LENGTH)).isEqualTo(out.readableBytes());
        return out.skipBytes(MessageHeader.HEADER_LENGTH);
    }
}
