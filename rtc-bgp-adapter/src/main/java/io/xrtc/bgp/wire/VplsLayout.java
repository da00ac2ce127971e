package io.xrtc.bgp.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A length of two octets, an RD, and then either a label block (RFC 4761 3.2.2) or the address of an auto-discovery
 * route (RFC 6074 3.2.2). The VE ID and the offset name a block. Its size, its label base and any TLVs after them, such
 * as the circuit status vector of RFC 6624, describe it, and are carried unread.
 */
final class VplsLayout extends NlriLayout {
    private static final int HEADER = 2;

    /** The RD and four octets: the key of both forms, and all of an auto-discovery route. */
    private static final int KEY = NlriText.RD + 4;

    private static final int BLOCK = KEY + 2 + 3;

    /** Room for a status vector with a bit for every VLAN. */
    private static final int MAX_TLVS = 3 + 4096 / 8;

    /** Cisco IOS gives an auto-discovery route one length octet, which counts bits. No real length starts with it. */
    private static final int LENGTH_IN_BITS = 8 * KEY;

    private static final Map<String, List<NlriPart>> KEY_PARTS = Map.of(
            "vpls", List.of(NlriPart.RD, NlriPart.VE_ID, NlriPart.BLOCK_OFFSET),
            "vpls-ad", List.of(NlriPart.RD, NlriPart.ORIGINATOR));

    VplsLayout() {
        super(HEADER + BLOCK + MAX_TLVS, NextHopFormat.PLAIN);
    }

    @Override
    public int length(byte[] octets, int at) {
        return octets[at] == LENGTH_IN_BITS ? 1 + KEY : HEADER + (int) NlriText.number(octets, at, HEADER);
    }

    @Override
    public boolean isSound(byte[] octets, int at) {
        int length = length(octets, at);
        return length == HEADER + KEY || (length >= HEADER + BLOCK && length <= maxLength());
    }

    @Override
    public NlriRepair repair(byte[] octets, int at) {
        if (octets[at] == LENGTH_IN_BITS) {
            return new NlriRepair(withKey(KEY, octets, at + 1), null);
        }
        int length = length(octets, at);
        return new NlriRepair(
                length < HEADER + KEY ? null : withKey(BLOCK, octets, at + HEADER),
                length > maxLength() ? "it has more than " + MAX_TLVS + " octets of TLVs" : "it lacks a field");
    }

    @Override
    public int key(byte[] octets, int at, byte[] key) {
        key[0] = (byte) (isBlock(octets, at) ? BLOCK : KEY);
        System.arraycopy(octets, at + HEADER, key, 1, KEY);
        return 1 + KEY;
    }

    @Override
    public KeyFields keyFields(byte[] octets, int at) {
        return new KeyFields(0, KeyFields.distinguisherAt(octets, at + HEADER), KeyFields.NO_ADDRESS, 0);
    }

    @Override
    public String describe(byte[] octets, int at) {
        String distinguisher = NlriText.routeDistinguisher(octets, at + HEADER);
        int next = at + HEADER + NlriText.RD;
        return isBlock(octets, at)
                ? "vpls[" + distinguisher + "," + NlriText.number(octets, next, 2) + ","
                        + NlriText.number(octets, next + 2, 2) + "]"
                : "vpls-ad[" + distinguisher + "," + NlriText.address(octets, next, 4) + "]";
    }

    @Override
    public Map<String, List<NlriPart>> keyParts() {
        return KEY_PARTS;
    }

    @Override
    public byte @Nullable [] withKey(String type, Map<NlriPart, byte[]> values) {
        var key = ByteBuffer.allocate(KEY);
        for (NlriPart part : KEY_PARTS.getOrDefault(type, List.of())) {
            byte[] value = values.get(part);
            if (value == null || value.length > key.remaining()) {
                return null;
            }
            key.put(value);
        }
        return key.hasRemaining() ? null : withKey(type.equals("vpls") ? BLOCK : KEY, key.array(), 0);
    }

    @Override
    String locate(byte[] octets, int at, NlriParts parts) {
        int next = at + HEADER + NlriText.RD;
        parts.put(NlriPart.RD, at + HEADER, NlriText.RD);
        if (!isBlock(octets, at)) {
            parts.put(NlriPart.ORIGINATOR, next, 4);
            return "vpls-ad";
        }
        parts.put(NlriPart.VE_ID, next, 2);
        parts.put(NlriPart.BLOCK_OFFSET, next + 2, 2);
        parts.put(NlriPart.LABEL, at + HEADER + BLOCK - 3, 3);
        return "vpls";
    }

    @Override
    boolean isFramed(byte[] octets, int at, int end) {
        return end - at >= HEADER;
    }

    private boolean isBlock(byte[] octets, int at) {
        return length(octets, at) > HEADER + KEY;
    }

    private static byte[] withKey(int length, byte[] octets, int keyAt) {
        byte[] nlri = Arrays.copyOf(new byte[] {0, (byte) length}, HEADER + length);
        System.arraycopy(octets, keyAt, nlri, HEADER, KEY);
        return nlri;
    }
}
