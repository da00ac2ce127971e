package io.xrtc.bgp.wire;

import io.xrtc.bgp.MembershipCodec;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A decoded UPDATE.
 *
 * @param parts its contents, withdrawals first. Under treat-as-withdraw, all that it announced is withdrawn here.
 * @param fault what was wrong with its attributes and what we did about that, for the log; null if nothing was
 * @param dropped the NLRI that were dropped alone
 */
public record Update(List<Part> parts, @Nullable String fault, List<DroppedNlri> dropped) {
    /** Why an NLRI was dropped, and its octets in hex. */
    public record DroppedNlri(String cause, String nlri) {}

    /** An announcement, a withdrawal or an End-of-RIB, in one family. */
    public sealed interface Part {}

    /** Sound NLRI, one after another in a part of an array. */
    @SuppressWarnings("ArrayRecordComponent") // A view of the message, not a value.
    public record NlriList(Family family, byte[] octets, int start, int end) {
        public int count() {
            NlriLayout layout = NlriLayout.of(family);
            int count = 0;
            for (int at = start; at < end; at += layout.length(octets, at)) {
                count++;
            }
            return count;
        }

        /** Returns the routes as text. */
        public Stream<String> names() {
            NlriLayout layout = NlriLayout.of(family);
            return IntStream.iterate(start, at -> at < end, at -> at + layout.length(octets, at))
                    .mapToObj(at -> layout.describe(octets, at));
        }
    }

    /** Routes that share their attributes. */
    public record Announced(NlriList nlri, PathAttributes attributes) implements Part {}

    public record Withdrawn(NlriList nlri) implements Part {}

    public record MembershipsAnnounced(Form form, List<MembershipCodec.Entry> entries, PathAttributes attributes)
            implements Part {}

    public record MembershipsWithdrawn(Form form, List<MembershipCodec.Entry> entries) implements Part {}

    /** RFC 4724 section 2. */
    public record EndOfRib(Family family) implements Part {}
}
