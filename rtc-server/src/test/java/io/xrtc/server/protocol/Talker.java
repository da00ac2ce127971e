package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Attributes.asPath;
import static io.xrtc.server.protocol.Attributes.extended;
import static io.xrtc.server.protocol.Attributes.localPref;
import static io.xrtc.server.protocol.Attributes.origin;
import static io.xrtc.server.protocol.Attributes.reach;
import static io.xrtc.server.protocol.Attributes.target;
import static io.xrtc.server.protocol.Attributes.unreach;
import static io.xrtc.server.protocol.Octets.message;
import static io.xrtc.server.protocol.Octets.sized;
import static io.xrtc.server.protocol.Octets.update;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.xrtc.server.config.Addresses;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HexFormat;
import java.util.stream.IntStream;

/** A PE in AS 65000 that only talks, for tests that look at a reflector through its API. Target N is 65000:N. */
public final class Talker implements AutoCloseable {
    private static final int MEMBERSHIPS_PER_UPDATE = 300;
    private static final String PATH = origin(0) + asPath() + localPref(100);

    private final Socket socket;

    /** Without RTC it speaks VPNv4 alone, and so gets everything. */
    public Talker(InetSocketAddress reflector, String address, boolean speaksRtc) throws IOException {
        InetAddress own = Addresses.parse(address);
        socket = new Socket(reflector.getAddress(), reflector.getPort(), own, 0);
        var offer = new Offer();
        offer.families.removeIf(family -> family.isMembership() && !speaksRtc);
        send(offer.open(Lab.AS, HexFormat.of().formatHex(own.getAddress()), Af.VPNV6) + message(4, ""));
        if (speaksRtc) {
            send(update(unreach(Af.RTC, "")));
        }
    }

    /** Asks for the targets from the first to the last. */
    public Talker asks(int first, int last) throws IOException {
        for (int start = first; start <= last; start += MEMBERSHIPS_PER_UPDATE) {
            String nlri = IntStream.rangeClosed(start, Math.min(last, start + MEMBERSHIPS_PER_UPDATE - 1))
                    .mapToObj(number -> Nlri.member(target(number)).octets())
                    .collect(joining());
            send(update(reach(Af.RTC, Af.RTC.nextHop, nlri) + PATH));
        }
        return this;
    }

    public void leaves(int target) throws IOException {
        send(update(unreach(Af.RTC, Nlri.member(target(target)).octets())));
    }

    /** Announces 65000:1:10.0.0.HOST/32. */
    public Talker announces(int host, int target) throws IOException {
        send(update(reach(Af.VPNV4, Af.VPNV4.nextHop, Nlri.vpnv4(host).octets()) + PATH + extended(target(target))));
        return this;
    }

    /** Announces 65000:1:10.0.0.HOST/32 with our AS in its path. */
    public Talker loops(int host) throws IOException {
        send(update(
                reach(Af.VPNV4, Af.VPNV4.nextHop, Nlri.vpnv4(host).octets()) + origin(0) + Attributes.through(Lab.AS)));
        return this;
    }

    /** Sends a Cease with a shutdown communication (RFC 9003). */
    public void shutsDown(String words) throws IOException {
        send(message(3, "0602" + sized(HexFormat.of().formatHex(words.getBytes(UTF_8)))));
    }

    private void send(String hex) throws IOException {
        socket.getOutputStream().write(HexFormat.of().parseHex(hex));
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
