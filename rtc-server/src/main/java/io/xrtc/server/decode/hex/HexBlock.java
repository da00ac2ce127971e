package io.xrtc.server.decode.hex;

/**
 * Octets that the text gives in one piece: a packet, a message of a log, or all of a file's dump.
 *
 * @param reassembled whether Wireshark put it together from TCP segments, of which the block before holds the last
 */
@SuppressWarnings("ArrayRecordComponent") // Read once, and never compared.
public record HexBlock(byte[] octets, boolean reassembled) {
    HexBlock(byte[] octets) {
        this(octets, false);
    }
}
