package io.xrtc.server.query;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that looks wrong with a peer or a VPN. It may be intended.
 *
 * @param kind a {@link FindingKind}
 * @param text a sentence for people, which names the peer and the target
 * @param command the one that shows more, or mends it
 */
public record Finding(
        String kind,
        @Nullable String peer,
        @Nullable String target,
        String text,
        @Nullable String command) {

    /** What a finding is about. The likeliest causes of a fault come first. */
    enum FindingKind {
        MISTYPED_IMPORT,
        MISTYPED_EXPORT,
        KEPT_OUT,
        FLAPPING,
        TARGET_LIMIT,
        PEER_LIMIT,
        MANY_ROUTES,
        UNKNOWN_TARGET,
        NOT_EXPORTED,
        NOT_IMPORTED,
        HIDDEN,
        WITHHELD,
        DEFAULT_ROUTE,
        EXPORT_ONLY;

        Finding of(@Nullable Object peer, @Nullable Object target, String text, @Nullable String command) {
            return new Finding(
                    name().toLowerCase(Locale.ROOT).replace('_', '-'),
                    peer == null ? null : peer.toString(),
                    target == null ? null : target.toString(),
                    text,
                    command);
        }
    }

    public Finding withoutCommand() {
        return new Finding(kind, peer, target, text, null);
    }

    /** Returns the first {@code limit} findings, the likeliest causes first. */
    static TruncatedList<Finding> sorted(List<Finding> findings, int limit) {
        Comparator<Finding> order = Comparator.comparing(Finding::kindAsEnum).thenComparing(Finding::text);
        return TruncatedList.of(findings.stream().sorted(order).toList(), limit);
    }

    private FindingKind kindAsEnum() {
        return FindingKind.valueOf(kind.toUpperCase(Locale.ROOT).replace('-', '_'));
    }
}
