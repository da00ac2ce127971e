package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.xrtc.core.Family;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A capability in an OPEN (RFC 5492). */
public sealed interface Capability {
    int code();

    void writeValue(ByteBuf out);

    /** Returns the name of a code, or {@code capability-N} for one that we do not know. */
    static String name(int code) {
        return switch (code) {
            case Multiprotocol.CODE -> "multiprotocol";
            case 2 -> "route-refresh";
            case ExtendedNextHop.CODE -> "extended-next-hop";
            case 6 -> "extended-messages";
            case 9 -> "role";
            case GracefulRestartCapability.CODE -> "graceful-restart";
            case FourOctetAsNumber.CODE -> "four-octet-as";
            case AddPath.CODE -> "add-path";
            case 70 -> "enhanced-route-refresh";
            case LongLivedRestartCapability.CODE -> "long-lived-graceful-restart";
            case 73 -> "hostname";
            case 128 -> "old-route-refresh";
            default -> "capability-" + code;
        };
    }

    /** Writes the code, the length and the value. */
    default void encode(ByteBuf out) {
        int start = out.writeByte(code()).writeByte(0).writerIndex();
        writeValue(out);
        out.setByte(start - 1, out.writerIndex() - start);
    }

    /** Any capability without a value. The XXC capability is one, under a code that the config gives. */
    record CodeOnly(int code) implements Capability {
        /** Route refresh (RFC 2918). */
        public static final CodeOnly ROUTE_REFRESH = new CodeOnly(2);
        /** MessageHeader of up to 65,535 octets (RFC 8654). */
        public static final CodeOnly EXTENDED_MESSAGES = new CodeOnly(6);
        /** Enhanced route refresh (RFC 7313). */
        public static final CodeOnly ENHANCED_REFRESH = new CodeOnly(70);

        @Override
        public void writeValue(ByteBuf out) {}
    }

    /** One address family (RFC 4760 8). */
    record Multiprotocol(Family family) implements Capability {
        static final int CODE = 1;

        static Multiprotocol read(ByteBuf value) {
            int afi = value.readUnsignedShort();
            return new Multiprotocol(new Family(afi, value.skipBytes(1).readUnsignedByte()));
        }

        @Override
        public int code() {
            return CODE;
        }

        @Override
        public void writeValue(ByteBuf out) {
            out.writeShort(family.afi()).writeShort(family.safi());
        }
    }

    /** The sender's whole AS number (RFC 6793). */
    record FourOctetAsNumber(long asn) implements Capability {
        static final int CODE = 65;

        @Override
        public int code() {
            return CODE;
        }

        @Override
        public void writeValue(ByteBuf out) {
            out.writeInt((int) asn);
        }
    }

    /** The families in which the sender takes IPv6 next hops (RFC 8950 4). */
    record ExtendedNextHop(Set<Family> families) implements Capability {
        static final int CODE = 5;

        static ExtendedNextHop read(ByteBuf value) {
            var families = new HashSet<Family>();
            while (value.isReadable()) {
                int afi = value.readUnsignedShort();
                int safi = value.readUnsignedShort();
                if (value.readUnsignedShort() == Family.IPV6.afi() && safi <= 0xFF) {
                    families.add(new Family(afi, safi));
                }
            }
            return new ExtendedNextHop(Set.copyOf(families));
        }

        @Override
        public int code() {
            return CODE;
        }

        @Override
        public void writeValue(ByteBuf out) {
            for (Family family : inOrder(families)) {
                out.writeShort(family.afi()).writeShort(family.safi()).writeShort(Family.IPV6.afi());
            }
        }
    }

