package io.xrtc.bgp.contract;

import static io.xrtc.bgp.testpeer.Attributes.AS_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.segment;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.MessageBuilder.routeRefresh;
import static io.xrtc.core.Form.RTC;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.xrtc.bgp.contract.RtcContract.Feature;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cases of RFC 4684. A host's test extends {@link RtcContract}. */
public abstract class RtcCases extends ContractFixture {
    RtcCases() {}

    @Test
    final void aPeWithoutRtcGetsEverything() {
        source().announce(4);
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
        source().announce(4, "target:192.0.2.1:7");
        source().announce(5, "target:192.0.2.2:7");
        source().announce(6, "target:4200000000:7");
        expect(pe, 4, 6);
        source().withdraw(4);
        expect(pe, 6);
    }

    @Test
    final void aFurtherRouteOfAVpnIsSentToo() {
        ScriptedPe pe = asking("target:65000:2");
        expect(pe, 2);
        source().announce(4, "target:65000:2");
        expect(pe, 2, 4);
        source().withdraw(2);
        expect(pe, 4);
    }

    @Test
    final void aRouteThatChangesAnotherAttributeIsSentAgain() {
        ScriptedPe pe = asking("target:65000:2");
        expect(pe, 2);
        source().announceWithPath(2, through(65010), "target:65000:2");
        pe.peer.readUntil("route 2 again", () -> pe.announced().contains(2));
        expect(pe, 2);
        assertEquals(segment(AS_SEQUENCE, 65010), pe.valueOf(2, 2), "the AS_PATH of route 2");
    }

    @Test
    final void onePeLeavingAVpnLeavesTheOtherInIt() {
        ScriptedPe leaver = asking("target:65000:2");
        ScriptedPe stayer = asking("target:65000:2");
        expect(leaver, 2);
        expect(stayer, 2);
        leaver.stopAsking("target:65000:2");
        expect(leaver);
        expect(stayer, 2);
    }

    @Test
    final void withdrawingAMembershipThatWasNeverAnnouncedChangesNothing() {
        ScriptedPe pe = asking("target:65000:1");
        pe.stopAsking("target:65001:3");
        expect(pe, 1, 3);
        pe.ask("target:65001:3");
        pe.stopAsking("target:65000:1");
        expect(pe, 3);
    }

    @Test
    final void aNewSessionStartsWithoutTheMembershipsOfTheLast() {
        ScriptedPe pe = asking("target:65000:1");
        expect(pe, 1, 3);
        ScriptedPe again = reconnect(pe);
        again.ask("target:65000:2");
        expect(again, 2);
    }

    @Test
    final void theHostAsksItsClientsForWhatTheOthersImport() {
        asking("target:65000:7");
        source().peer
                .readUntil(
                        "the default membership or target:65000:7, without which a PE sends no route",
                        () -> source().peer.holds(Nlri.RTC_DEFAULT)
                                || source().peer.holds(Nlri.member("0002fde800000007")));
    }

    @Test
    final void theOriginOfARouteTakesNoPartInRtc() {
        source().announceWithPath(4, through(65010), "target:65000:2");
        expect(asking("origin 65020 target:65000:2"), 2, 4);
    }

    @Test
    final void theSameNumbersInAnotherTypeAreAnotherTarget() {
        source().announce(4, "target:65000L:2");
        expect(asking("target:65000:2"), 2);
        expect(asking("target:65000L:2"), 4);
    }

    @Test
    final void esImportAndTransportClassAreTargets() {
        needs(Feature.ALL_TARGET_TYPES);
        source().announce(4, "target:es-import:00:11:22:33:44:55");
        source().announce(5, "target:transport:0:100");
        source().announce(6, "target:transport:0:101");
        expect(asking("target:es-import:00:11:22:33:44:55", "target:transport:0:100"), 4, 5);
    }

    @Test
    final void aRouteWhoseOnlyTargetHasTwentyOctetsGoesToEveryPe() {
        needs(Feature.ALL_TARGET_TYPES);
        source().announce(4, "target:[2001:db8::1]:7");
        source().announce(5, "target:[2001:db8::1]:7", "target:65000:5");
        expect(asking("target:65000:2"), 2, 4);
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
        source().announce(1, "target:65000:2");
        expect(first, 3);
        expect(second, 1, 2);
    }

    @Test
    final void aRouteThatWasWithdrawnWhileHeldBackIsNeverSent() {
        ScriptedPe pe = connect(RTC);
        expect(pe);
        source().withdraw(1);
        expect(pe);
        pe.ask("target:65000:1");
        expect(pe, 3);
    }

    @Test
    final void theDefaultMembershipDrawsEvenRoutesWithoutATarget() {
        source().announce(4);
        ScriptedPe pe = asking("target:65000:2", "rtc default");
        expect(pe, 1, 2, 3, 4);
        pe.stopAsking("rtc default");
        expect(pe, 2);
    }

    @Test
    final void aRouteOriginIsNoTarget() {
        source().announce(4, "origin:65000:2");
        expect(asking("target:65000:2"), 2);
    }

    @Test
    final void aLargeVpnComesAndGoesWhole() {
        List<Integer> many = IntStream.range(100, 1100).boxed().toList();
        source().announce(many, "target:65000:9");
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
        source().announce(4, "target:65000:4");
        source().withdraw(4);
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
        source().announce(4, "target:65000:3");
        source().announce(5, "target:65000:4");
        ScriptedPe pe = connect(RTC);
        // 95 bits of origin 65000, target:65000:3, with the 96th left set.
        pe.ask(RTC, "5f" + "0000fde8" + "0002fde800000003");
        expect(pe, 2, 4);
    }

    @Test
    final void anOriginAloneDrawsEveryRouteThatHasATarget() {
        needs(Feature.RANGES);
        source().announce(4);
        expect(asking("origin 64999 *"), 1, 2, 3);
    }

    @Test
    final void whatOnlyNamesAVpnIsNoTargetEvenForARange() {
        needs(Feature.RANGES);
        source().announce(4, "derived:65000:1", "evi-rt:65000:1", "origin:65000:1");
        expect(asking("origin 65000 *"), 1, 2, 3);
    }

    @Test
    final void aTargetOutlivesTheRangeAroundIt() {
        needs(Feature.RANGES);
        ScriptedPe pe = asking("target:65000:*", "target:65000:2");
        expect(pe, 1, 2, 3);
        pe.stopAsking("target:65000:*");
        expect(pe, 2);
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
}
