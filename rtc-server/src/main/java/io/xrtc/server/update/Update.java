package io.xrtc.server.update;

import io.xrtc.bgp.MembershipCodec;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decoded UPDATE.
 *
 * @param parts what it says, withdrawals first. Under treat-as-withdraw, all that it announced is withdrawn here.
 * @param fault what was wrong with it and what we did about that, for the log; null if nothing was
 */
public record Update(List<Part> parts, @Nullable String fault) {
    /** One thing that an UPDATE says about one family. */
    public sealed interface Part {}

    /** Well-formed NLRI, one after another in a part of an array. */
    @SuppressWarnings("ArrayRecordComponent") // A view of the message, not a value.
    public record Nlri(Family family, byte[] octets, int start, int end) {}

    /** Routes that share their attributes. */
    public record Announced(Nlri nlri, PathAttributes attributes) implements Part {}

    public record Withdrawn(Nlri nlri) implements Part {}

    public record MembershipsAnnounced(Form form, List<MembershipCodec.Entry> entries, PathAttributes attributes)
            implements Part {}

    public record MembershipsWithdrawn(Form form, List<MembershipCodec.Entry> entries) implements Part {}

    /** RFC 4724 section 2. */
    public record EndOfRib(Family family) implements Part {}
}
