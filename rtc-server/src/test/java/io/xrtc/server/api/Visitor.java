package io.xrtc.server.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelOutboundBuffer;
import io.netty.channel.embedded.EmbeddedChannel;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ApiConfig;
import io.xrtc.server.config.ConfigFile;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A client of the API with no socket: it comes from any address, and its clock moves only when told. */
final class Visitor extends EmbeddedChannel {
    private final String address;
    private boolean reading = true;

    Visitor(ApiAcceptor acceptor, String address) {
        this.address = address;
        freezeTime();
        acceptor.admit(this);
    }

    static ApiConfig config(String keys) {
        return ConfigFile.parse("test", "asn = 1\nrouter-id = 1\n[api]\n" + keys)
                .api();
    }

    Visitor ask(String request, String... headers) {
        return send(request + " HTTP/1.1\r\n" + String.join("\r\n", headers) + "\r\n\r\n");
    }

    Visitor send(String text) {
        writeInbound(Unpooled.copiedBuffer(text, UTF_8));
        return this;
    }

    Visitor stopReading() {
        reading = false;
        return this;
    }

    Visitor after(Duration time) {
        advanceTimeBy(time.toMillis(), TimeUnit.MILLISECONDS);
        runPendingTasks();
        return this;
    }

    /** Returns what has come since the last call. */
    String heard() {
        runPendingTasks();
        var text = new StringBuilder();
        for (ByteBuf part = readOutbound(); part != null; part = readOutbound()) {
            text.append(part.toString(UTF_8));
            part.release();
        }
        return text.toString();
    }

    @Override
    protected SocketAddress remoteAddress0() {
        return new InetSocketAddress(Addresses.parse(address), 50_000);
    }

    @Override
    protected void doWrite(ChannelOutboundBuffer pending) throws Exception {
        if (reading) {
            super.doWrite(pending);
        }
    }
}
