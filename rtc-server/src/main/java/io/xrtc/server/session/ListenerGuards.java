package io.xrtc.server.session;

import io.netty.channel.Channel;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.Secret;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The guards of the listening socket, which change all together or not at all. One thread at a time may call it. */
final class ListenerGuards {
    private final Supplier<? extends Channel> newSocket;
    private final Map<AddressRange, Secret> installed = new HashMap<>();

    /** Takes a source of sockets like the listening one, on which a change is tried first. */
    ListenerGuards(Supplier<? extends Channel> newSocket) {
        this.newSocket = newSocket;
    }

    /** Throws what {@link #apply} would, and changes nothing. */
    void check(List<NeighborConfig> neighbors) {
        var current = new KeyTable(installed);
        KeyTable next = KeyTable.of(neighbors);
        tryOut(current.overlapWith(next), neighbors);
    }

    /**
     * Moves the socket to the guards of these neighbors.
     *
     * @throws UncheckedIOException if one cannot be had; the socket keeps its keys then
     */
    void apply(Channel server, List<NeighborConfig> neighbors) {
        var current = new KeyTable(Map.copyOf(installed));
        KeyTable next = KeyTable.of(neighbors);
        KeyTable overlap = current.overlapWith(next);
        tryOut(overlap, neighbors);
        try {
            install(server, overlap);
            SocketGuards.prepareTtlSecurity(server, neighbors);
        } catch (UncheckedIOException e) {
            // The trial passed, so the kernel has run short of memory since.
            install(server, current);
            throw e;
        }
        install(server, next);
    }

    /** A reload that adds no guard needs no socket, and so works when the descriptors have run out. */
    private void tryOut(KeyTable table, List<NeighborConfig> neighbors) {
        boolean addsKeys = !table.notIn(new KeyTable(installed)).isEmpty();
        if (!addsKeys && neighbors.stream().allMatch(each -> each.ttlSecurity().isEmpty())) {
            return;
        }
        Channel trial = newSocket.get();
        try {
            if (addsKeys) {
                fill(trial, table);
            }
            SocketGuards.prepareTtlSecurity(trial, neighbors);
        } finally {
            trial.unsafe().closeForcibly();
        }
    }

    private static void fill(Channel trial, KeyTable table) {
        int fitting = 0;
        for (var entry : table.keys().entrySet()) {
            try {
                SocketGuards.setKey(trial, entry.getKey(), entry.getValue().octets());
            } catch (UncheckedIOException e) {
                throw SystemLimits.isOutOfMemory(e)
                        ? new UncheckedIOException(
                                SystemLimits.tooManyKeys(table.keys().size(), fitting), new IOException(e))
                        : e;
            }
            fitting++;
        }
    }

    /** Removes before it adds, so the socket never holds more keys than the larger of the two tables. */
    private void install(Channel server, KeyTable table) {
        for (AddressRange range : List.copyOf(installed.keySet())) {
            if (!table.keys().containsKey(range)) {
                SocketGuards.setKey(server, range, new byte[0]);
                installed.remove(range);
            }
        }
        table.notIn(new KeyTable(installed)).forEach((range, key) -> {
            SocketGuards.setKey(server, range, key.octets());
            installed.put(range, key);
        });
    }
}
