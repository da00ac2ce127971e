package io.xrtc.server.session;

import static io.xrtc.bgp.testpeer.Buffers.buffer;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.util.concurrent.MockTicker;
import io.netty.util.concurrent.Ticker;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.ServerHistory;
import io.xrtc.server.session.PeerFsm.SharedLimit;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One real {@link PeerFsm} with no sockets, on a clock that the test moves. We are AS 65000, router 0.0.0.100. */
final class VirtualClockNeighbor {
    final Recorder recorder = new Recorder();
    final SharedLimit handshakes = new SharedLimit(1);
    final SharedLimit sessions = new SharedLimit(1);
    final List<Long> dialedAtMillis = new ArrayList<>();
    final PeerFsm peer;

    private final MockTicker clock = Ticker.newMockTicker();
    private final List<FarEnd> ends = new ArrayList<>();
    private ChannelPromise attempt;

    VirtualClockNeighbor(String neighborKeys) {
        Config config = ConfigFile.parse(
                "test", "asn = 65000\nrouter-id = '0.0.0.100'\n[[neighbor]]\naddress = '127.0.0.9'\n" + neighborKeys);
        NeighborConfig neighbor = config.neighbors().get(0);
        var shared = new PeerFsm.SharedContext(
                recorder,
                new ServerHistory(),
                handshakes,
                sessions,
                any -> dial(),
                () -> Duration.ofNanos(clock.nanoTime()),
                any -> {});
        peer = new PeerFsm(
                neighbor.address().first(), new OpenNegotiation(config, neighbor), new FarEnd().eventLoop(), shared);
        peer.start();
    }

    private ChannelPromise dial() {
        dialedAtMillis.add(clock.nanoTime() / 1_000_000);
        attempt = new FarEnd().newPromise();
        return attempt;
    }

    FarEnd answerDial() {
        return (FarEnd) attempt.setSuccess().channel();
    }

    void refuseDial() {
        attempt.tryFailure(new ConnectException("Connection refused"));
    }

    FarEnd connect() {
        var end = new FarEnd();
        peer.tcpConnectionConfirmed(end);
        return end;
    }

    FsmState state() {
        return peer.status().state();
    }

    void pass(double seconds) {
        for (int tenths = 0; tenths < Math.round(seconds * 10); tenths++) {
            clock.advance(100, MILLISECONDS);
            List.copyOf(ends).forEach(FarEnd::runPendingTasks);
        }
    }

    /** The far end of a connection. */
    final class FarEnd extends EmbeddedChannel {
        private final List<String> arrived = new ArrayList<>();

        private FarEnd() {
            super(EmbeddedChannel.builder().ticker(clock));
            ends.add(this);
        }

        FarEnd say(String... messages) {
            writeInbound(buffer(String.join("", messages)));
            return this;
        }

        /** Returns the messages that came since the last call. */
        List<String> heard() {
            runPendingTasks();
            List<String> messages = List.copyOf(arrived);
            arrived.clear();
            return messages;
        }

        @Override
        protected void handleOutboundMessage(Object message) {
            arrived.add(ByteBufUtil.hexDump((ByteBuf) message));
            ((ByteBuf) message).release();
        }

        /** From now on no write completes. */
        void stopReading() {
            pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
                @Override
                public void flush(ChannelHandlerContext context) {}
            });
        }

        @Override
        protected SocketAddress localAddress0() {
            return new InetSocketAddress("127.0.0.1", 179);
        }
    }
}
