package io.xrtc.bgp.contract;

import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.Attributes.withExtendedLength;
import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.bgp.testpeer.TcpPeer;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A PE in AS 65000 that says what a test tells it to, on a real BGP session. Route {@code n} is 65000:1:10.0.n.0/24. For
 * one thread; a wait that is not met in time throws {@link AssertionError}.
 */
public final class ScriptedPe implements AutoCloseable {
    private static final int ROUTES_PER_UPDATE = 200;

    /** Graceful restart with no time and no family, which only says that End-of-RIB is sent (RFC 4724 section 3). */
    private static final String END_OF_RIB_CAPABILITY = "40020000";

    final TcpPeer peer;
    final List<Form> forms;

    ScriptedPe(InetSocketAddress host, int number, Form... forms) {
        this.forms = List.of(forms);
        peer = new TcpPeer("127.0.1." + number, 65000, host);
        peer.timeout = Duration.ofSeconds(20);
        peer.holdTime = 240;
        PeerCapabilities capabilities = peer.capabilities.minimal();
        this.forms.forEach(form -> capabilities.families.add(family(form)));
        capabilities.routeRefresh = true;
        capabilities.xxc = this.forms.contains(Form.EXTRA_RTC);
        capabilities.raw = END_OF_RIB_CAPABILITY;

        peer.connect().send(peer.openMessage());
        // How a host orders and flags attributes is no part of the contract.
        peer.adjRibIn.checksSyntax = false;
        peer.readUntil(
                "the host's OPEN and KEEPALIVE",
                () -> peer.received.stream().anyMatch(message -> hex(message).equals(KEEPALIVE)));
        peer.send(KEEPALIVE);
    }

    /** Announces a membership, such as {@code target:65000:*}. Its origin is 65000 unless it names one. */
    public void ask(String membership) {
        Membership parsed = Membership.parse(membership, 65000);
        ask(parsed.form(), nlri(parsed));
    }

    /** Withdraws a membership. */
    public void stopAsking(String membership) {
        Membership parsed = Membership.parse(membership, 65000);
        withdraw(family(parsed.form()), nlri(parsed));
    }

    /** Announces a route with these communities. */
    public void announce(int route, String... communities) {
        announce(List.of(route), communities);
    }

    /** Withdraws a route. */
    public void withdraw(int route) {
        withdraw(AfiSafi.VPNV4, route(route).octets());
    }

    /** Drops the connection. */
    @Override
    public void close() {
        peer.close();
    }

    @Override
    public String toString() {
        return "the PE at " + peer.address;
    }

    static Nlri route(int number) {
        return Nlri.vpnv4Subnet(number);
    }

    void ask(Form form, String nlri) {
        announce(family(form), nlri, asPath(), Communities.NONE);
    }

    void announceWithPath(int route, String asPath, String... communities) {
        announce(AfiSafi.VPNV4, route(route).octets(), asPath, Communities.parse(communities));
    }

    void announce(List<Integer> routes, String... communities) {
        for (int i = 0; i < routes.size(); i += ROUTES_PER_UPDATE) {
            String nlri = routes.subList(i, Math.min(routes.size(), i + ROUTES_PER_UPDATE)).stream()
                    .map(number -> route(number).octets())
                    .collect(Collectors.joining());
            announce(AfiSafi.VPNV4, nlri, asPath(), Communities.parse(communities));
        }
    }

    /** With no NLRI, this is End-of-RIB. */
    void withdraw(AfiSafi family, String nlri) {
        peer.send(update(withExtendedLength(unreach(family, nlri))));
    }

    /** Returns the numbers of the routes that it holds, in order. */
    List<Integer> routes() {
        return peer.adjRibIn.held(AfiSafi.VPNV4).stream()
                .map(nlri -> number(nlri.octets()))
                .sorted()
                .toList();
    }

    /** Returns the value of an attribute of a route that it holds, or null. */
    String valueOf(int route, int type) {
        return peer.adjRibIn.path(route(route)).value(type);
    }

    /** Returns the routes that were announced to it since its news were last cleared. */
    List<Integer> announced() {
        return news("+VPNV4 ");
    }

    /** Returns those that were withdrawn. */
    List<Integer> withdrawn() {
        return news("-VPNV4 ");
    }

    private List<Integer> news(String start) {
        return peer.adjRibIn.news.stream()
                .filter(each -> each.startsWith(start))
                .map(each -> number(each.substring(start.length())))
                .toList();
    }

    private void announce(AfiSafi family, String nlri, String asPath, Communities communities) {
        peer.send(update(withExtendedLength(reach(family, family.nextHopWith(peer.routerId), nlri))
                + origin(0)
                + asPath
                + localPref(100)
                + list(16, communities.extended())
                + list(25, communities.ipv6())
                + list(255, communities.extra())));
    }

    private static String list(int type, List<? extends Community> communities) {
        String value = communities.stream().map(each -> hex(each.toBytes())).collect(Collectors.joining());
        return value.isEmpty() ? "" : withExtendedLength(attribute(0xC0, type, value));
    }

    private static int number(String nlri) {
        assertTrue(nlri.startsWith("70"), () -> "the host sent the VPNv4 route " + nlri + ", which nobody announced");
        return HexFormat.fromHexDigits(nlri, nlri.length() - 4, nlri.length());
    }

    private static AfiSafi family(Form form) {
        return form == Form.RTC ? AfiSafi.RTC : AfiSafi.EXTRA_RTC;
    }

    private static String nlri(Membership membership) {
        return u8(membership.length()) + hex(membership.nlri().toBytes());
    }
}
