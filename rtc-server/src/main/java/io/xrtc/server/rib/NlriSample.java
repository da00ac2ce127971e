package io.xrtc.server.rib;

import io.xrtc.core.Family;
import io.xrtc.server.policy.NlriConditions;
import io.xrtc.server.policy.RoutePolicy;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An NLRI that stands for all which meet the same of some conditions, and is equal to those. For any thread. */
public final class NlriSample {
    /** Where there are no conditions. */
    private static final NlriSample ANY = new NlriSample(new BitSet(), new byte[0]);

    private final BitSet met;
    private final byte[] nlri;

    private NlriSample(BitSet met, byte[] nlri) {
        this.met = met;
        this.nlri = nlri;
    }

    static NlriSample of(LocRib locRib, int row, List<NlriConditions> conditions) {
        if (conditions.isEmpty()) {
            return ANY;
        }
        byte[] octets = locRib.paths.octets(row);
        int at = locRib.paths.offset(row);
        byte[] nlri = Arrays.copyOfRange(octets, at, at + locRib.layout.length(octets, at));
        return new NlriSample(NlriConditions.metBy(conditions, locRib.family, nlri, 0), nlri);
    }

    /** Returns the sample that stands for a copied path. */
    public static NlriSample of(RoutePath path, List<NlriConditions> conditions) {
        return conditions.isEmpty()
                ? ANY
                : new NlriSample(NlriConditions.metBy(conditions, path.family(), path.nlri(), 0), path.nlri());
    }

    /** Returns the rules for these routes, of a policy whose conditions were among those given. */
    public RoutePolicy rulesOf(RoutePolicy policy, Family family) {
        return policy.forNlri(family, nlri, 0);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof NlriSample that && met.equals(that.met);
    }

    @Override
    public int hashCode() {
        return met.hashCode();
    }
}
