package io.xrtc.bgp.netty;

import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One NLRI of a VPN family, with its path identifier if it has one. Two are equal when they name the same route, so
 * labels and other payload do not count: a withdrawal need not repeat them.
 */
final class Nlri {
    /** Where an EVPN route has its ESI: after its type, length and RD (RFC 7432 section 7). */
    private static final int ESI = 10;

    private static final int AFTER_ESI = 20;
    private static final int AFTER_TAG = 24;

    final Family family;
    final byte[] octets;

    private final byte[] key;

    private Nlri(Family family, byte[] octets, int start) {
        this.family = family;
        this.octets = octets;
        if (isPrefix(family)) {
            key = prefixKey(octets, start);
        } else if (family.equals(Family.EVPN)) {
            key = evpnKey(octets, start);
        } else {
            // RFC 4761 3.2.2: a block's size and label base only describe it.
            boolean labelBlock = family.equals(Family.VPLS) && octets.length == start + 19;
            key = labelBlock ? Arrays.copyOf(octets, start + 14) : octets;
        }
    }

    /**
     * Cuts a field into its routes.
     *
     * @throws IllegalArgumentException if one is malformed
     */
    static List<Nlri> split(Update.Block block, boolean pathIds) {
        byte[] all = block.nlri();
        int start = pathIds ? 4 : 0;
        List<Nlri> routes = new ArrayList<>();
        try {
            for (int at = 0, end; at < all.length; at = end) {
                end = at + start + length(block.family(), all, at + start);
                byte[] octets = new byte[end - at];
                System.arraycopy(all, at, octets, 0, octets.length);
                routes.add(new Nlri(block.family(), octets, start));
            }
        } catch (IndexOutOfBoundsException overrun) {
            throw new IllegalArgumentException("the speaker wrote a malformed " + block.family() + " route", overrun);
        }
        return routes;
    }

    /** Returns the octets that withdraw it. */
    byte[] withdrawal() {
        return isPrefix(family) ? key : octets;
    }

    private static boolean isPrefix(Family family) {
        return family.safi() == Family.VPNV4.safi();
    }

    private static int length(Family family, byte[] all, int at) {
        if (isPrefix(family)) {
            return 1 + ((all[at] & 0xFF) + 7) / 8;
        }
        return 2 + (all[at + 1] & 0xFF) + (family.equals(Family.VPLS) ? (all[at] & 0xFF) << 8 : 0);
    }

    /** RFC 8277 2.4: in a withdrawal, the label's place holds 0x800000. */
    private static byte[] prefixKey(byte[] octets, int start) {
        byte[] key = octets.clone();
        key[key.length - 1] &= (byte) (0xFF << (-key[start] & 7));
        Arrays.fill(key, start + 1, start + 4, (byte) 0);
        key[start + 1] = (byte) 0x80;
        return key;
    }

    /** RFC 7432 7.1 and 7.2, RFC 9136 3.1, RFC 9251 section 9. In all other types every octet counts. */
    private static byte[] evpnKey(byte[] octets, int start) {
        int type = octets[start];
        int end = switch (type) {
            case 1 -> start + AFTER_TAG;
            case 2 -> start + AFTER_TAG + 8 + (octets[start + AFTER_TAG + 7] & 0xFF) / 8;
            case 5 -> start + AFTER_TAG + 1 + (octets[start + 1] == 34 ? 4 : 16);
            case 6, 7 -> octets.length - 1;
            case 8 -> octets.length - 6;
            default -> octets.length;
        };
        byte[] key = Arrays.copyOf(octets, Math.max(0, end));
        key[start + 1] = 0;
        if (type == 2 || type == 5) {
            Arrays.fill(key, start + ESI, start + AFTER_ESI, (byte) 0);
        }
        return key;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Nlri that && family.equals(that.family) && Arrays.equals(key, that.key);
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
