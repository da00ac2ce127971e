package io.xrtc.server.session;

import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.channel.unix.Socket;
import io.netty.channel.unix.UnixChannel;
import jdk.net.ExtendedSocketOptions;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The optional socket options of a session: DSCP and TCP keepalive. One that the system refuses is only logged. */
final class TcpOptions {
    private static final Logger LOG = LoggerFactory.getLogger(TcpOptions.class);

    /** The DSCP is the upper six bits of the octet. */
    private static final int CS6 = 48 << 2;

    // The levels and numbers of linux/in.h and linux/in6.h.
    private static final ChannelOption<Integer> TOS = new IntegerUnixChannelOption("IPV4_TOS", 0, 1);
    private static final ChannelOption<Integer> TRAFFIC_CLASS = new IntegerUnixChannelOption("IPV6_TCLASS", 41, 67);

    private static final int IDLE_SECONDS = 60;
    private static final int PROBE_INTERVAL_SECONDS = 15;
    private static final int PROBES = 8;
    private static final int TIMEOUT_MILLIS = 1000 * (IDLE_SECONDS + PROBES * PROBE_INTERVAL_SECONDS);

    private TcpOptions() {}

    /** RFC 4271, appendix E. A socket of both IP versions has an option for each. */
    static void markAsNetworkControl(Channel socket) {
        if (socket instanceof UnixChannel) {
            set(socket, TOS, CS6);
            if (Socket.isIPv6Preferred()) {
                set(socket, TRAFFIC_CLASS, CS6);
            }
        } else {
            set(socket, ChannelOption.IP_TOS, CS6);
        }
    }

    /** Has TCP end the connection once the peer has answered nothing for three minutes. */
    static void keepAlive(Channel socket) {
        if (socket instanceof UnixChannel) {
            set(socket, EpollChannelOption.TCP_KEEPIDLE, IDLE_SECONDS);
            set(socket, EpollChannelOption.TCP_KEEPINTVL, PROBE_INTERVAL_SECONDS);
            set(socket, EpollChannelOption.TCP_KEEPCNT, PROBES);
            // TCP sends no probe while data is unacknowledged.
            set(socket, EpollChannelOption.TCP_USER_TIMEOUT, TIMEOUT_MILLIS);
        } else {
            set(socket, NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), IDLE_SECONDS);
            set(socket, NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), PROBE_INTERVAL_SECONDS);
            set(socket, NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), PROBES);
        }
        set(socket, ChannelOption.SO_KEEPALIVE, true);
    }

    private static <T> void set(Channel socket, ChannelOption<T> option, T value) {
        try {
            socket.config().setOption(option, value);
        } catch (ChannelException e) {
            LOG.debug("the system refuses {}: {}", option, SocketErrors.describe(e));
        }
    }
}
