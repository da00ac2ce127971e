package io.xrtc.examples.embedding;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The plain reflector's routes. Of several paths to one prefix, the oldest is the best. */
final class Table {
    private final Set<Channel> clients = new HashSet<>();
    private final Map<String, Map<Channel, Wire.Path>> paths = new LinkedHashMap<>();

    synchronized void join(Channel client) {
        if (clients.add(client)) {
            sendAll(client);
            send(client, Wire.endOfRib());
        }
    }

    synchronized void sendAll(Channel client) {
        paths.forEach((prefix, offers) -> {
            var best = offers.entrySet().iterator().next();
            if (!best.getKey().equals(client)) {
                send(client, Wire.announcement(best.getValue()));
            }
        });
    }

    synchronized void update(Channel from, Wire.PlainUpdate update) {
        update.withdrawn().forEach(prefix -> change(from, prefix, null));
        update.announced().forEach(path -> change(from, path.prefix(), path));
    }

    synchronized void leave(Channel client) {
        clients.remove(client);
        List.copyOf(paths.keySet()).forEach(prefix -> change(client, prefix, null));
    }

    private void change(Channel from, String prefix, Wire.@Nullable Path path) {
        Map<Channel, Wire.Path> offers = paths.computeIfAbsent(prefix, first -> new LinkedHashMap<>());
        Channel before = offers.keySet().stream().findFirst().orElse(null);
        offers.compute(from, (client, old) -> path);
        var best = offers.entrySet().stream().findFirst().orElse(null);
        if (best == null) {
            paths.remove(prefix);
        }
        if (!from.equals(before) && (best == null || !from.equals(best.getKey()))) {
            return;
        }
        for (Channel client : clients) {
            if (best != null && !client.equals(best.getKey())) {
                send(client, Wire.announcement(best.getValue()));
            } else if (before != null && !client.equals(before)) {
                send(client, Wire.withdrawal(prefix));
            }
        }
    }

    /** Always through the channel's queue, so that messages from two event loops keep their order. */
    @SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel.
    private static void send(Channel client, ByteBuf message) {
        client.eventLoop().execute(() -> client.writeAndFlush(message));
    }
}
