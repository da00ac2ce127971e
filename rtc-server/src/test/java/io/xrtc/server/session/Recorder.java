package io.xrtc.server.session;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.bgp.wire.RouteRefresh;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** Writes down what the sessions tell their listener. */
final class Recorder implements SessionListener {
    private final List<String> events = Collections.synchronizedList(new ArrayList<>());
    volatile Session last;
    volatile Consumer<Session> onUpdate = session -> {};

    List<String> events() {
        return List.copyOf(events);
    }

    @Override
    public MessageReceiver established(Session session) {
        last = session;
        events.add("up");
        return new MessageReceiver() {
            @Override
            public void update(ByteBuf body) {
                events.add("update " + ByteBufUtil.hexDump(body.readSlice(body.readableBytes())));
                onUpdate.accept(session);
            }

            @Override
            public void refresh(RouteRefresh refresh) {
                events.add("refresh " + refresh.family());
            }

            @Override
            public void readComplete() {}

            @Override
            public void writable() {
                events.add("writable");
            }

            @Override
            public void closed(boolean byNotification, String reason) {
                events.add(byNotification ? "closed" : "lost");
            }
        };
    }
}
