package io.xrtc.server.api;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannel;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.unix.DomainSocketAddress;
import io.xrtc.server.session.SocketErrors;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Listens on the Unix socket through which the server's own user reaches the API without a token. */
final class UnixListener {
    private static final Logger LOG = LoggerFactory.getLogger(UnixListener.class);

    private UnixListener() {}

    /**
     * Listens beside a TCP address that is bound already, or logs why it cannot. Closing the channel removes the file.
     *
     * @param bootstrap with all but its channel set
     */
    static Optional<Channel> open(ServerBootstrap bootstrap, InetSocketAddress api) {
        try {
            return Optional.of(bind(bootstrap, SocketPaths.ofThisProcess().prepare(api)));
        } catch (IOException | ChannelException e) {
            LOG.warn("there is no Unix socket, so a command that changes anything needs the token: {}", e.getMessage());
            return Optional.empty();
        }
    }

    private static Channel bind(ServerBootstrap bootstrap, Path path) throws IOException {
        removeStale(path);
        ChannelFactory<ServerChannel> channels =
                () -> Epoll.isAvailable() ? new EpollServerDomainSocketChannel() : new NioServerDomainSocketChannel();
        if (!Epoll.isAvailable()) {
            // NIO's Unix sockets lack this option, and Netty would warn of it for each client.
            bootstrap.childOption(ChannelOption.ALLOW_HALF_CLOSURE, null);
        }
        ChannelFuture binding = bootstrap
                .channelFactory(channels)
                .bind(Epoll.isAvailable() ? new DomainSocketAddress(path.toString()) : UnixDomainSocketAddress.of(path))
                .awaitUninterruptibly();
        if (!binding.isSuccess()) {
            throw new IOException("cannot listen on " + path + ": " + SocketErrors.describe(binding.cause()));
        }
        try {
            // The directory keeps other users out until the mode is set.
            Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
        } catch (IOException e) {
            binding.channel().close().awaitUninterruptibly();
            throw new IOException("cannot set the mode of " + path + ": " + e, e);
        }
        LOG.debug("the API's Unix socket is {}", path);
        return binding.channel();
    }

    /** We hold the TCP address that the file is named for, so no running server owns it. */
    private static void removeStale(Path path) throws IOException {
        try {
            Files.deleteIfExists(path);
        } catch (IOException e) {
            throw new IOException("cannot replace " + path + "; remove it, and restart the server", e);
        }
    }
}
