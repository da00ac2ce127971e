package io.xrtc.bench.load;

import java.nio.ByteBuffer;

/** The code points of BGP, and the parts that a PE's messages are written from. */
public abstract class MessageWriter {
    public static final int HEADER = 19;
    public static final int LONGEST = 4096;

    public static final int OPEN = 1;
    public static final int UPDATE = 2;
    public static final int NOTIFICATION = 3;
    public static final int KEEPALIVE = 4;

    public static final int MED = 4;
    public static final int MP_REACH = 14;
    public static final int MP_UNREACH = 15;
    public static final int EXTENDED_COMMUNITIES = 16;

    public static final int SAFI_VPN = 128;
    public static final int SAFI_RTC = 132;

    /** A length, a label, an RD and three octets of prefix (RFC 4364 4.3.4). */
    public static final int ROUTE_OCTETS = 15;

    public static final int ROUTE_BITS = 112;

    protected static final int WITHDRAWN_LABEL = 0x800000; // RFC 8277 2.4

    private static final int BOTTOM_OF_STACK = 1;

    protected final ByteBuffer out;
    private int messageStart;

    protected MessageWriter(ByteBuffer out) {
        this.out = out;
    }

    /** The three octets that hold the label of a VPN's routes. */
    public static int labelField(int vpn) {
        return VpnTable.label(vpn) << 4 | BOTTOM_OF_STACK;
    }

    protected final void putRoute(int vpn, int index, int labelField) {
        int network = VpnTable.firstNetwork(vpn) + index;
        out.putInt(ROUTE_BITS << 24 | labelField).putLong(VpnTable.distinguisher(vpn));
        out.put((byte) (network >> 16)).putShort((short) network);
    }

    /** ORIGIN IGP, an empty AS_PATH, LOCAL_PREF 100. */
    protected final void putMandatoryAttributes() {
        attribute(0x40, 1, 1).put((byte) 0);
        attribute(0x40, 2, 0);
        attribute(0x40, 5, 4).putInt(100);
    }

    /** Begins an attribute. Unlike {@link #octets} it allocates nothing, as it runs while a table is streamed. */
    protected final ByteBuffer attribute(int flags, int type, int length) {
        return out.put((byte) flags).put((byte) type).put((byte) length);
    }

    protected final void beginFamily(int attribute, int safi, int octetsAfterFamily) {
        out.put((byte) 0x90).put((byte) attribute).putShort((short) (3 + octetsAfterFamily));
        out.putShort((short) 1).put((byte) safi);
    }

    protected final void beginUpdate() {
        begin(UPDATE);
        out.putInt(0);
    }

    protected final void endUpdate() {
        int attributes = messageStart + HEADER + 4;
        out.putShort(attributes - 2, (short) (out.position() - attributes));
        end();
    }

    protected final void begin(int type) {
        messageStart = out.position();
        out.putLong(-1).putLong(-1).putShort((short) 0).put((byte) type);
    }

    protected final void end() {
        out.putShort(messageStart + 16, (short) (out.position() - messageStart));
    }

    protected final ByteBuffer octets(int... values) {
        for (int value : values) {
            out.put((byte) value);
        }
        return out;
    }
}
