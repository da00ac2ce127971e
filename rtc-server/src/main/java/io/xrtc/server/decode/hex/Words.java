package io.xrtc.server.decode.hex;

/** hexdump and od print words in the order of their host, which is little-endian nearly everywhere. */
final class Words {
    private Words() {}

    /** Reverses each word, and a last one that is shorter. */
    static byte[] swapped(byte[] octets, int size) {
        byte[] swapped = new byte[octets.length];
        for (int start = 0; start < octets.length; start += size) {
            int end = Math.min(start + size, octets.length);
            for (int at = start; at < end; at++) {
                swapped[at] = octets[end - 1 - (at - start)];
            }
        }
        return swapped;
    }
}
