package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.bgp.testpeer.ScriptedPeer;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * A scripted peer in a {@link Lab}. Each query first waits until no message is in flight, so an empty answer proves that
 * nothing was sent.
 */
final class LabPeer extends ScriptedPeer {
    /** Further lines of its {@code [[neighbor]]} table. */
    String settings;

    boolean startsLate;

    /** The address range in that table, or null for its own address. */
    String range;

    /** The line of that table that says whether the reflector dials it. */
    String dialing = "passive = true";

    private final Lab lab;

    LabPeer(Lab lab, int number, long asn, String path, String settings) {
        super("127.0.1." + number, asn, path);
        this.lab = lab;
        this.settings = settings;
        this.routerId = "0a0000" + u8(number);
    }

    /** Sets its families, which by default are VPNv4 and RTC. */
    LabPeer speaks(AfiSafi... families) {
        capabilities.families = EnumSet.copyOf(List.of(families));
        return this;
    }

    LabPeer offers(Consumer<PeerCapabilities> change) {
        change.accept(capabilities);
        return this;
    }

    /** Leaves it to the test to connect it. */
    LabPeer late() {
        startsLate = true;
        return this;
    }

    /** Brings a session up, and sends no UPDATE. */
    void connect() {
        adjRibIn = new PeerAdjRibIn(capabilities);
        lab.connect(this);
    }

    /** Connects, announces these memberships, and sends the End-of-RIB of each form. */
    void join(Nlri... memberships) {
        connect();
        ask(memberships);
        capabilities.families.stream().filter(AfiSafi::isMembership).forEach(this::endOfRib);
    }

    /** Closes the connection without a NOTIFICATION. */
    void vanish() {
        lab.settle();
        lab.disconnect(this);
    }

    @Override
    public void send(String message) {
        lab.send(this, bytes(message));
    }

    /** Returns each announcement, withdrawal and marker since the last call of this or {@link #updates}, in order. */
    List<String> news() {
        return takeAll(adjRibIn.news);
    }

    /** Returns the same as whole UPDATE messages. */
    List<String> updates() {
        return takeAll(adjRibIn.updates);
    }

    /** Returns the routes that it holds. */
    List<Nlri> routes() {
        lab.settle();
        return adjRibIn.held(family -> !family.isMembership());
    }

    /** Returns the memberships that it holds. */
    List<Nlri> memberships() {
        lab.settle();
        return adjRibIn.held(AfiSafi::isMembership);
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
        return adjRibIn.notification;
    }

    private PeerAdjRibIn.Path pathOf(Nlri nlri) {
        lab.settle();
        assertThat(adjRibIn.table).as("what %s holds", address).containsKey(nlri.withdrawn());
        return adjRibIn.path(nlri);
    }

    private List<String> takeAll(List<String> from) {
        lab.settle();
        List<String> taken = List.copyOf(from);
        adjRibIn.news.clear();
        adjRibIn.updates.clear();
        return taken;
    }
}
