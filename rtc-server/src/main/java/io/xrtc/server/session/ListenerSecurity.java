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

/** The MD5 keys and TTL security of the listening socket. A change is all or nothing. One thread at a time. */
final class ListenerSecurity {
    private final Supplier<? extends Channel> newSocket;
    private final Map<AddressRange, Secret> installed = new HashMap<>();

    /** Takes a source of sockets like the listening one, on which a change is tried first. */
    ListenerSecurity(Supplier<? extends Channel> newSocket) {
        this.newSocket = newSocket;
    }

    /** Throws what {@link #apply} would, and changes nothing. */
    void check(List<NeighborConfig> neighbors) {
        var current = new Md5KeyTable(installed);
        Md5KeyTable next = Md5KeyTable.of(neighbors);
        tryOnSpareSocket(current.overlapWith(next), neighbors);
    }

    /**
     * Sets the keys and the TTL security of these neighbors on the socket.
     *
     * @throws UncheckedIOException if one cannot be set; the socket keeps its keys then
     */
    void apply(Channel server, List<NeighborConfig> neighbors) {
        var current = new Md5KeyTable(Map.copyOf(installed));
        Md5KeyTable next = Md5KeyTable.of(neighbors);
        Md5KeyTable overlap = current.overlapWith(next);
        tryOnSpareSocket(overlap, neighbors);
        try {
            install(server, overlap);
            TcpSecurity.prepareTtlSecurity(server, neighbors);
        } catch (UncheckedIOException e) {
            // The trial passed, so the kernel has run short of memory since.
            install(server, current);
            throw e;
        }
        install(server, next);
    }

    /**
     * A reload that adds no key and has no TTL security needs no socket, and so works when the descriptors have run
     * out.
     */
    private void tryOnSpareSocket(Md5KeyTable table, List<NeighborConfig> neighbors) {
        boolean addsKeys = !table.notIn(new Md5KeyTable(installed)).isEmpty();
        if (!addsKeys && neighbors.stream().allMatch(each -> each.ttlSecurity().isEmpty())) {
            return;
        }
        Channel trial = newSocket.get();
        try {
            if (addsKeys) {
                fill(trial, table);
            }
            TcpSecurity.prepareTtlSecurity(trial, neighbors);
        } finally {
            trial.unsafe().closeForcibly();
        }
    }

    private static void fill(Channel trial, Md5KeyTable table) {
        int added = 0;
        for (var entry : table.keys().entrySet()) {
            try {
                TcpSecurity.setKey(trial, entry.getKey(), entry.getValue().octets());
            } catch (UncheckedIOException e) {
                throw SocketErrors.isOutOfMemory(e)
                        ? new UncheckedIOException(
                                SocketErrors.tooManyKeys(table.keys().size(), added), new IOException(e))
                        : e;
            }
            added++;
        }
    }

    /** Removes before it adds, so the socket never holds more keys than the larger of the two tables. */
    private void install(Channel server, Md5KeyTable table) {
        for (AddressRange range : List.copyOf(installed.keySet())) {
            if (!table.keys().containsKey(range)) {
                TcpSecurity.setKey(server, range, new byte[0]);
                installed.remove(range);
            }
        }
        table.notIn(new Md5KeyTable(installed)).forEach((range, key) -> {
            TcpSecurity.setKey(server, range, key.octets());
            installed.put(range, key);
        });
    }
}
