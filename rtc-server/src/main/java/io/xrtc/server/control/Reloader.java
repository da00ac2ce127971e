package io.xrtc.server.control;

import io.xrtc.bgp.wire.Plural;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.HeapShares;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.history.EventLog.EventKind;
import io.xrtc.server.query.PreviewQuery;
import io.xrtc.server.rib.RibWalk;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Reflector;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.Sessions;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies a changed config to a running reflector. */
public final class Reloader {
    private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

    private final Optional<Path> file;
    private final Sessions sessions;
    private final Routing routing;
    private volatile Consumer<Config> listener = next -> {};

    /** Without a file, there is nothing to reload. */
    public Reloader(Optional<Path> file, Sessions sessions, Routing routing) {
        this.file = file;
        this.sessions = sessions;
        this.routing = routing;
    }

    /**
     * Sets a listener for each config that is loaded, which must not fail. This method takes no lock, since an early
     * reload holds ours until routing has started.
     */
    public void onReload(Consumer<Config> then) {
        listener = then;
    }

    /**
     * Reads the file again and applies it, or logs why not and changes nothing.
     *
     * @throws ConfigException if the file is no valid config
     * @throws RefusedException if a running server cannot apply it
     */
    public synchronized ReloadPlan reload() {
        try {
            ReloadPlan plan = load(read());
            plan.warnings().forEach(warning -> LOG.warn("{}", warning));
            String summary = Plural.of(plan.added().size(), "neighbor") + " added, "
                    + plan.removed().size() + " removed, "
                    + plan.changed().size() + " changed; "
                    + Plural.of(plan.reset().size(), "session") + " reset, "
                    + plan.updated().size() + " updated";
            LOG.info("reloaded the config: {}", summary);
            sessions.history().events().add(EventKind.RELOAD, Optional.empty(), summary);
            return plan;
        } catch (ConfigException | RefusedException refusal) {
            LOG.error("the reload is refused, and the running config stays: {}", refusal.getMessage());
            sessions.history()
                    .events()
                    .add(EventKind.RELOAD_REFUSED, Optional.empty(), String.valueOf(refusal.getMessage()));
            throw refusal;
        }
    }

    /** Says what a reload would do with this text, or else with the file as it is now. It throws as a reload does. */
    public ReloadPreview preview(Optional<String> text) {
        String name = file.map(Path::toString).orElse("config");
        Config next =
                text.map(toml -> ConfigFile.parse(name, toml, spareBytes())).orElseGet(this::read);
        List<NeighborSnapshot> peers = peers();
        ReloadPlan plan = ReloadPlan.between(sessions.config(), next, peers);
        refuseIfSocketFails(() -> sessions.checkTcpSecurity(next));
        Set<String> reset = Set.copyOf(plan.reset());
        List<String> uncounted = peers.stream()
                .filter(peer -> reset.contains(peer.toString())
                        || next.neighborFor(peer.address())
                                .filter(peer::isAskedAgainUnder)
                                .isPresent())
                .map(NeighborSnapshot::toString)
                .toList();
        return new ReloadPreview(plan, new PreviewQuery(routing, next).ofConfig(next), uncounted);
    }

    private Config read() {
        return ConfigFile.read(
                file.orElseThrow(() -> new RefusedException("this server was not started from a config file")),
                spareBytes());
    }

    private long spareBytes() {
        return HeapShares.ofThisProcess()
                .forConfig(routing.ask(Reflector::memoryUse).used());
    }

    /** Every step that can refuse comes before the first change. */
    private ReloadPlan load(Config next) {
        ReloadPlan plan = ReloadPlan.between(sessions.config(), next, peers());
        // The routing thread resets any remaining session that cannot go on under its new settings.
        refuseIfSocketFails(() -> sessions.reconfigure(next, (before, after) -> false));
        listener.accept(next);
        applyToRouting(next);
        return plan;
    }

    private static void refuseIfSocketFails(Runnable step) {
        try {
            step.run();
        } catch (UncheckedIOException failure) {
            throw new RefusedException(String.valueOf(failure.getMessage()));
        }
    }

    /** A session that began under the old config is known to routing by now, and any later one has the new. */
    private void applyToRouting(Config next) {
        routing.order(reflector -> reflector.limitTargets(next.targetLimits()));
        Set<InetAddress> mayGetMore = new HashSet<>();
        for (NeighborSnapshot peer : peers()) {
            InetAddress address = peer.address();
            NeighborConfig settings = next.neighborFor(address).orElse(null);
            if (settings == null) {
                routing.order(reflector -> reflector.abandonRestart(address));
            } else if (!settings.equals(peer.settings())) {
                routing.order(reflector -> reflector.reconfigure(address, settings));
                if (!peer.updateGroup().equals(peer.under(settings).updateGroup())) {
                    mayGetMore.add(address);
                }
            }
        }
        routing.order(reflector -> reflector.limitMemory(next));
        RibWalk survey = routing.ask(reflector -> reflector.walk(any -> !mayGetMore.isEmpty()));
        while (!survey.isDone()) {
            routing.order(console -> survey.markWithheld(mayGetMore));
        }
    }

    private List<NeighborSnapshot> peers() {
        return routing.ask(reflector -> reflector.neighborSnapshots()).stream()
                .sorted(Comparator.comparing(NeighborSnapshot::address, Addresses.ORDER))
                .toList();
    }
}
