package io.xrtc.examples.proxy;

import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.util.NetUtil;
import io.xrtc.bgp.netty.NettyRtc;
import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Set;

/** Relays each PE's session to the daemon, through the RTC handler. To the handler the daemon is the speaker. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
public final class RtcProxy extends ChannelInitializer<SocketChannel> {
    private final ProxyArguments arguments;
    private final NettyRtc rtc;

    private RtcProxy(ProxyArguments arguments) {
        this.arguments = arguments;
        this.rtc = NettyRtc.of(arguments.speaker());
    }

    /** Runs until it is killed. */
    public static void main(String[] words) {
        // One line for each event, the handler's warnings among them.
        System.getProperties().putIfAbsent("java.util.logging.SimpleFormatter.format", "%1$tF %1$tT %4$s %5$s%6$s%n");
        try {
            listen(ProxyArguments.parse(words));
        } catch (IllegalArgumentException wrong) {
            System.err.println("rtc-proxy: " + wrong.getMessage() + "\n\n" + ProxyArguments.USAGE);
            System.exit(2);
        }
    }

    private static void listen(ProxyArguments arguments) {
        EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(loop)
                .channel(NioServerSocketChannel.class)
                // A PE is not read until the daemon has answered.
                .childOption(ChannelOption.AUTO_READ, false)
                .childHandler(new RtcProxy(arguments))
                .bind(arguments.listen())
                .awaitUninterruptibly();
        String address = NetUtil.toSocketAddressString(arguments.listen());
        if (!bound.isSuccess()) {
            System.err.println("rtc-proxy: cannot listen on " + address + ": "
                    + bound.cause().getMessage());
            System.exit(1);
        }
        log("listening on " + address);
    }

    @Override
    protected void initChannel(SocketChannel pe) {
        InetAddress address = pe.remoteAddress().getAddress();
        arguments.rangeOf(address).ifPresentOrElse(range -> relay(pe, range), () -> {
            log(address.getHostAddress() + ": refused, as it is in no range");
            pe.close();
        });
    }

    private void relay(SocketChannel pe, PeRange range) {
        InetAddress address = pe.remoteAddress().getAddress();
        InetAddress source = range.sourceOf(address);
        String name = address.getHostAddress() + " (" + source.getHostAddress() + " to the daemon)";
        ChannelFuture connecting = new Bootstrap()
                .group(pe.eventLoop())
                .channel(NioSocketChannel.class)
                .handler(frames())
                .connect(arguments.daemon(), new InetSocketAddress(source, 0));
        Channel daemon = connecting.channel();
        daemon.pipeline().addLast(new Relay(name, pe));
        pe.pipeline().addLast(frames(), rtcHandler(range), new Relay(name, daemon));
        connecting.addListener(done -> {
            if (done.isSuccess()) {
                log(name + ": connected");
                pe.closeFuture().addListener(closed -> log(name + ": closed"));
                pe.config().setAutoRead(true);
            } else {
                log(name + ": cannot reach the daemon: " + done.cause().getMessage());
                pe.close();
            }
        });
    }

    private ChannelHandler rtcHandler(PeRange range) {
        return rtc.handler(Relation.CLIENT, Set.of(Form.RTC, Form.EXTRA_RTC), terms -> {
            if (range.wholeTargets()) {
                terms.advertiseTargets();
            }
        });
    }

    /** RFC 4271 4.1: the two octets after the marker are the length of the whole message. */
    private static ChannelHandler frames() {
        return new LengthFieldBasedFrameDecoder(65_535, 16, 2, -18, 0);
    }

    static void log(String line) {
        System.getLogger("rtc-proxy").log(System.Logger.Level.INFO, line);
    }
}
