package io.xrtc.server.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.nio.NioChannelOption;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.net.SocketOption;
import java.time.Duration;
import jdk.net.ExtendedSocketOptions;
import org.junit.jupiter.api.Test;

/** Each option is read back from the kernel. */
class TcpOptionsTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @Test
    void theNativeTransportGivesUpAfterThreeMinutesWhetherIdleOrUnacknowledged() {
        assumeTrue(Epoll.isAvailable());
        var socket = new EpollSocketChannel();
        try {
            TcpOptions.keepAlive(socket);

            var kernel = socket.config();
            assertThat(kernel.isKeepAlive()).isTrue();
            assertThat(Duration.ofSeconds(
                            kernel.getTcpKeepIdle() + (long) kernel.getTcpKeepCnt() * kernel.getTcpKeepIntvl()))
                    .isEqualTo(PATIENCE);
            assertThat(Duration.ofMillis(kernel.getTcpUserTimeout())).isEqualTo(PATIENCE);
        } finally {
            socket.unsafe().closeForcibly();
        }
    }

    @Test
    void nioGivesUpAfterThreeIdleMinutes() {
        var socket = new NioSocketChannel();
        try {
            TcpOptions.keepAlive(socket);

            assertThat(socket.config().getOption(ChannelOption.SO_KEEPALIVE)).isTrue();
            long probing = read(socket, ExtendedSocketOptions.TCP_KEEPCOUNT)
                    * read(socket, ExtendedSocketOptions.TCP_KEEPINTERVAL);
            assertThat(Duration.ofSeconds(read(socket, ExtendedSocketOptions.TCP_KEEPIDLE) + probing))
                    .isEqualTo(PATIENCE);
        } finally {
            socket.unsafe().closeForcibly();
        }
    }

    private static long read(Channel socket, SocketOption<Integer> option) {
        return socket.config().getOption(NioChannelOption.of(option));
    }
}
