package io.xrtc.bgp.testpeer;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/** Checks that a received UPDATE is as RFC 4271, RFC 4760 and RFC 7606 require of its sender. */
final class UpdateSyntax {
    private static final Set<Integer> WELL_KNOWN = Set.of(1, 2, 3, 5, 6);
    private static final Set<Integer> NON_TRANSITIVE = Set.of(4, 9, 10, 14, 15, 26);

    private final byte[] message;
    private final int asOctets;

    private UpdateSyntax(byte[] message, PeerCapabilities capabilities) {
        this.message = message;
        this.asOctets = capabilities.fourOctetAs ? 4 : 2;
    }

    static void check(byte[] update, PeerCapabilities capabilities) {
        new UpdateSyntax(update, capabilities).checkFields();
    }

    private void checkFields() {
        ByteBuffer in = ByteBuffer.wrap(message).position(19);
        boolean withdraws = PeerAdjRibIn.part(in, in.getShort() & 0xFFFF).hasRemaining();
        List<Integer> types = checkAttributes(PeerAdjRibIn.part(in, in.getShort() & 0xFFFF));
        boolean plain = in.hasRemaining();
        if (plain || types.contains(14)) {
            require(!withdraws && !types.contains(15) && plain != types.contains(14), "has one field of routes");
            require(types.contains(1) && types.contains(2), "has ORIGIN and AS_PATH");
            require(plain == types.contains(3), "has NEXT_HOP only beside the NLRI field");
            List<Integer> rest = types.subList(plain ? 0 : 1, types.size());
            require(!rest.contains(14), "has MP_REACH_NLRI first");
            require(rest.equals(rest.stream().sorted().distinct().toList()), "has its other attributes in order");
        } else {
            require(types.isEmpty() || (!withdraws && types.equals(List.of(15))), "withdraws, and says no more");
        }
    }

    private List<Integer> checkAttributes(ByteBuffer in) {
        List<Integer> types = new ArrayList<>();
        while (in.hasRemaining()) {
            int flags = in.get() & 0xFF;
            int type = in.get() & 0xFF;
            ByteBuffer value = PeerAdjRibIn.part(in, (flags & 0x10) == 0 ? in.get() & 0xFF : in.getShort() & 0xFFFF);
            require(hasItsFlags(type, flags & ~0x10), "has the flags of attribute " + type);
            require(isSound(type, value), "has a sound attribute " + type);
            types.add(type);
        }
        return types;
    }

    private static boolean hasItsFlags(int type, int flags) {
        if (WELL_KNOWN.contains(type)) {
            return flags == 0x40;
        }
        return NON_TRANSITIVE.contains(type) ? flags == 0x80 : flags == 0xC0 || flags == 0xE0;
    }

    private boolean isSound(int type, ByteBuffer value) {
        int length = value.remaining();
        return switch (type) {
            case 1 -> length == 1 && (value.get() & 0xFF) <= 2;
            case 2 -> isPath(value, asOctets, 4);
            case 3, 4, 5, 9 -> length == 4;
            case 6 -> length == 0;
            case 7 -> length == asOctets + 4;
            case 8, 10 -> isList(length, 4);
            case 14 -> length > 5 + (value.get(3) & 0xFF);
            case 16 -> isList(length, 8);
            case 17 -> asOctets == 2 && length > 0 && isPath(value, 4, 2);
            case 18 -> asOctets == 2 && length == 8;
            case 22 -> length >= 5;
            case 25 -> isList(length, 20);
            case 32 -> isList(length, 12);
            case 255 -> isList(length, 24);
            default -> true;
        };
    }

    private static boolean isList(int length, int each) {
        return length > 0 && length % each == 0;
    }

    private static boolean isPath(ByteBuffer in, int asOctets, int lastSegmentType) {
        while (in.remaining() >= 2) {
            int type = in.get();
            int octets = (in.get() & 0xFF) * asOctets;
            if (type < 1 || type > lastSegmentType || octets == 0 || octets > in.remaining()) {
                return false;
            }
            in.position(in.position() + octets);
        }
        return !in.hasRemaining();
    }

    private void require(boolean holds, String law) {
        if (!holds) {
            throw new AssertionError(
                    "an UPDATE " + law + ", but we sent " + HexFormat.of().formatHex(message));
        }
    }
}
