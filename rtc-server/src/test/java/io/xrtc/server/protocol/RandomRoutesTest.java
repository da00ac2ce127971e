package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded routes of every form. The receivers hold each UPDATE that they get to {@code UpdateSyntax}. */
class RandomRoutesTest {
    private static final int ROUTES = 600;

    @AutoClose
    private final ClockLab lab = new ClockLab();

    private final LabPeer source = lab.client();
    private final LabPeer pe = lab.client().offers(offer -> offer.extendedNextHop = true);
    private final LabPeer otherVpn = lab.client().offers(offer -> offer.extendedNextHop = true);

    static List<AfiSafi> families() {
        return RandomRoutes.FAMILIES;
    }

    @ParameterizedTest
    @MethodSource("families")
    void aLegalRouteIsReflectedWholeToItsVpnAlone(AfiSafi family) {
        RandomRoutes random = start(family);
        for (int i = 0; i < ROUTES; i++) {
            RandomRoutes.Route route = random.legal(family);
            source.send(route.announcement());

            assertThat(pe.routes()).as(route.announcement()).containsExactly(route.nlri());
            assertThat(route.nextHop()).startsWith(pe.nextHopOf(route.nlri()));
            for (String attribute : route.attributes()) {
                assertThat(pe.attributeOf(route.nlri(), HexFormat.fromHexDigits(attribute, 2, 4)))
                        .endsWith(attribute.substring(2));
            }
            assertThat(otherVpn.routes()).hasSize(family == AfiSafi.IPV4 || family == AfiSafi.IPV6 ? 1 : 0);
            source.send(route.withdrawal());
            assertThat(pe.routes()).isEmpty();
        }
        assertThat(lab.state(source).malformedUpdates()).isZero();
    }

    @ParameterizedTest
    @MethodSource("families")
    void aDamagedRouteIsReflectedOrCountedAndCostsNoSession(AfiSafi family) {
        RandomRoutes random = start(family);
        pe.ask(Nlri.RTC_DEFAULT);
        int dropped = 0;
        for (int i = 0; i < ROUTES; i++) {
            RandomRoutes.Route route = random.damaged(random.legal(family));
            long faults = lab.state(source).malformedUpdates();
            source.send(route.announcement());

            assertThat(source.notification()).as(route.announcement()).isNull();
            if (pe.routes().isEmpty()) {
                assertThat(lab.state(source).malformedUpdates()).isEqualTo(faults + 1);
                dropped++;
            }
            source.send(route.withdrawal());
            assertThat(pe.routes()).as(route.withdrawal()).isEmpty();
        }
        assertThat(dropped).isBetween(ROUTES / 10, ROUTES * 9 / 10);
    }

    private RandomRoutes start(AfiSafi family) {
        List.of(source, pe, otherVpn).forEach(each -> each.speaks(family, AfiSafi.RTC));
        lab.start();
        pe.ask(member(A));
        otherVpn.ask(member(B));
        return new RandomRoutes(family.ordinal());
    }
}
