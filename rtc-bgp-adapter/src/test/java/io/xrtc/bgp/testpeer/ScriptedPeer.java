package io.xrtc.bgp.testpeer;

import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.Attributes.withExtendedLength;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.hex;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A BGP speaker that sends what a test tells it to, and keeps an Adj-RIB-In. A subclass carries its messages. */
public abstract class ScriptedPeer {
    /** The AS of the speaker under test. */
    public static final long AS = 65_000;

    private static final int MEMBERSHIPS_PER_UPDATE = 300;

    public final PeerCapabilities capabilities = new PeerCapabilities();
    public final long asn;
    public String address;

    /** In hex; at first, its address. */
    public String routerId;

    /** In seconds; 0 for none. */
    public int holdTime;

    /** The IPv4 address in its next hops, in hex. */
    public String nextHop = AfiSafi.IPV4.nextHop;

    /** Sends MP_REACH_NLRI last and with an extended length, as speakers older than RFC 7606 do. */
    public boolean mpReachLast;

    /** Each connection starts with a new one. */
    public PeerAdjRibIn adjRibIn = new PeerAdjRibIn(capabilities);

    private final String asPath;

    /** The AS_PATH attribute is that of its announcements. */
    protected ScriptedPeer(String address, long asn, String asPath) {
        this.address = address;
        this.asn = asn;
        this.asPath = asPath;
        this.routerId = hex(inetAddress().getAddress());
    }

    /** Sends any octets. */
    public abstract void send(String octets);

    public final InetAddress inetAddress() {
        return new InetSocketAddress(address, 0).getAddress();
    }

    public String openMessage() {
        return open(asn, holdTime, HexFormat.fromHexDigits(routerId), capabilities.encode(asn));
    }

    /**
     * Returns one UPDATE for NLRI of one family. It has these attributes, after those of MP_REACH_NLRI, ORIGIN, AS_PATH
     * and, inside the AS, LOCAL_PREF that are not among them.
     */
    public String announcement(List<Nlri> all, String... attributes) {
        AfiSafi family = all.get(0).family();
        String reach = reach(family, family.nextHopWith(nextHop), join(all, Nlri::octets));
        String defaults = Stream.of(mpReachLast ? "" : reach, origin(0), asPath, asn == AS ? localPref(100) : "")
                .filter(usual -> Stream.of(attributes).noneMatch(given -> given.regionMatches(2, usual, 2, 2)))
                .collect(Collectors.joining());
        return update(defaults + String.join("", attributes) + (mpReachLast ? withExtendedLength(reach) : ""));
    }

    public void announce(List<Nlri> all, String... attributes) {
        send(announcement(all, attributes));
    }

    public void announce(Nlri nlri, String... attributes) {
        announce(List.of(nlri), attributes);
    }

    /** Announces memberships, each in an UPDATE of its own. */
    public void ask(Nlri... memberships) {
        Stream.of(memberships).forEach(this::announce);
    }

    /** Announces memberships in the targets 65000:FIRST to 65000:LAST, many to an UPDATE. */
    public void askForTargets(int first, int last) {
        for (int start = first; start <= last; start += MEMBERSHIPS_PER_UPDATE) {
            announce(Nlri.members(start, Math.min(last + 1, start + MEMBERSHIPS_PER_UPDATE)));
        }
    }

    /** Withdraws NLRI of one family in one UPDATE. */
    public void withdraw(List<Nlri> all) {
        send(update(unreach(all.get(0).family(), join(all, Nlri::withdrawalOctets))));
    }

    public void withdraw(Nlri nlri) {
        withdraw(List.of(nlri));
    }

    /** RFC 4724 section 2. */
    public void endOfRib(AfiSafi family) {
        send(update(unreach(family, "")));
    }

    private static String join(List<Nlri> all, Function<Nlri, String> octets) {
        return all.stream().map(octets).collect(Collectors.joining());
    }
}
