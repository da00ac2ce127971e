package io.xrtc.bgp.netty;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.RawUpdate.RawNlri;
import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One NLRI of a VPN family, with its path identifier if it has one. Two are equal when they name the same route, so
 * labels and other payload do not count: a withdrawal need not repeat them.
 */
final class HeldNlri {
    private static final int PATH_ID = 4;

    final Family family;
    final byte[] octets;

    /** Whether the route may be announced. If not, this only names the path that the announcement replaces. */
    final boolean usable;

    /** Where the NLRI starts, after any path identifier. */
    private final int start;

    private final byte[] key;

    private HeldNlri(Family family, NlriLayout layout, byte[] pathId, byte[] nlri, boolean usable) {
        byte[] routeKey = nlri;
        if (!layout.hasUnknownType(nlri, 0)) {
            layout.normalize(nlri, 0);
            routeKey = new byte[nlri.length];
            routeKey = Arrays.copyOf(routeKey, layout.key(nlri, 0, routeKey));
        }
        this.family = family;
        this.octets = concat(pathId, nlri);
        this.usable = usable;
        this.start = pathId.length;
        this.key = concat(pathId, routeKey);
    }

    /**
     * Splits a field into its routes, each in its standard form. The speaker may know more route types than we do, so a
     * route of an unknown type is kept, with all its octets as its key.
     *
     * @param flaws gets the reason for each route that cannot be announced
     * @throws IllegalArgumentException if the end of one cannot be found
     */
    static List<HeldNlri> split(RawNlri field, boolean pathIds, Consumer<String> flaws) {
        NlriLayout layout = NlriLayout.of(field.family());
        byte[] all = field.octets();
        List<HeldNlri> routes = new ArrayList<>();
        for (int at = 0; at < all.length; ) {
            int start = at + (pathIds ? PATH_ID : 0);
            int length = layout.measure(all, start, all.length);
            if (length == NlriLayout.MALFORMED) {
                throw new IllegalArgumentException("the speaker wrote a malformed " + field.family() + " route");
            }
            NlriLayout.NlriRepair read = layout.isSound(all, start) || layout.hasUnknownType(all, start)
                    ? new NlriLayout.NlriRepair(Arrays.copyOfRange(all, start, start + length), null)
                    : layout.repair(all, start);
            if (read.flaw() != null) {
                flaws.accept(read.flaw());
            }
            if (read.route() != null) {
                routes.add(new HeldNlri(
                        field.family(), layout, Arrays.copyOfRange(all, at, start), read.route(), read.flaw() == null));
            }
            at = start + length;
        }
        return routes;
    }

    /** Returns the octets that withdraw it. */
    byte[] withdrawal() {
        byte[] copy = octets.clone();
        NlriLayout.of(family).makeWithdrawal(copy, start);
        return copy;
    }

    private static byte[] concat(byte[] first, byte[] second) {
        if (first.length == 0) {
            return second;
        }
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof HeldNlri that && family.equals(that.family) && Arrays.equals(key, that.key);
    }

    @Override
    public int hashCode() {
        // Arrays.hashCode multiplies by 31, and so gives neighboring prefixes the same few values.
        int hash = family.hashCode();
        for (byte octet : key) {
            hash = (hash + octet) * 0x9E3779B1;
        }
        return hash;
    }
}
