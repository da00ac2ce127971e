package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.origin;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Nlri;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The errors that depend on the session: here, from another AS, and from a speaker of two-octet AS numbers. */
class PathErrorsTest {
    private static final Nlri ROUTE = vpnv4(1);
    private static final String TWO_OCTET_PATH = asPath(hex("02 02 fbf4 5ba0"));

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final LabPeer old = lab.external(64_500).offers(offer -> offer.fourOctetAs = false);
    private final LabPeer member = lab.memberAs(65_001);
    private final LabPeer pe = lab.client().speaks(VPNV4);

    @BeforeEach
    void start() {
        lab.start(Lab.CONFEDERATION);
    }

    @ParameterizedTest(name = "{0}: {1}")
    @CsvSource({
        "AS4_PATH, c011 00",
        "AS4_PATH, c011 07 02 01 000186a0 02",
        "AS4_PATH, c011 06 02 02 000186a0",
        "AS4_PATH, c011 06 05 01 000186a0",
        "AS4_PATH, c011 08 02 00 02 01 000186a0",
        "AS4_PATH, c011 06 03 01 000186a0",
        "AS4_AGGREGATOR, c012 06 fde8 01010101",
        "AS4_AGGREGATOR, c012 08 00000000 01010101",
        "AGGREGATOR, c007 08 0000fde8 01010101",
        "LOCAL_PREF, 4005 01 00",
        "ORIGINATOR_ID, 8009 01 00",
        "CLUSTER_LIST, 800a 00"
    })
    void theRouteGoesOnWithoutTheAttribute(String cause, String attribute) {
        old.announce(ROUTE, TWO_OCTET_PATH, hex(attribute));
        assertThat(pe.attributesOf(ROUTE)).containsExactly(origin(0), through(64_500, 23_456), localPref(100));
        assertThat(lab.logged("is discarded")).singleElement().asString().contains(old.address, cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"8011 06 02 01 000186a0", "4012 08 000186a0 01010101"})
    void wrongFlagsWithdrawItEvenSo(String attribute) {
        old.announce(ROUTE, TWO_OCTET_PATH);
        lab.forgetNews();
        old.announce(ROUTE, TWO_OCTET_PATH, hex(attribute));
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
    }

    /** RFC 6793 4.2.3. */
    @ParameterizedTest
    @CsvSource({"5ba0, 000186a0", "fbf4, 0000fbf4"})
    void theWideAggregatorCountsOnlyBesideAsTrans(String narrow, String kept) {
        old.announce(ROUTE, TWO_OCTET_PATH, attribute(0xC0, 7, narrow + "01010101"), hex("c012 08 000186a0 01010101"));
        assertThat(pe.attributeOf(ROUTE, 7)).isEqualTo(attribute(0xC0, 7, kept + "01010101"));
    }

    /** RFC 5065 section 5. */
    @Test
    void aMemberAsMustStartThePathWithAConfederationSequence() {
        member.announce(ROUTE);
        lab.forgetNews();
        member.announce(ROUTE, through(65_001));
        assertThat(pe.news()).containsExactly(ROUTE.withdrawn());
        assertThat(member.notification()).isNull();
    }
}
