package io.xrtc.server.session;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.RecvByteBufAllocator;
import io.netty.channel.ServerChannel;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.NeighborConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.spi.SelectorProvider;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The event loops and their sockets: native epoll where there is one, and NIO elsewhere. */
@SuppressWarnings("FutureReturnValueIgnored") // Listeners take the results.
public final class Transport {
    private static final Logger LOG = LoggerFactory.getLogger(Transport.class);
    private static final WriteBufferWaterMark WATER_MARKS = new WriteBufferWaterMark(32 * 1024, 64 * 1024);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(1);
    private static final Duration MIN_CONNECT_WAIT = Duration.ofSeconds(10);

    /**
     * A session reads up to 32 KiB, and then the others on its event loop have their turn. Netty would let one that sends a
     * table read 1 MiB first. At 8 KiB a table loads measurably slower.
     */
    private static final RecvByteBufAllocator ONE_READ_A_TURN =
            new AdaptiveRecvByteBufAllocator(64, 2 * 1024, 32 * 1024).maxMessagesPerRead(1);

    private final EventLoopGroup group;
    private final List<EventLoop> loops = new ArrayList<>();
    private final Set<Channel> sockets = ConcurrentHashMap.newKeySet();

    Transport() {
        // The other half of the machine is for the routing thread and the collector.
        group = newEventLoops(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), "rtc-io");
        group.forEach(loop -> loops.add((EventLoop) loop));
    }

    /**
     * Returns event loops that serve the same kind of socket as the sessions' do.
     *
     * @throws UncheckedIOException with one line for the user, if they cannot be had
     */
    public static EventLoopGroup newEventLoops(int threads, String name) {
        try {
            return new MultiThreadIoEventLoopGroup(
                    threads,
                    new DefaultThreadFactory(name),
                    Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
        } catch (IllegalStateException e) {
            throw new UncheckedIOException(
                    "cannot start the event loops: " + SocketErrors.describe(e), new IOException(e));
        }
    }

    /** Returns the event loops, for other listeners to share. */
    public EventLoopGroup eventLoops() {
        return group;
    }

    /** Returns a listening socket, not yet bound, of the kind that the event loops serve. */
    public ServerChannel newServerChannel() {
        return newServerChannel(null);
    }

    private static ServerChannel newServerChannel(@Nullable SocketProtocolFamily nioFamily) {
        try {
            return Epoll.isAvailable()
                    ? new EpollServerSocketChannel()
                    : new NioServerSocketChannel(SelectorProvider.provider(), nioFamily);
        } catch (ChannelException e) {
            throw new UncheckedIOException("cannot open a socket: " + SocketErrors.describe(e), new IOException(e));
        }
    }

    /**
     * Waits until a socket is bound, and returns it.
     *
     * @param key the setting that names the address
     * @throws UncheckedIOException with one line for the user, if it cannot be
     */
    public static Channel bound(ChannelFuture binding, InetSocketAddress address, String key) {
        if (binding.awaitUninterruptibly().isSuccess()) {
            return binding.channel();
        }
        if (binding.channel().isRegistered()) {
            binding.channel().close().awaitUninterruptibly();
        }
        throw new UncheckedIOException(
                "cannot listen on " + Addresses.text(address) + ": " + SocketErrors.describeBind(binding.cause(), key),
                new IOException(binding.cause()));
    }

    /** Returns the one event loop that serves an address. */
    EventLoop loopFor(InetAddress address) {
        // Neighbors are often numbered in even steps, which a plain remainder would put on few loops.
        long scattered = Integer.toUnsignedLong(address.hashCode() * 0x9E37_79B9);
        return loops.get((int) ((scattered * loops.size()) >>> Integer.SIZE));
    }

    /** Listens, and hands each connection over on the event loop of its address, before anything is read. */
    Channel listen(InetSocketAddress address, Consumer<Channel> prepare, Consumer<Channel> onConnection) {
        ServerChannel server = newServerChannel(nioFamily(address.getAddress()));
        server.config().setOption(ChannelOption.SO_REUSEADDR, true);
        server.pipeline().addLast(new Acceptor(onConnection));
        group.register(server).syncUninterruptibly();
        TcpOptions.markAsNetworkControl(server);
        prepare.accept(server);
        return bound(server.bind(address), address, "listen");
    }

    ChannelFuture connect(NeighborConfig neighbor) {
        InetAddress remote = neighbor.address().first();
        long waitMillis = Math.max(neighbor.connectRetry().toMillis(), MIN_CONNECT_WAIT.toMillis());
        var bootstrap = new Bootstrap()
                .group(loopFor(remote))
                .channelFactory(() -> newSocket(neighbor))
                .disableResolver()
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) waitMillis)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel socket) {
                        configure(socket);
                    }
                });
        neighbor.localAddress().ifPresent(local -> bootstrap.localAddress(local, 0));
        return bootstrap.connect(remote, neighbor.port());
    }

    /** Returns a socket that can connect to the address, of the kind that the event loops serve. */
    public static Channel newClientChannel(InetAddress remote) {
        return Epoll.isAvailable()
                ? new EpollSocketChannel()
                : new NioSocketChannel(SelectorProvider.provider(), nioFamily(remote));
    }

    private static Channel newSocket(NeighborConfig neighbor) {
        Channel socket = newClientChannel(neighbor.address().first());
        try {
            TcpSecurity.secureOutgoing(socket, neighbor);
        } catch (RuntimeException e) {
            socket.unsafe().closeForcibly();
            throw e;
        }
        return socket;
    }

    /**
     * NIO sets the DSCP of IPv4 packets only on a socket that has no IPv6. A wildcard listener serves both versions, so
     * it keeps the default, which is null.
     */
    private static @Nullable SocketProtocolFamily nioFamily(InetAddress address) {
        return address instanceof Inet4Address && !address.isAnyLocalAddress() ? SocketProtocolFamily.INET : null;
    }

    private void configure(Channel socket) {
        socket.config()
                .setAutoRead(false)
                .setRecvByteBufAllocator(ONE_READ_A_TURN)
                .setWriteBufferWaterMark(WATER_MARKS);
        TcpOptions.markAsNetworkControl(socket);
        sockets.add(socket);
        socket.closeFuture().addListener(closed -> sockets.remove(socket));
    }

    /** Gives the peers a moment to read our NOTIFICATIONs, and then stops the threads. */
    void close() {
        long deadline = System.nanoTime() + CLOSE_WAIT.toNanos();
        for (Channel socket : sockets) {
            long left = Duration.ofNanos(deadline - System.nanoTime()).toMillis();
            socket.closeFuture().awaitUninterruptibly(Math.max(0, left), MILLISECONDS);
        }
        group.shutdownGracefully(0, 2, SECONDS).awaitUninterruptibly();
    }

    private final class Acceptor extends ChannelInboundHandlerAdapter {
        private final Consumer<Channel> onConnection;

        Acceptor(Consumer<Channel> onConnection) {
            this.onConnection = onConnection;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object accepted) {
            Channel socket = (Channel) accepted;
            if (!(socket.remoteAddress() instanceof InetSocketAddress remote)) {
                socket.unsafe().closeForcibly();
                return;
            }
            EventLoop loop = loopFor(remote.getAddress());
            loop.execute(() -> {
                configure(socket);
                loop.register(socket).addListener(registered -> {
                    if (registered.isSuccess()) {
                        onConnection.accept(socket);
                    }
                });
            });
        }

        /** Most likely we are out of descriptors. Accepting again at once would spin. */
        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            LOG.warn("cannot accept a connection: {}", SocketErrors.describe(cause));
            context.channel().config().setAutoRead(false);
            context.executor().schedule(() -> context.channel().config().setAutoRead(true), 1, SECONDS);
        }
    }
}
