package io.xrtc.server.routing;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.bgp.wire.RouteRefresh;
import io.xrtc.bgp.wire.Update;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.bgp.wire.UpdateDecoder;
import io.xrtc.core.Family;
import io.xrtc.server.history.DropReason;
import io.xrtc.server.rib.Prefetch;
import io.xrtc.server.rib.Rib;
import io.xrtc.server.session.MessageReceiver;
import io.xrtc.server.session.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decodes one session's UPDATEs on its event loop, where a fault can end only that session, and queues the result. */
final class UpdateReceiver implements MessageReceiver {
    private static final int BATCH_OCTETS = 32 << 10;

    /** A session's share of the queue, so that one that floods delays the others by little. */
    private static final int MAX_QUEUED_OCTETS = 256 << 10;

    /** A batch up to this size, a few UPDATEs, need not wait for the tables of other sessions. */
    private static final int EXPRESS_OCTETS = 2 << 10;

    /** What a decoded message takes beside its own octets, roughly. */
    private static final int MESSAGE_OCTETS = 256;

    final Session session;
    final SessionParameters initialParameters;
    final SessionErrors errors;

    private final RoutingLoop loop;
    private final UpdateContext context;
    private final AtomicInteger queuedOctets = new AtomicInteger();

    private volatile ImportPolicy policy;
    private List<Consumer<Neighbor>> batch = new ArrayList<>();
    private List<Prefetch> prefetches = new ArrayList<>(1);
    private int batchOctets;

    /** Set on the routing thread, by the first task. The event loop asks only whether that has run. */
    private volatile @Nullable Neighbor neighbor;

    UpdateReceiver(RoutingLoop loop, SessionParameters parameters, Session session) {
        this.loop = loop;
        this.session = session;
        this.initialParameters = parameters;
        this.errors = new SessionErrors(session);
        this.context = parameters.context();
        this.policy = new ImportPolicy(parameters, errors);
    }

    /** Applies another import policy from the next UPDATE on. Any thread. */
    void useImportPolicyOf(SessionParameters parameters) {
        policy = new ImportPolicy(parameters, errors);
    }

    int queuedOctets() {
        return queuedOctets.get();
    }

    void sessionUp(Reflector reflector) {
        neighbor = reflector.sessionUp(this);
    }

    @Override
    public void update(ByteBuf body) {
        byte[] message = new byte[body.readableBytes()];
        body.getBytes(body.readerIndex(), message);
        UpdateDecoder.DecodeResult outcome = UpdateDecoder.decode(context, message);
        if (outcome instanceof UpdateDecoder.SessionReset reset) {
            errors.count(DropReason.MALFORMED_UPDATE, reset.reason(), 1);
            session.close(reset.notification(), reset.reason());
            return;
        }
        Update update = ((UpdateDecoder.AcceptedUpdate) outcome).update();
        if (update.fault() != null || !update.dropped().isEmpty()) {
            report(update, body);
        }
        for (Update.Part part : update.parts()) {
            batch.add(policy.apply(part));
            listLookUps(part);
        }
        count(message.length);
    }

    @Override
    public void refresh(RouteRefresh refresh) {
        batch.add(neighbor -> neighbor.routeRefresh(refresh));
        count(0);
    }

    @Override
    public void readComplete() {
        if (batch.isEmpty()) {
            return;
        }
        List<Consumer<Neighbor>> inputs = batch;
        List<Prefetch> families = prefetches;
        int octets = batchOctets;
        batch = new ArrayList<>();
        prefetches = new ArrayList<>(1);
        batchOctets = 0;
        // The batch that pauses the session is its last in the queue, and so the one to resume it.
        int queued = queuedOctets.addAndGet(octets);
        boolean pause = queued > MAX_QUEUED_OCTETS || loop.isFull();
        if (pause) {
            session.pauseReading();
        }
        Runnable delivery = () -> deliver(inputs, families, octets, pause);
        if (queued == octets && octets <= EXPRESS_OCTETS && neighbor != null) {
            loop.submitExpress(delivery, octets);
        } else {
            loop.submit(delivery, octets);
        }
    }

    @Override
    public void writable() {
        loop.submit(() -> apply(to -> to.sender().wake()), 0);
    }

    @Override
    public void closed(boolean byNotification, String reason) {
        readComplete();
        loop.submit(() -> apply(to -> to.sessionDown(byNotification)), 0);
    }

    private void listLookUps(Update.Part part) {
        if (part instanceof Update.Announced routes) {
            Prefetch prefetch = prefetchOf(routes.nlri().family());
            prefetch.add(routes.nlri());
            prefetch.add(session.remoteAddress(), routes.attributes());
        } else if (part instanceof Update.Withdrawn routes) {
            prefetchOf(routes.nlri().family()).add(routes.nlri());
        }
    }

    private Prefetch prefetchOf(Family family) {
        for (Prefetch each : prefetches) {
            if (each.family().equals(family)) {
                return each;
            }
        }
        var first = new Prefetch(family);
        prefetches.add(first);
        return first;
    }

    private void count(int octets) {
        batchOctets += octets + MESSAGE_OCTETS;
        if (batchOctets >= BATCH_OCTETS) {
            readComplete();
        }
    }

    private void deliver(List<Consumer<Neighbor>> inputs, List<Prefetch> families, int octets, boolean resume) {
        queuedOctets.addAndGet(-octets);
        if (resume) {
            session.resumeReading();
        }
        Rib rib = Objects.requireNonNull(neighbor).rib();
        families.forEach(rib::prefetch);
        inputs.forEach(this::apply);
        families.forEach(each -> rib.commit(each.family()));
        neighbor.countBytes();
    }

    private void apply(Consumer<Neighbor> input) {
        if (Objects.requireNonNull(neighbor).isFedBy(this)) {
            input.accept(neighbor);
        }
    }

    /** RFC 7606 section 6: the log names the routes, and holds the whole message as it came. */
    private void report(Update update, ByteBuf body) {
        errors.count(DropReason.MALFORMED_UPDATE, Objects.toString(update.fault(), "an NLRI is dropped"), 1);
        Supplier<String> whole = () -> "; its body is " + ByteBufUtil.hexDump(body);
        if (update.fault() != null) {
            errors.log("in an UPDATE, " + update.fault(), () -> withdrawnRoutes(update) + whole.get());
        }
        for (Update.DroppedNlri fault : update.dropped()) {
            errors.count(DropReason.MALFORMED_NLRI, fault.cause(), 1);
            errors.log("in an UPDATE, " + fault.cause(), () -> ": " + fault.nlri() + whole.get());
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
