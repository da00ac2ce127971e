package io.xrtc.server.protocol;

import static io.xrtc.server.protocol.Attributes.localPref;
import static io.xrtc.server.protocol.Attributes.origin;
import static io.xrtc.server.protocol.Attributes.reach;
import static io.xrtc.server.protocol.Attributes.unreach;
import static io.xrtc.server.protocol.Octets.u8;
import static io.xrtc.server.protocol.Octets.update;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A scripted neighbor. Whatever asks what it was sent first lets the network come to rest, so "nothing" means nothing. */
final class Pe {
    final Offer offer = new Offer();
    final long asn;
    String settings;
    String address;
    String routerId;
    Inbox inbox = new Inbox(offer);
    boolean startsLate;

    /** What its neighbor table has for an address, if not its own. */
    String range;

    /** The line of that table that says whether the reflector dials it. */
    String dialing = "passive = true";

    private final Lab lab;
    private final String path;

    Pe(Lab lab, int number, long asn, String path, String settings) {
        this.lab = lab;
        this.asn = asn;
        this.path = path;
        this.settings = settings;
        this.address = "127.0.1." + number;
        this.routerId = "0a0000" + u8(number);
    }

    /** Sets its families, which by default are VPNv4 and RTC. */
    Pe speaks(Af... families) {
        offer.families = EnumSet.copyOf(List.of(families));
        return this;
    }

    Pe offers(Consumer<Offer> change) {
        change.accept(offer);
        return this;
    }

    /** Leaves it to the test to connect it. */
    Pe late() {
        startsLate = true;
        return this;
    }

    InetAddress inetAddress() {
        return NetUtil.createInetAddressFromIpAddressString(address);
    }

    /** Brings a session up, and says nothing in it. */
    void connect() {
        inbox = new Inbox(offer);
        lab.connect(this);
    }

    /** Connects, announces these memberships, and sends the End-of-RIB of each form. */
    void join(Nlri... memberships) {
        connect();
        ask(memberships);
        offer.families.stream().filter(Af::isMembership).forEach(this::endOfRib);
    }

    /** Closes the connection without a NOTIFICATION. */
    void vanish() {
        lab.settle();
        lab.disconnect(this);
    }

    void send(String message) {
        lab.send(this, HexFormat.of().parseHex(message));
    }

    void ask(Nlri... memberships) {
        Stream.of(memberships).forEach(this::announce);
    }

    /** Sends these attributes, and of ORIGIN, AS_PATH, LOCAL_PREF and MP_REACH_NLRI those that are not among them. */
    void announce(Nlri nlri, String... attributes) {
        var all = new StringBuilder();
        List<String> usual =
                new ArrayList<>(List.of(reach(nlri.family(), nlri.family().nextHop, nlri.octets()), origin(0), path));
        if (asn == Lab.AS) {
            usual.add(localPref(100));
        }
        for (String attribute : usual) {
            if (Stream.of(attributes).noneMatch(given -> given.regionMatches(2, attribute, 2, 2))) {
                all.append(attribute);
            }
        }
        send(update(all + String.join("", attributes)));
    }

    void withdraw(Nlri nlri) {
        send(update(unreach(nlri.family(), nlri.withdrawalOctets())));
    }

    void endOfRib(Af family) {
        send(update(unreach(family, "")));
    }

    /** Returns each announcement, withdrawal and marker since the last call of this or {@link #updates}, in order. */
    List<String> news() {
        return takeAll(inbox.news);
    }

    /** Returns the same as whole UPDATE messages. */
    List<String> updates() {
        return takeAll(inbox.updates);
    }

    /** Returns the routes that it holds. */
    List<Nlri> routes() {
        return held().filter(nlri -> !nlri.family().isMembership()).toList();
    }

    /** Returns the memberships that it holds. */
    List<Nlri> told() {
        return held().filter(nlri -> nlri.family().isMembership()).toList();
    }

    /** Returns the attributes of something that it holds, in the order of their types. */
    List<String> attributesOf(Nlri nlri) {
        return List.copyOf(pathOf(nlri).attributes().values());
    }

    /** Returns one of them, or null. */
    String attributeOf(Nlri nlri, int type) {
        return pathOf(nlri).attributes().get(type);
    }

    String nextHopOf(Nlri nlri) {
        return pathOf(nlri).nextHop();
    }

    /** Returns the code, subcode and data of the NOTIFICATION that it was sent, or null. */
    String notification() {
        lab.settle();
        return inbox.notification;
    }

    private Inbox.Path pathOf(Nlri nlri) {
        lab.settle();
        assertThat(inbox.table).as("what %s holds", address).containsKey(nlri.withdrawn());
        return inbox.table.get(nlri.withdrawn());
    }

    private Stream<Nlri> held() {
        lab.settle();
        return inbox.table.values().stream().map(Inbox.Path::nlri);
    }

    private List<String> takeAll(List<String> from) {
        lab.settle();
        List<String> taken = List.copyOf(from);
        inbox.news.clear();
        inbox.updates.clear();
        return taken;
    }
}
