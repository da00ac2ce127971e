package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EXTRA_RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.RTC;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.reach;
import static io.xrtc.bgp.testpeer.Attributes.unreach;
import static io.xrtc.bgp.testpeer.Nlri.EXTRA_DEFAULT;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A membership that cannot be read ends its own session, and touches nothing else. */
class BadMembershipTest {
    @AutoClose
    private final SocketLab lab = new SocketLab();

    @ParameterizedTest
    @CsvSource({
        "RTC, 1, 1, illegal length 1",
        "RTC, 31, 4, illegal length 31",
        "RTC, 97, 13, illegal length 97",
        "RTC, 96, 11, overruns its attribute",
        "EXTRA_RTC, 55, 7, illegal length 55",
        "EXTRA_RTC, 249, 32, illegal length 249",
        "EXTRA_RTC, 248, 30, overruns its attribute",
        "EXTRA_RTC, 56, 0, overruns its attribute"
    })
    void itEndsItsSessionAndIsNeitherUsedNorPassedOn(AfiSafi form, int bits, int octets, String cause) {
        LabPeer source = lab.client();
        LabPeer bad = lab.client().speaks(VPNV4, RTC, EXTRA_RTC);
        LabPeer upstream = lab.nonClient().speaks(VPNV4, RTC, EXTRA_RTC);
        lab.start();
        source.announce(vpnv4(1), extended(A));
        upstream.ask(member(A));
        lab.forgetNews();

        // The default membership before it is sound, and must not be used either.
        var nlri = new Nlri(form, "00" + u8(bits) + "00".repeat(octets));
        bad.announce(nlri);

        // RFC 4760 section 7: UPDATE Message Error, Optional Attribute Error. The data is the attribute.
        assertThat(bad.notification()).isEqualTo("0309" + reach(form, form.nextHop, nlri.octets()));
        assertThat(bad.news()).isEmpty();
        assertThat(lab.logged(cause)).singleElement().asString().contains(bad.address);
        assertThat(source.news()).isEmpty();
        assertThat(upstream.news()).isEmpty();
        source.announce(vpnv4(2), extended(A));
        assertThat(upstream.news()).containsExactly(vpnv4(2).announced());
    }

    @Test
    void soDoesItsWithdrawal() {
        LabPeer bad = lab.client();
        lab.start();
        bad.withdraw(new Nlri(RTC, "10fde8"));
        assertThat(bad.notification()).isEqualTo("0309" + unreach(RTC, "10fde8"));
    }

    @Test
    void oneOfAFormThatWasNotNegotiatedIsIgnored() {
        LabPeer source = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        source.announce(vpnv4(1), extended(A));
        pe.ask(EXTRA_DEFAULT);
        assertThat(pe.news()).isEmpty();
        assertThat(pe.notification()).isNull();
        assertThat(lab.logged("not negotiated")).hasSize(1);
    }
}
