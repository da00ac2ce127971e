package io.xrtc.bench.soak;

import static io.xrtc.bench.load.VpnTable.AS;
import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;
import static io.xrtc.bench.soak.VpnPath.ROUTES_PER_SET;

import io.xrtc.bench.load.MessageWriter;
import io.xrtc.bench.soak.PeProfile.Form;
import io.xrtc.bench.soak.PeProfile.Restart;
import java.nio.ByteBuffer;
import java.util.List;

/** Encodes the messages of one PE of the soak. Each method returns a buffer that is ready to be read. */
final class SoakMessages extends MessageWriter {
    static final int XXC = 255;
    static final int GRACEFUL_RESTART = 64;
    static final int FORWARDING_KEPT = 0x80;

    /** The first octets of {@code target:65000:*} and of {@code xtarget:as:65000:*}. */
    static final int TARGET_PREFIX = 0x0002 << 16 | AS;

    static final long EXTRA_TARGET_PREFIX = 0x0202L << 48 | (long) AS << 16;

    private static final int SAFI_EXTRA_RTC = 241;
    private static final int XXC_CAPABILITY = 239;
    private static final int RESTARTED = 0x8000;

    private final PeProfile pe;

    SoakMessages(PeProfile pe) {
        super(ByteBuffer.allocate(LONGEST));
        this.pe = pe;
    }

    /** The SAFIs of its session, that of memberships first. */
    List<Integer> safis() {
        return switch (pe.form()) {
            case UNFILTERED -> List.of(SAFI_VPN);
            case RTC -> List.of(SAFI_RTC, SAFI_VPN);
            case EXTRA_RTC -> List.of(SAFI_EXTRA_RTC, SAFI_VPN);
        };
    }

    ByteBuffer open(int routerId, int holdSeconds, boolean restarted) {
        begin(OPEN);
        octets(4).putShort((short) AS).putShort((short) holdSeconds).putInt(routerId);
        int capabilities = octets(0, 2, 0).position();
        octets(65, 4).putInt(AS); // RFC 6793
        safis().forEach(safi -> octets(1, 4, 0, 1, 0, safi));
        if (pe.form() == Form.EXTRA_RTC) {
            octets(XXC_CAPABILITY, 0);
        }
        if (pe.sendsPathIds() || pe.receivesPathIds()) {
            octets(69, 4, 0, 1, SAFI_VPN, pe.sendsPathIds() ? 2 : 1); // RFC 7911
        }
        putRestartCapabilities(restarted);
        int length = out.position() - capabilities;
        out.put(capabilities - 3, (byte) (length + 2)).put(capabilities - 1, (byte) length);
        end();
        return written();
    }

    /** A Cease, administrative shutdown, after which the reflector keeps nothing. */
    ByteBuffer cease() {
        begin(NOTIFICATION);
        octets(6, 2);
        end();
        return written();
    }

    ByteBuffer announce(VpnPath path) {
        for (int from = 0; from < ROUTES_PER_VPN; from += ROUTES_PER_SET) {
            beginUpdate();
            putMandatoryAttributes();
            octets(0x80, MED, 4).putInt(path.med(from));
            beginFamily(MP_REACH, SAFI_VPN, 14 + ROUTES_PER_SET * routeOctets());
            octets(12).putLong(0).putInt(path.nextHop()).put((byte) 0);
            putRoutes(path, from, ROUTES_PER_SET, labelField(path.vpn()));
            octets(0xC0, EXTENDED_COMMUNITIES, 8).putInt(TARGET_PREFIX).putInt(path.target());
            octets(0xC0, XXC, 24);
            putExtraTarget(path.extraTarget());
            endUpdate();
        }
        return written();
    }

    ByteBuffer withdraw(VpnPath path) {
        beginUpdate();
        beginFamily(MP_UNREACH, SAFI_VPN, ROUTES_PER_VPN * routeOctets());
        putRoutes(path, 0, ROUTES_PER_VPN, WITHDRAWN_LABEL);
        endUpdate();
        return written();
    }

    /** Announces or withdraws the membership in a whole target. */
    ByteBuffer membership(int target, boolean joined) {
        boolean extra = pe.form() == Form.EXTRA_RTC;
        int length = extra ? 32 : 13;
        beginUpdate();
        if (joined) {
            putMandatoryAttributes();
            beginFamily(MP_REACH, safis().get(0), 6 + length);
            octets(4, 192, 0, 2, 1, 0);
        } else {
            beginFamily(MP_UNREACH, safis().get(0), length);
        }
        if (extra) {
            octets(248, 0, 1, SAFI_VPN).putInt(AS);
            putExtraTarget(target);
        } else {
            octets(96).putInt(AS).putInt(TARGET_PREFIX).putInt(target);
        }
        endUpdate();
        return written();
    }

    /** RFC 4724 section 3, and RFC 9494 3.1. */
    private void putRestartCapabilities(boolean restarted) {
        List<Integer> kept = pe.restart() == Restart.NOTHING ? List.of() : safis();
        octets(GRACEFUL_RESTART, 2 + 4 * kept.size())
                .putShort((short) ((restarted ? RESTARTED : 0) | pe.restart().seconds));
        kept.forEach(safi -> octets(0, 1, safi, FORWARDING_KEPT));
        if (pe.restart() == Restart.LONG_LIVED) {
            octets(71, 7 * kept.size());
            kept.forEach(safi -> octets(0, 1, safi).putInt(FORWARDING_KEPT << 24 | PeProfile.KEEP_SECONDS));
        }
    }

    private void putRoutes(VpnPath path, int from, int count, int labelField) {
        for (int index = from; index < from + count; index++) {
            if (pe.sendsPathIds()) {
                out.putInt(path.slot());
            }
            putRoute(path.vpn(), index, labelField);
        }
    }

    private void putExtraTarget(int number) {
        out.putLong(EXTRA_TARGET_PREFIX).putLong(0).putLong(number);
    }

    private int routeOctets() {
        return ROUTE_OCTETS + (pe.sendsPathIds() ? 4 : 0);
    }

    private ByteBuffer written() {
        ByteBuffer messages = ByteBuffer.allocate(out.position()).put(out.flip());
        out.clear();
        return messages.flip();
    }
}
