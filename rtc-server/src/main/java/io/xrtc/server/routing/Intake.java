package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.bgp.wire.UpdateDecoder;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One session's end of the queue. It decodes on the event loop, where a fault can end only that session. */
final class Intake implements MessageReceiver {
    private static final int BATCH_OCTETS = 32 << 10;

    /** A session's share of the queue, so that one that floods delays the others by little. */
    private static final int MAX_QUEUED_OCTETS = 256 << 10;

    /** What a decoded message takes beside its own octets, roughly. */
    private static final int MESSAGE_OCTETS = 256;

    private final Router router;
    private final Session session;
    private final Complaints complaints;
    private final UpdateContext dialect;
    private final AtomicInteger queuedOctets = new AtomicInteger();

    private volatile Import rules;
    private List<Input> batch = new ArrayList<>();
    private int batchOctets;

    /** Set and read on the routing thread alone, by the first task and those after it. */
    private @Nullable Adjacency adjacency;

    Intake(Router router, Terms terms, Session session, Complaints complaints) {
        this.router = router;
        this.session = session;
        this.complaints = complaints;
        this.dialect = terms.dialect();
        this.rules = new Import(terms, complaints);
    }

    /** Applies other inbound rules from the next UPDATE on. Any thread. */
    void follow(Terms terms) {
        rules = new Import(terms, complaints);
    }

    void attach(Adjacency established) {
        adjacency = established;
        established.onNewTerms(this::follow);
    }

    @Override
    public void update(ByteBuf body) {
        byte[] message = new byte[body.readableBytes()];
        body.getBytes(body.readerIndex(), message);
        UpdateDecoder.DecodeResult outcome = UpdateDecoder.decode(dialect, message);
        if (outcome instanceof UpdateDecoder.SessionReset reset) {
            complaints.malformedUpdates.incrementAndGet();
            session.close(reset.notification(), reset.reason());
            return;
        }
        Update update = ((UpdateDecoder.AcceptedUpdate) outcome).update();
        if (update.fault() != null || !update.dropped().isEmpty()) {
            report(update, body);
        }
        for (Update.Part part : update.parts()) {
            batch.add(rules.apply(part));
        }
        count(message.length);
    }

    @Override
    public void refresh(RouteRefresh refresh) {
        batch.add(new Input.Refresh(refresh));
        count(0);
    }

    @Override
    public void readComplete() {
        if (batch.isEmpty()) {
            return;
        }
        List<Input> inputs = batch;
        int octets = batchOctets;
        batch = new ArrayList<>();
        batchOctets = 0;
        // The batch that pauses the session is its last in the queue, and so the one to resume it.
        boolean pause = queuedOctets.addAndGet(octets) > MAX_QUEUED_OCTETS || router.isFull();
        if (pause) {
            session.pauseReading();
        }
        router.submit(() -> deliver(inputs, octets, pause), octets);
    }

    @Override
    public void writable() {
        router.submit(() -> adjacency().writable(), 0);
    }

    @Override
    public void closed(boolean byNotification, String reason) {
        readComplete();
        router.submit(() -> adjacency().closed(byNotification), 0);
    }

    private void count(int octets) {
        batchOctets += octets + MESSAGE_OCTETS;
        if (batchOctets >= BATCH_OCTETS) {
            readComplete();
        }
    }

    private void deliver(List<Input> inputs, int octets, boolean resume) {
        queuedOctets.addAndGet(-octets);
        if (resume) {
            session.resumeReading();
        }
        for (Input input : inputs) {
            adjacency().take(input);
        }
    }

    private Adjacency adjacency() {
        return Objects.requireNonNull(adjacency);
    }

    /** RFC 7606 section 6: the log names the routes, and holds the whole message as it came. */
    private void report(Update update, ByteBuf body) {
        complaints.malformedUpdates.incrementAndGet();
        complaints.refusedRoutes.addAndGet(update.dropped().size());
        Supplier<String> whole = () -> "; its body is " + ByteBufUtil.hexDump(body);
        if (update.fault() != null) {
            complaints.log("in an UPDATE, " + update.fault(), () -> withdrawnRoutes(update) + whole.get());
        }
        for (Update.DroppedNlri fault : update.dropped()) {
            complaints.log("in an UPDATE, " + fault.cause(), () -> ": " + fault.nlri() + whole.get());
        }
    }

    private static String withdrawnRoutes(Update update) {
        String routes = update.parts().stream()
                .flatMap(part ->
                        part instanceof Update.Withdrawn gone ? gone.nlri().names() : Stream.empty())
                .collect(Collectors.joining(" "));
        return routes.isEmpty() ? "" : ": " + routes;
    }
}
