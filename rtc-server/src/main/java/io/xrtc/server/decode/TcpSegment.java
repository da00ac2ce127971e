package io.xrtc.server.decode;

/**
 * One TCP segment of a capture.
 *
 * @param place when it was captured, and its two ends
 * @param sequence the sequence number of its first octet of data
 * @param data what was captured of its data
 * @param length how much data it had on the wire
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too many to copy.
record TcpSegment(DecodedItem place, Flow flow, int sequence, int acknowledged, int flags, byte[] data, int length) {
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int ACK = 0x10;

    /** One direction of a connection; each end is an address and a port. */
    record Flow(String from, String to) {
        Flow reversed() {
            return new Flow(to, from);
        }

        boolean hasBgpPort() {
            return from.endsWith(":179") || to.endsWith(":179");
        }
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }
}
