package io.xrtc.server.query;

import io.xrtc.core.path.Speaker;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.session.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Which reflector this is.
 *
 * @param hostName null where the system does not tell it without a look-up
 * @param listen where it takes BGP connections
 * @param version null if it runs from classes that are not packaged
 * @param since when it started
 */
public record ServerView(
        @Nullable String hostName,
        String routerId,
        String clusterId,
        long asn,
        String listen,
        @Nullable String version,
        String since,
        long seconds) {

    public static ServerView of(Sessions sessions) {
        Speaker speaker = sessions.config().speaker();
        Instant start = sessions.history().start();
        return new ServerView(
                readHostName(),
                Addresses.dotted(speaker.routerId()),
                Addresses.dotted(speaker.clusterId()),
                speaker.asn(),
                Addresses.text(sessions.localAddress()),
                ServerView.class.getPackage().getImplementationVersion(),
                PeerView.time(start),
                Duration.between(start, Instant.now()).toSeconds());
    }

    /** {@code InetAddress.getLocalHost} would ask the resolver, which may take seconds. */
    private static @Nullable String readHostName() {
        try {
            return Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
        } catch (IOException notLinux) {
            return System.getenv("HOSTNAME");
        }
    }
}
