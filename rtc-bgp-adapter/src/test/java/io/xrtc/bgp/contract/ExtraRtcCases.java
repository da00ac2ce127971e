package io.xrtc.bgp.contract;

import static io.xrtc.bgp.testpeer.Attributes.AS_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.AS_SET;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.segment;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.core.Form.EXTRA_RTC;
import static io.xrtc.core.Form.RTC;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.xrtc.bgp.contract.RtcContract.Feature;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.core.community.Community;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The cases of Extra RTC, and of both forms together. A host's test extends {@link RtcContract}. */
public abstract class ExtraRtcCases extends RtcCases {
    ExtraRtcCases() {}

    @Test
    final void extraRtcMatchesFamilyOriginAndXxc() {
        needs(Feature.EXTRA_RTC);
        source().announce(4, "xtarget:as:65000:4");
        source().announce(5, "xtarget:as:65001:5");
        ScriptedPe pe = connect(EXTRA_RTC);
        pe.ask("vpnv6 origin 65000 xtarget:as:65001:5");
        pe.ask("vpnv4 origin 64999 xtarget:as:65001:5");
        pe.ask("vpnv4 origin 65000 xtarget:as:65000:*");
        expect(pe, 4);
        assertEquals(hex(Community.parse("xtarget:as:65000:4").toBytes()), pe.valueOf(4, 255));
        pe.stopAsking("vpnv4 origin 65000 xtarget:as:65000:*");
        expect(pe);
    }

    @Test
    final void aPeGetsTheUnionOfBothForms() {
        needs(Feature.EXTRA_RTC);
        source().announce(4, "xtarget:as:65000:4");
        source().announce(5, "target:65000:2", "xtarget:as:65000:4");
        ScriptedPe pe = connect(RTC, EXTRA_RTC);
        pe.ask("target:65000:2");
        pe.ask("vpnv4 origin 65000 xtarget:as:65000:4");
        expect(pe, 2, 4, 5);
        pe.stopAsking("target:65000:2");
        expect(pe, 4, 5);
    }

    @Test
    final void anExtraRtcMembershipDrawsLaterRoutesUntilTheyGo() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65000 xtarget:as:65000:4");
        expect(pe);
        source().announce(4, "xtarget:as:65000:4");
        source().announce(5, "xtarget:as:65000:5");
        expect(pe, 4);
        source().announce(4, "xtarget:as:65000:5");
        expect(pe);
    }

    @Test
    final void neitherFormMatchesTheCommunitiesOfTheOther() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65000 xtarget:as:65000:2");
        source().announce(4, "xtarget:as:65000:2");
        expect(pe, 4);
        expect(asking("target:65000:2"), 2);
    }

    @Test
    final void theOriginOfARouteIsTheLastAsOfItsPath() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65020 xtarget:as:65000:4");
        source().announceWithPath(4, through(65010, 65020), "xtarget:as:65000:4");
        source().announceWithPath(5, through(65020, 65010), "xtarget:as:65000:4");
        source().announce(6, "xtarget:as:65000:4");
        expect(pe, 4);
    }

    @Test
    final void aPathThatEndsInASetMatchesOnlyTheDefault() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65010 *", "vpnv4 origin 65020 *");
        source().announceWithPath(4, asPath(segment(AS_SEQUENCE, 65010), segment(AS_SET, 65020)), "xtarget:as:65000:4");
        expect(pe);
        pe.ask("extra-rtc default");
        expect(pe, 1, 2, 3, 4);
    }

    @Test
    final void aFamilyAndAnOriginDrawRoutesWithoutAnXxc() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65010 *");
        source().announceWithPath(4, through(65010));
        source().announceWithPath(5, through(65010), "xtarget:as:65000:5");
        expect(pe, 4, 5);
    }

    @Test
    final void anXxcMatchesThoughItIsNoTarget() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65000 xxc:as:0x09:65000:4");
        source().announce(4, "xxc:as:0x09:65000:4");
        source().announce(5, "xtarget:as:65000:4");
        expect(pe, 4);
    }

    @Test
    final void theTransitivityBitsTakeNoPartInMatching() {
        ScriptedPe pe = askingExtra("vpnv4 origin 65000 xtarget:as:65000:4@administration");
        source().announce(4, "xtarget:as:65000:4");
        source().announce(5, "xtarget:as:65000:4@non-transitive");
        expect(pe, 4, 5);
    }

    @Test
    final void anExtraRtcRangeEndsAtAnyBit() {
        needs(Feature.RANGES);
        ScriptedPe pe = askingExtra("vpnv4 origin 65000 xtarget:as:65000:4/247");
        IntStream.rangeClosed(4, 7).forEach(route -> source().announce(route, "xtarget:as:65000:" + (route - 1)));
        expect(pe, 5, 6);
    }

    @Test
    final void anIllegalExtraRtcLengthEndsThatSessionAlone() {
        ScriptedPe good = askingExtra("extra-rtc default");
        ScriptedPe bad = connect(EXTRA_RTC);
        bad.ask(EXTRA_RTC, "18" + "000180");
        assertEquals("03", bad.peer.awaitNotification().substring(0, 2), "UPDATE Message Error");
        expect(good, 1, 2, 3);
    }

    @Test
    final void aPeWithoutTheCapabilityGetsOnlyTransitiveXxcs() {
        needs(Feature.EXTRA_RTC);
        source().announce(4, "target:65000:4", "xtarget:as:65000:4", "xtarget:as:65000:5@non-transitive");
        ScriptedPe pe = asking("target:65000:4");
        expect(pe, 4);
        assertEquals(hex(Community.parse("xtarget:as:65000:4").toBytes()), pe.valueOf(4, 255), "the XXCs of route 4");
    }

    @Test
    final void theEndOfTheRoutesWaitsForBothForms() {
        needs(Feature.EXTRA_RTC);
        needs(Feature.END_OF_RIB);
        source().announce(4, "xtarget:as:65000:4");
        ScriptedPe pe = connect(RTC, EXTRA_RTC);
        pe.peer.awaitEndOfRib(AfiSafi.EXTRA_RTC);
        pe.withdraw(AfiSafi.RTC, "");
        expect(pe);
        assertFalse(pe.peer.adjRibIn.complete.contains(AfiSafi.VPNV4), "VPNv4 ended before the PE's Extra RTC did");
        pe.ask("vpnv4 origin 65000 xtarget:as:65000:4");
        pe.withdraw(AfiSafi.EXTRA_RTC, "");
        pe.peer.awaitEndOfRib(AfiSafi.VPNV4);
        assertEquals(List.of(4), withoutMarks(pe.routes()), "the routes at End-of-RIB");
    }

    private ScriptedPe askingExtra(String... memberships) {
        needs(Feature.EXTRA_RTC);
        ScriptedPe pe = connect(EXTRA_RTC);
        List.of(memberships).forEach(pe::ask);
        return pe;
    }
}
