package io.xrtc.bgp;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.List;

/** The NLRI of RTC and Extra RTC: a length in bits, then the fewest octets that hold them (RFC 4760 section 5). */
public final class MembershipCodec {
    private static final int UPDATE_MESSAGE_ERROR = 3;
    private static final int OPTIONAL_ATTRIBUTE_ERROR = 9;

    /**
     * One NLRI.
     *
     * @param membership the prefix
     * @param pathId its path identifier (RFC 7911), or 0 without ADD-PATH
     */
    public record Entry(Membership membership, int pathId) {}

    private MembershipCodec() {}

    /**
     * Reads all readable octets as the NLRI field of MP_REACH_NLRI or MP_UNREACH_NLRI. Bits past a length are cleared.
     * One illegal length or overrun makes the whole a {@link Decoded.Reset} (RFC 4760 section 7).
     */
    public static Decoded<List<Entry>> decode(Form form, ByteBuf nlri, boolean addPath) {
        List<Entry> entries = new ArrayList<>();
        while (nlri.isReadable()) {
            if (addPath && !nlri.isReadable(Integer.BYTES + 1)) {
                return reset("an " + form + " membership ends before its length, in or after its path identifier");
            }
            int pathId = addPath ? nlri.readInt() : 0;
            int length = nlri.readUnsignedByte();
            if (!form.allowsLength(length)) {
                return reset("an " + form + " membership has the illegal length " + length + "; it must be 0 or "
                        + form.minLength() + " to " + form.maxLength());
            }
            byte[] octets = new byte[(length + 7) / 8];
            if (nlri.readableBytes() < octets.length) {
                return reset("an " + form + " membership of " + length + " bits overruns its attribute: it needs "
                        + octets.length + " octets and has " + nlri.readableBytes());
            }
            nlri.readBytes(octets);
            entries.add(new Entry(Membership.of(form, Prefix.of(octets, length)), pathId));
        }
        return new Decoded.Value<>(entries);
    }

    /** Writes one NLRI. Under ADD-PATH, write the path identifier first. */
    public static void encode(Membership membership, ByteBuf out) {
        out.writeByte(membership.length()).writeBytes(membership.nlri().toBytes());
    }

    /** Returns how many octets {@link #encode} writes. */
    public static int encodedLength(Membership membership) {
        return 1 + (membership.length() + 7) / 8;
    }

    private static Decoded<List<Entry>> reset(String reason) {
        return new Decoded.Reset<>(UPDATE_MESSAGE_ERROR, OPTIONAL_ATTRIBUTE_ERROR, reason);
    }
}
