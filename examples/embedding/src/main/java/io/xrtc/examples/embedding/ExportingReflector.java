package io.xrtc.examples.embedding;

import io.xrtc.bgp.RtcExporter;
import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Speaker;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A VPNv4 reflector on one thread that is a host of {@link RtcExporter}. It reports its best paths, and sends only what
 * the callbacks say. Of several paths to one prefix, the oldest is the best.
 */
class ExportingReflector implements RtcHost<ClientSession, String> {
    static final Speaker SPEAKER = Speaker.of(PlainReflector.AS, PlainReflector.ROUTER_ID);

    /** A client's path to a prefix. */
    record ClientPath(ClientSession from, String label, PathAttributes attributes, Communities communities) {}

    private final RtcExporter<ClientSession, String> rtc =
            RtcModule.builder(SPEAKER).buildExporter(this);
    private final Map<String, Map<ClientSession, ClientPath>> paths = new HashMap<>();
    private @Nullable Future<?> timer;

    /** Serves on loopback, on the port given or on 1790, until it is interrupted. */
    public static void main(String[] args) {
        int port = args.length == 0 ? 1790 : Integer.parseInt(args[0]);
        var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        System.out.println(
                "reflecting on " + new ExportingReflector().listen(address).address());
    }

    BgpListener listen(InetSocketAddress address) {
        return new BgpListener(address, 1, pipeline -> pipeline.addLast(new ClientSession(this)));
    }

    RtcSession<?, ?> open(ClientSession client, SessionTerms terms) {
        return rtc.open(client, terms);
    }

    /** Stores a client's path to a prefix, or with null removes it. */
    void update(ClientSession from, String prefix, @Nullable ClientPath path) {
        Map<ClientSession, ClientPath> offers = paths.computeIfAbsent(prefix, first -> new LinkedHashMap<>());
        ClientPath before = best(prefix);
        offers.compute(from, (client, old) -> path);
        ClientPath best = best(prefix);
        if (best == null) {
            paths.remove(prefix);
            rtc.remove(prefix);
        } else if (!best.equals(before)) {
            rtc.put(prefix, routeOf(best), best.from());
        }
    }

    Route routeOf(ClientPath path) {
        long origin = path.attributes().asPath().origin(SPEAKER.publicAsn());
        return Route.of(Family.VPNV4, origin, path.communities());
    }

    void refresh(ClientSession client) {
        rtc.refresh(client.rtc(), Family.VPNV4);
    }

    void close(ClientSession client) {
        client.rtc().close();
        List.copyOf(paths.keySet()).forEach(prefix -> update(client, prefix, null));
    }

    /** Does a slice of the work, and has the event loop come back when more is due. */
    void work(ScheduledExecutorService loop) {
        long nanos = rtc.doWork() ? 0 : rtc.nanosToNextTimer();
        if (timer != null) {
            timer.cancel(false);
        }
        timer = nanos == Long.MAX_VALUE ? null : loop.schedule(() -> work(loop), nanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void announce(ClientSession client, String prefix) {
        client.sendRoute(prefix, Objects.requireNonNull(best(prefix)));
    }

    @Override
    public void withdraw(ClientSession client, String prefix) {
        client.send(Wire.withdrawal(prefix));
    }

    @Override
    public void membershipsWait(ClientSession client) {
        client.rtc().tell(Integer.MAX_VALUE, new MembershipSender(client));
    }

    @Override
    public void routesComplete(ClientSession client) {
        client.send(Wire.endOfRib());
    }

    private @Nullable ClientPath best(String prefix) {
        return paths.getOrDefault(prefix, Map.of()).values().stream()
                .findFirst()
                .orElse(null);
    }
}
