package io.xrtc.bgp.contract;

import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.core.Form.EXTRA_RTC;
import static io.xrtc.core.Form.RTC;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.core.Form;
import io.xrtc.core.community.Community;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * What a host must do on the wire, however it is built. Extend this, and {@link #start} your speaker as a route
 * reflector in AS 65000 whose clients connect from 127.0.1.1 to 127.0.1.9, with those addresses as their router IDs. It
 * offers them VPNv4, RTC and Extra RTC, on the default code points.
 */
public abstract class RtcContract {
    /** What a host may do without. */
    public enum Feature {
        /** Memberships of any legal length, beside /0 and /96. */
        RANGES,
        /** Extra RTC and XXCs. */
        EXTRA_RTC,
        /** Memberships that differ only in their origin AS are distinct. */
        ORIGINS,
        /** End-of-RIB, for memberships and for routes. */
        END_OF_RIB,
        /** A changed filter sends only the routes that it moves. */
        FEWEST_UPDATES
    }

    /** Routes from this number up show how far the host has come, and are no part of any test. */
    private static final int FIRST_MARK = 60_000;

    private final List<ScriptedPe> pes = new ArrayList<>();
    private final Map<ScriptedPe, Set<Integer>> expected = new HashMap<>();
    private InetSocketAddress host;
    private ScriptedPe source;
    private int nextMark = FIRST_MARK;

    /** For JUnit. */
    protected RtcContract() {}

    /** Starts a host with empty tables, before each test, and returns where it listens. */
    protected abstract InetSocketAddress start() throws Exception;

    /** Stops it, after each test. */
    protected abstract void stop() throws Exception;

    /** Returns what the host cannot do. Tests of that are skipped. */
    protected Set<Feature> lacks() {
        return Set.of();
    }

    /** Returns the PE at 127.0.1.1, which announces the routes. */
    protected final ScriptedPe source() {
        return source;
    }

    /** Connects a PE that offers these forms, from the next address: 127.0.1.2 at first. */
    protected final ScriptedPe connect(Form... forms) {
        var pe = new ScriptedPe(host, pes.size() + 1, forms);
        pes.add(pe);
        return pe;
    }

    /**
     * Checks that the PE comes to have exactly these routes. Since the last check, it must not have been sent any other
     * for a moment, nor have lost for a moment one that it keeps.
     */
    protected final void expect(ScriptedPe pe, int... routes) {
        Set<Integer> before = expected.getOrDefault(pe, Set.of());
        Set<Integer> after = new TreeSet<>(IntStream.of(routes).boxed().toList());
        catchUp(pe);
        pe.peer.readUntil("routes " + after, () -> after.equals(Set.copyOf(withoutMarks(pe.routes()))));
        for (int route : withoutMarks(pe.announced())) {
            assertTrue(before.contains(route) || after.contains(route), "route " + route + " leaked to " + pe);
        }
        for (int route : pe.withdrawn()) {
            assertFalse(before.contains(route) && after.contains(route), "route " + route + " flapped at " + pe);
        }
        pe.peer.adjRibIn.news.clear();
        expected.put(pe, after);
    }

    @BeforeEach
    final void startHost() throws Exception {
        host = start();
        source = lacks().contains(Feature.EXTRA_RTC) ? connect(RTC) : connect(RTC, EXTRA_RTC);
        source.announce(1, "target:65000:1");
        source.announce(2, "target:65000:2");
        source.announce(3, "target:65000:1", "target:65001:3");
    }

    @AfterEach
    final void stopHost() throws Exception {
        pes.forEach(ScriptedPe::close);
        stop();
    }

    @Test
    final void aPeWithoutRtcGetsEverything() {
        source.announce(4);
        expect(connect(), 1, 2, 3, 4);
    }

    @Test
    final void aPeThatAsksForNothingGetsNothing() {
        expect(connect(RTC));
    }

    @Test
    final void eachPeGetsTheRoutesOfItsTargets() {
        ScriptedPe first = asking("target:65000:1");
        ScriptedPe second = asking("target:65000:2", "target:65001:3");
        expect(first, 1, 3);
        expect(second, 2, 3);
    }

    @Test
    final void laterRoutesMeetTheSameFilter() {
        ScriptedPe pe = asking("target:192.0.2.1:7", "target:4200000000:7");
        expect(pe);
        source.announce(4, "target:192.0.2.1:7");
        source.announce(5, "target:192.0.2.2:7");
        source.announce(6, "target:4200000000:7");
        expect(pe, 4, 6);
        source.withdraw(4);
        expect(pe, 6);
    }

    @Test
    final void aRouteStaysUntilItsLastTargetIsWithdrawn() {
        ScriptedPe pe = asking("target:65000:1", "target:65001:3");
        expect(pe, 1, 3);
        pe.stopAsking("target:65000:1");
        expect(pe, 3);
        pe.stopAsking("target:65001:3");
        expect(pe);
    }

    @Test
    final void announcingAMembershipTwiceIsOneEntry() {
        ScriptedPe pe = asking("target:65000:2", "target:65000:2");
        expect(pe, 2);
        pe.stopAsking("target:65000:2");
        expect(pe);
    }

    @Test
    final void aRouteThatChangesItsTargetMovesToTheOtherPe() {
        ScriptedPe first = asking("target:65000:1");
        ScriptedPe second = asking("target:65000:2");
        expect(first, 1, 3);
        expect(second, 2);
        source.announce(1, "target:65000:2");
        expect(first, 3);
        expect(second, 1, 2);
    }

    @Test
    final void aRouteThatWasWithdrawnWhileHeldBackIsNeverSent() {
        ScriptedPe pe = connect(RTC);
        expect(pe);
        source.withdraw(1);
        expect(pe);
        pe.ask("target:65000:1");
        expect(pe, 3);
    }

    @Test
    final void theDefaultMembershipDrawsEvenRoutesWithoutATarget() {
        source.announce(4);
        ScriptedPe pe = asking("target:65000:2", "rtc default");
        expect(pe, 1, 2, 3, 4);
        pe.stopAsking("rtc default");
        expect(pe, 2);
    }

    @Test
    final void aRouteOriginIsNoTarget() {
        source.announce(4, "origin:65000:2");
        expect(asking("target:65000:2"), 2);
    }

    @Test
    final void aLargeVpnComesAndGoesWhole() {
        List<Integer> many = IntStream.range(100, 1100).boxed().toList();
        source.announce(many, "target:65000:9");
        ScriptedPe pe = connect(RTC);
        expect(pe);
        pe.ask("target:65000:9");
        expect(pe, IntStream.range(100, 1100).toArray());
        pe.stopAsking("target:65000:9");
        expect(pe);
    }

    @Test
    final void theRoutesOfAPeThatLeftAreWithdrawn() {
        ScriptedPe pe = asking("target:65000:9");
        ScriptedPe leaver = connect(RTC);
        leaver.announce(4, "target:65000:9");
        expect(pe, 4);
        leaver.close();
        expect(pe);
    }

    @Test
    final void aRouteRefreshSendsWhatTheFilterLetsThrough() {
        ScriptedPe pe = asking("target:65000:2");
        expect(pe, 2);
        pe.peer.send(routeRefresh(AfiSafi.VPNV4, 0));
        pe.peer.readUntil("route 2 again", () -> pe.announced().contains(2));
        expect(pe, 2);
    }

    @Test
    final void aChangedFilterSendsOnlyWhatItMoves() {
        needs(Feature.FEWEST_UPDATES);
        ScriptedPe pe = asking("target:65000:1", "target:65001:3");
        expect(pe, 1, 3);
        pe.stopAsking("target:65001:3");
        pe.ask("target:65000:2");
        source.announce(4, "target:65000:4");
        source.withdraw(4);
        pe.peer.readUntil("route 2", () -> pe.routes().contains(2));
        catchUp(pe);
        assertEquals(List.of(2), withoutMarks(pe.announced()), "announced");
        assertEquals(List.of(), pe.withdrawn(), "withdrawn");
    }

    @Test
    final void aTargetStaysUntilBothItsOriginsWithdrawIt() {
        needs(Feature.ORIGINS);
        ScriptedPe pe = asking("origin 65001 target:65000:2", "origin 65002 target:65000:2");
        expect(pe, 2);
        pe.stopAsking("origin 65001 target:65000:2");
        expect(pe, 2);
        pe.stopAsking("origin 65002 target:65000:2");
        expect(pe);
    }

    @Test
    final void aRangeEndsAtAnyBitAndWhatFollowsIsIgnored() {
        needs(Feature.RANGES);
        source.announce(4, "target:65000:3");
        source.announce(5, "target:65000:4");
        ScriptedPe pe = connect(RTC);
        // 95 bits of origin 65000, target:65000:3, with the 96th left set.
        pe.ask(RTC, "5f" + "0000fde8" + "0002fde800000003");
        expect(pe, 2, 4);
    }

    @Test
    final void anOriginAloneDrawsEveryRouteThatHasATarget() {
        needs(Feature.RANGES);
        source.announce(4);
        expect(asking("origin 64999 *"), 1, 2, 3);
    }

    @Test
    final void anIllegalLengthEndsThatSessionAlone() {
        needs(Feature.RANGES);
        ScriptedPe good = asking("target:65000:2");
        ScriptedPe bad = connect(RTC);
        bad.ask(RTC, "10" + "0000");
        assertEquals("03", bad.peer.awaitNotification().substring(0, 2), "UPDATE Message Error");
        expect(good, 2);
    }

    @Test
    final void theEndOfTheRoutesWaitsForTheEndOfTheMemberships() {
        needs(Feature.END_OF_RIB);
        ScriptedPe pe = asking("target:65000:2");
        pe.peer.awaitEndOfRib(AfiSafi.RTC);
        expect(pe, 2);
        assertFalse(pe.peer.adjRibIn.complete.contains(AfiSafi.VPNV4), "VPNv4 ended before the PE's memberships did");
        pe.ask("target:65000:1");
        pe.withdraw(AfiSafi.RTC, "");
        pe.peer.awaitEndOfRib(AfiSafi.VPNV4);
        assertEquals(List.of(1, 2, 3), withoutMarks(pe.routes()), "the routes at End-of-RIB");
    }

    @Test
    final void extraRtcMatchesFamilyOriginAndXxc() {
        needs(Feature.EXTRA_RTC);
        source.announce(4, "xtarget:as:65000:4");
        source.announce(5, "xtarget:as:65001:5");
        ScriptedPe pe = connect(EXTRA_RTC);
        pe.ask("vpnv6 origin 65000 xtarget:as:65001:5");
        pe.ask("vpnv4 origin 64999 xtarget:as:65001:5");
        pe.ask("vpnv4 origin 65000 xtarget:as:65000:*");
        expect(pe, 4);
        assertEquals(
                hex(Community.parse("xtarget:as:65000:4").toBytes()),
                pe.peer.adjRibIn.path(ScriptedPe.route(4)).value(255));
        pe.stopAsking("vpnv4 origin 65000 xtarget:as:65000:*");
        expect(pe);
    }

    @Test
    final void aPeGetsTheUnionOfBothForms() {
        needs(Feature.EXTRA_RTC);
        source.announce(4, "xtarget:as:65000:4");
        source.announce(5, "target:65000:2", "xtarget:as:65000:4");
        ScriptedPe pe = connect(RTC, EXTRA_RTC);
        pe.ask("target:65000:2");
        pe.ask("vpnv4 origin 65000 xtarget:as:65000:4");
        expect(pe, 2, 4, 5);
        pe.stopAsking("target:65000:2");
        expect(pe, 4, 5);
    }

    private ScriptedPe asking(String... memberships) {
        ScriptedPe pe = connect(RTC);
        List.of(memberships).forEach(pe::ask);
        return pe;
    }

    private void needs(Feature feature) {
        assumeFalse(lacks().contains(feature), "the host lacks " + feature);
    }

    /** A fresh route that answers a fresh membership shows that the host has read all that both PEs sent before. */
    private void catchUp(ScriptedPe pe) {
        int mark = nextMark++;
        boolean extra = pe.forms.equals(List.of(EXTRA_RTC));
        String target = (extra ? "xtarget:as:64512:" : "target:64512:") + mark;
        source.announce(mark, target);
        if (!pe.forms.isEmpty()) {
            pe.ask(extra ? "vpnv4 origin 65000 " + target : target);
        }
        pe.peer.readUntil("a route with " + target, () -> pe.routes().contains(mark));
    }

    private static List<Integer> withoutMarks(Collection<Integer> routes) {
        return routes.stream().filter(route -> route < FIRST_MARK).toList();
    }
}
