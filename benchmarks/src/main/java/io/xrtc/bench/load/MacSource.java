package io.xrtc.bench.load;

import static io.xrtc.bench.load.VpnTable.AS;
import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * A PE that speaks EVPN alone, and announces MAC/IP routes (RFC 7432 7.2). Route {@code n} has the {@code n}th MAC from
 * 02:00:00:00:00:00 and the {@code n}th address from 128.0.0.0, and the RD, target and label of VPN {@code n / 100}.
 */
public record MacSource(int routes) implements PeBehavior {
    private static final int AFI_L2VPN = 25;
    private static final int SAFI_EVPN = 70;
    private static final int ROUTE_VALUE_OCTETS = 37;
    private static final long FIRST_MAC = 0x02L << 40;
    private static final int FIRST_ADDRESS = 128 << 24;

    public static String mac(int route) {
        byte[] octets = ByteBuffer.allocate(8).putLong(FIRST_MAC + route).array();
        return HexFormat.ofDelimiter(":").formatHex(octets, 2, 8);
    }

    @Override
    public ByteBuffer open(int routerId, int holdSeconds) {
        return new Writer(ByteBuffer.allocate(MessageWriter.LONGEST)).open(routerId, holdSeconds);
    }

    @Override
    public void established(PeSession session) {
        session.stream(new UpdateStream(routes / ROUTES_PER_VPN, (out, vpn) -> new Writer(out).putVpn(vpn)));
    }

    /** An End-of-RIB is the only UPDATE that is shorter than a route. */
    @Override
    public void receiveUpdate(ByteBuffer in, int body, int end) {
        if (end - body >= ROUTE_VALUE_OCTETS) {
            throw new RunFailed("got a route, though it is the only PE of its family");
        }
    }

    private static final class Writer extends MessageWriter {
        Writer(ByteBuffer out) {
            super(out);
        }

        ByteBuffer open(int routerId, int holdSeconds) {
            begin(OPEN);
            octets(4).putShort((short) AS).putShort((short) holdSeconds).putInt(routerId);
            octets(14, 2, 12, 65, 4).putInt(AS); // RFC 6793
            octets(1, 4, 0, AFI_L2VPN, 0, SAFI_EVPN);
            end();
            return out.flip();
        }

        void putVpn(int vpn) {
            beginUpdate();
            putMandatoryAttributes();
            octets(0x90, MP_REACH).putShort((short) (9 + ROUTES_PER_VPN * (2 + ROUTE_VALUE_OCTETS)));
            octets(0, AFI_L2VPN, SAFI_EVPN, 4).putInt(VpnTable.NEXT_HOP).put((byte) 0);
            for (int route = vpn * ROUTES_PER_VPN; route < (vpn + 1) * ROUTES_PER_VPN; route++) {
                octets(2, ROUTE_VALUE_OCTETS).putLong(VpnTable.distinguisher(vpn));
                out.putLong(0).putShort((short) 0).putInt(0); // No ESI, and Ethernet tag 0.
                long mac = FIRST_MAC + route;
                octets(48).putShort((short) (mac >> 32)).putInt((int) mac);
                octets(32).putInt(FIRST_ADDRESS + route);
                octets(labelField(vpn) >> 16).putShort((short) labelField(vpn));
            }
            attribute(0xC0, EXTENDED_COMMUNITIES, 8).putLong(VpnTable.target(vpn));
            endUpdate();
        }
    }
}
