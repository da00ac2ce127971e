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

    /**
     * Sound NLRI, one after another in a part of an array.
     *
     * @param hasPathIds whether each follows a path ID (RFC 7911 section 3)
     */
    @SuppressWarnings("ArrayRecordComponent") // A view of the message, not a value.
    public record NlriList(Family family, byte[] octets, int start, int end, boolean hasPathIds) {
        public static final int PATH_ID = 4;

        /** Returns where the first NLRI is, after any path ID. Where there is none, that is not below {@code end}. */
        public int first() {
            return hasPathIds ? start + PATH_ID : start;
        }

        /** Returns where the NLRI after this one is. */
        public int next(NlriLayout layout, int at) {
            return at + layout.length(octets, at) + (hasPathIds ? PATH_ID : 0);
        }

        /** Returns the path ID of the NLRI at an offset, or 0 without ADD-PATH. */
        public int pathId(int at) {
            return hasPathIds ? (int) NlriText.number(octets, at - PATH_ID, PATH_ID) : 0;
        }

        public int count() {
            return (int) offsets().count();
        }

        /** Returns the routes as text. */
        public Stream<String> names() {
            return offsets().mapToObj(at -> NlriLayout.of(family).describe(octets, at));
        }

        private IntStream offsets() {
            NlriLayout layout = NlriLayout.of(family);
            return IntStream.iterate(first(), at -> at < end, at -> next(layout, at));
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
