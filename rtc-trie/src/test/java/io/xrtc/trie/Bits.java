package io.xrtc.trie;

import java.util.Random;

/** The plain model of a prefix: a string of '0' and '1'. */
final class Bits {
    private Bits() {}

    static Prefix prefix(String bits) {
        byte[] octets = new byte[31];
        for (int i = 0; i < 248; i++) {
            // Ones past the length show that they are cleared.
            if (i >= bits.length() || bits.charAt(i) == '1') {
                octets[i / 8] |= (byte) (0x80 >> i % 8);
            }
        }
        return Prefix.of(octets, bits.length());
    }

    static String of(Prefix prefix) {
        var bits = new StringBuilder();
        for (int i = 0; i < prefix.length(); i++) {
            bits.append(prefix.bit(i) ? '1' : '0');
        }
        return bits.toString();
    }

    /** Returns a relative of the bits: cut, grown or with one bit flipped, so that keys share long stems. */
    static String near(String bits, Random random) {
        var next = new StringBuilder(bits);
        int length = switch (random.nextInt(4)) {
            case 0 -> random.nextInt(249);
            case 1 -> 248;
            default -> Math.max(0, Math.min(248, bits.length() + random.nextInt(9) - 4));
        };
        while (next.length() < length) {
            next.append(random.nextInt(2));
        }
        next.setLength(length);
        if (length > 0 && random.nextBoolean()) {
            int at = length - 1 - random.nextInt(random.nextBoolean() ? length : Math.min(length, 7));
            next.setCharAt(at, next.charAt(at) == '0' ? '1' : '0');
        }
        return next.toString();
    }
}
