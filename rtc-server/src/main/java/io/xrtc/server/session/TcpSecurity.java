package io.xrtc.server.session;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.RawUnixChannelOption;
import io.netty.channel.unix.Socket;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.NeighborConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;

/**
 * TCP MD5 signatures (RFC 2385) and TTL security (RFC 5082), which the Linux kernel enforces for us. Failure to set one
 * is an {@link UncheckedIOException}: no session runs without its configured protection.
 */
final class TcpSecurity {
    private static final int MAX_TTL = 255;

    // The levels and numbers of linux/in.h, linux/in6.h and linux/tcp.h.
    private static final ChannelOption<Integer> TTL = new IntegerUnixChannelOption("IP_TTL", 0, 2);
    private static final ChannelOption<Integer> MIN_TTL = new IntegerUnixChannelOption("IP_MINTTL", 0, 21);
    private static final ChannelOption<Integer> HOPS = new IntegerUnixChannelOption("IPV6_UNICAST_HOPS", 41, 16);
    private static final ChannelOption<Integer> MIN_HOPS = new IntegerUnixChannelOption("IPV6_MINHOPCOUNT", 41, 73);
    private static final ChannelOption<Integer> SAVE_SYN = new IntegerUnixChannelOption("TCP_SAVE_SYN", 6, 27);
    private static final ChannelOption<ByteBuffer> SAVED_SYN = new RawUnixChannelOption("TCP_SAVED_SYN", 6, 28, 512);
    private static final int KEY_STRUCT_LENGTH = 216;
    private static final ChannelOption<ByteBuffer> MD5_KEY =
            new RawUnixChannelOption("TCP_MD5SIG_EXT", 6, 32, KEY_STRUCT_LENGTH);

    private static final short AF_INET = 2;
    private static final short AF_INET6 = 10;
    private static final int SOCKADDR_LENGTH = 128;
    private static final byte FLAG_PREFIX = 1;

    private TcpSecurity() {}

    /** Prepares a listening socket for the neighbors that have {@code ttl-security}. The others are not affected. */
    static void prepareTtlSecurity(Channel server, List<NeighborConfig> neighbors) {
        for (NeighborConfig neighbor : neighbors) {
            if (neighbor.ttlSecurity().isPresent()) {
                // Our answer to the neighbor's SYN must pass its check too.
                sendFullTtl(server, neighbor.address());
                set(server, SAVE_SYN, 1, "ttl-security", neighbor.address());
            }
        }
    }

    static void secureOutgoing(Channel socket, NeighborConfig neighbor) {
        neighbor.password().ifPresent(key -> setKey(socket, neighbor.address(), key.octets()));
        limitHops(socket, neighbor);
    }

    /**
     * Applies TTL security to an accepted socket, which inherits its MD5 key from the listening one. What arrived
     * before now has passed no TTL check, and could be a whole handshake and routes, so the TTL of the SYN is checked
     * instead.
     *
     * @return whether the peer is within the allowed number of hops
     */
    static boolean secureAccepted(Channel socket, NeighborConfig neighbor) {
        limitHops(socket, neighbor);
        return neighbor.ttlSecurity().isEmpty()
                || ttlOfSyn(socket) > MAX_TTL - neighbor.ttlSecurity().orElseThrow();
    }

    private static int ttlOfSyn(Channel socket) {
        ByteBuffer headers;
        try {
            headers = socket.config().getOption(SAVED_SYN);
        } catch (ChannelException longerThanAnyRouterSends) {
            return 0;
        }
        return switch (headers.get(0) >> 4) {
            case 4 -> headers.get(8) & 0xFF;
            case 6 -> headers.get(7) & 0xFF;
            // Under a SYN flood the kernel keeps none, and neighbors must still get in.
            default -> MAX_TTL;
        };
    }

    private static void limitHops(Channel socket, NeighborConfig neighbor) {
        neighbor.ttlSecurity().ifPresent(hops -> {
            AddressRange range = neighbor.address();
            sendFullTtl(socket, range);
            set(socket, isIpv4(range) ? MIN_TTL : MIN_HOPS, MAX_TTL + 1 - hops, "ttl-security", range);
        });
    }

    private static void sendFullTtl(Channel socket, AddressRange range) {
        set(socket, isIpv4(range) ? TTL : HOPS, MAX_TTL, "ttl-security", range);
    }

    /** Fills a {@code struct tcp_md5sig}. An empty key removes the entry. */
    static void setKey(Channel socket, AddressRange range, byte[] key) {
        var struct = ByteBuffer.allocate(KEY_STRUCT_LENGTH).order(ByteOrder.nativeOrder());
        byte[] address = range.first().getAddress();
        if (!isIpv4(range)) {
            struct.putShort(AF_INET6).put(8, address);
        } else if (Epoll.isAvailable() && Socket.isIPv6Preferred()) {
            // The socket has both versions, and knows an IPv4 peer as ::ffff:a.b.c.d.
            struct.putShort(AF_INET6).putShort(18, (short) 0xFFFF).put(20, address);
        } else {
            struct.putShort(AF_INET).put(4, address);
        }
        struct.position(SOCKADDR_LENGTH).put(FLAG_PREFIX).put((byte) range.length());
        struct.putShort((short) key.length).putInt(0).put(key);
        set(socket, MD5_KEY, struct.clear(), "password", range);
    }

    private static <T> void set(Channel socket, ChannelOption<T> option, T value, String key, AddressRange range) {
        String failure = "cannot apply the " + key + " of neighbor " + range + ": ";
        try {
            if (!Epoll.isAvailable() || !socket.config().setOption(option, value)) {
                throw new UncheckedIOException(
                        failure + "it needs the native transport, which " + SocketErrors.whyNoNativeTransport(),
                        new IOException(Epoll.unavailabilityCause()));
            }
        } catch (ChannelException e) {
            throw new UncheckedIOException(
                    failure + "the kernel refuses " + option + ": " + SocketErrors.describe(e), new IOException(e));
        }
    }

    private static boolean isIpv4(AddressRange range) {
        return range.first() instanceof Inet4Address;
    }
}