    /**
     * Graceful restart (RFC 4724 3). A speaker that only helps others to restart names no family.
     *
     * @param restarted the Restart State bit
     * @param notification the Graceful Notification bit (RFC 8538 2)
     */
    record GracefulRestartCapability(
            boolean restarted, boolean notification, int seconds, Set<Family> families, Set<Family> forwardingKept)
            implements Capability {
        static final int CODE = 64;
        private static final int RESTARTED = 0x8000;
        private static final int NOTIFICATION = 0x4000;
        private static final int TIME_BITS = 0x0FFF;
        private static final int FORWARDING_KEPT = 0x80;

        static GracefulRestartCapability read(ByteBuf value) {
            int head = value.readUnsignedShort();
            var families = new HashSet<Family>();
            var kept = new HashSet<Family>();
            while (value.isReadable()) {
                Family family = readFamily(value);
                families.add(family);
                if ((value.readByte() & FORWARDING_KEPT) != 0) {
                    kept.add(family);
                }
            }
            return new GracefulRestartCapability(
                    (head & RESTARTED) != 0,
                    (head & NOTIFICATION) != 0,
                    head & TIME_BITS,
                    Set.copyOf(families),
                    Set.copyOf(kept));
        }

        @Override
        public int code() {
            return CODE;
        }

        @Override
        public void writeValue(ByteBuf out) {
            out.writeShort((restarted ? RESTARTED : 0) | (notification ? NOTIFICATION : 0) | seconds);
            for (Family family : inOrder(families)) {
                writeFamily(out, family).writeByte(forwardingKept.contains(family) ? FORWARDING_KEPT : 0);
            }
        }
    }

    /** Long-lived graceful restart (RFC 9494): the stale time of each family, in seconds. */
    record LongLivedRestartCapability(Map<Family, Integer> seconds, Set<Family> forwardingKept) implements Capability {
        public static final int CODE = 71;
        private static final int FAMILY_OCTETS = 7;

        static Capability read(ByteBuf value) {
            if (value.readableBytes() % FAMILY_OCTETS != 0) {
                return new WrongLength(CODE, value.readableBytes());
            }
            var seconds = new HashMap<Family, Integer>();
            var kept = new HashSet<Family>();
            while (value.isReadable()) {
                Family family = readFamily(value);
                if ((value.readByte() & GracefulRestartCapability.FORWARDING_KEPT) != 0) {
                    kept.add(family);
                }
                seconds.put(family, value.readUnsignedMedium());
            }
            return new LongLivedRestartCapability(Map.copyOf(seconds), Set.copyOf(kept));
        }

        @Override
        public int code() {
            return CODE;
        }

        @Override
        public void writeValue(ByteBuf out) {
            for (Family family : inOrder(seconds.keySet())) {
                writeFamily(out, family)
                        .writeByte(forwardingKept.contains(family) ? GracefulRestartCapability.FORWARDING_KEPT : 0)
                        .writeMedium(seconds.getOrDefault(family, 0));
            }
        }
    }

    /** A malformed capability that is an error only where its feature is on. Elsewhere RFC 5492 3 has it ignored. */
    record WrongLength(int code, int length) implements Capability {
        @Override
        public void writeValue(ByteBuf out) {
            out.writeZero(length);
        }
    }

    /** The families in which the sender can send, and can receive, several paths (RFC 7911 4). */
    record AddPath(Set<Family> send, Set<Family> receive) implements Capability {
        static final int CODE = 69;
        private static final int RECEIVE = 1;
        private static final int SEND = 2;

        static AddPath read(ByteBuf value) {
            var send = new HashSet<Family>();
            var receive = new HashSet<Family>();
            boolean understood = true;
            while (value.isReadable()) {
                Family family = readFamily(value);
                int mode = value.readUnsignedByte();
                understood &= mode >= RECEIVE && mode <= (SEND | RECEIVE);
                if ((mode & SEND) != 0) {
                    send.add(family);
                }
                if ((mode & RECEIVE) != 0) {
                    receive.add(family);
                }
            }
            // RFC 7911 4: any other mode voids the whole capability.
            return understood ? new AddPath(Set.copyOf(send), Set.copyOf(receive)) : new AddPath(Set.of(), Set.of());
        }

        @Override
        public int code() {
            return CODE;
        }

        @Override
        public void writeValue(ByteBuf out) {
            var families = new HashSet<>(send);
            families.addAll(receive);
            for (Family family : inOrder(families)) {
                int mode = (send.contains(family) ? SEND : 0) | (receive.contains(family) ? RECEIVE : 0);
                writeFamily(out, family).writeByte(mode);
            }
        }
    }

    private static Family readFamily(ByteBuf in) {
        return new Family(in.readUnsignedShort(), in.readUnsignedByte());
    }

    private static ByteBuf writeFamily(ByteBuf out, Family family) {
        return out.writeShort(family.afi()).writeByte(family.safi());
    }

    /** Sorts families, so that one capability always has the same octets. */
    private static List<Family> inOrder(Set<Family> families) {
        return families.stream()
                .sorted(Comparator.comparingInt(Family::afi).thenComparingInt(Family::safi))
                .toList();
    }
}
