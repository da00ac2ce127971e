package io.xrtc.core.community;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.community.Crossing.Inbound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CrossingTest {
    private static final Communities PLAIN = Communities.parse("1:1", "target:[::1]:1");
    private static final Communities NON_TRANSITIVE =
            Communities.parse("1:1", "target:opaque:1", "target:[::1]:1", "ext6:non-transitive-ipv6:9:[::1]:1");

    @ParameterizedTest
    @CsvSource({
        "INTERNAL, 0, true, 0", "INTERNAL, 1, true, 1", "INTERNAL, 2, true, 2", "INTERNAL, 3, true, 3",
        "SAME_ADMINISTRATION, 0, true, 0", "SAME_ADMINISTRATION, 1, false,", "SAME_ADMINISTRATION, 2, true, 2",
                "SAME_ADMINISTRATION, 3, true, 3",
        "OTHER_ADMINISTRATION, 0, true, 0", "OTHER_ADMINISTRATION, 1, false,", "OTHER_ADMINISTRATION, 2, false,",
                "OTHER_ADMINISTRATION, 3, true, 2"
    })
    void eachTransitivityCrossesItsBoundariesAndNoOthers(Boundary boundary, int t, boolean sent, Integer receivedAs) {
        var crossing = Crossing.of(boundary, true);
        assertThat(crossing.outbound(route(t))).isEqualTo(sent ? route(t) : Communities.parse("1:1"));
        assertThat(crossing.maySend(route(t))).isTrue();
        if (receivedAs == null) {
            assertThat(((Inbound.TreatAsWithdraw) crossing.inbound(route(t))).reason())
                    .contains("xtarget:as:1:1@");
        } else {
            assertThat(crossing.inbound(route(t))).isEqualTo(new Inbound.Accept(route(receivedAs)));
        }
    }

    @Test
    void aRouteServerKeepsOneTime() {
        var server = new Crossing(Boundary.OTHER_ADMINISTRATION, true, XxcMode.STRIP, true, false);
        assertThat(server.inbound(route(3))).isEqualTo(new Inbound.Accept(route(3)));
    }

    @ParameterizedTest
    @CsvSource({
        "STRIP,0,true,true",
        "STRIP,1,false,true",
        "STRIP,2,false,true",
        "STRIP,3,false,true",
        "STRICT,0,false,false",
        "STRICT,3,false,false",
        "PASS,0,true,true",
        "PASS,1,true,true"
    })
    void theModeRulesANeighborWithoutTheCapability(XxcMode mode, int t, boolean xxcCrosses, boolean routeIsSent) {
        var crossing = new Crossing(Boundary.INTERNAL, false, mode, false, false);
        assertThat(crossing.passesOut(route(t).extra().get(0))).isEqualTo(xxcCrosses);
        assertThat(crossing.maySend(route(t))).isEqualTo(routeIsSent);
        assertThat(crossing.inbound(route(t)) instanceof Inbound.Accept).isEqualTo(xxcCrosses);
        assertThat(crossing.maySend(PLAIN)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void theModeDoesNotTouchACapableNeighbor(XxcMode mode) {
        var crossing = new Crossing(Boundary.INTERNAL, true, mode, false, false);
        assertThat(crossing.maySend(route(1))).isTrue();
        assertThat(crossing.outbound(route(1))).isEqualTo(route(1));
    }

    @ParameterizedTest
    @EnumSource
    void nonTransitiveExtendedCommunitiesAreStrippedOnlyOnLeavingTheAs(Boundary boundary) {
        var crossing = Crossing.of(boundary, false);
        assertThat(crossing.outbound(NON_TRANSITIVE)).isEqualTo(boundary == Boundary.INTERNAL ? NON_TRANSITIVE : PLAIN);
        assertThat(crossing.outbound(Communities.parse("1:1", "target:opaque:1"))
                        .extended())
                .hasSize(boundary == Boundary.INTERNAL ? 2 : 1);
        assertThat(((Inbound.Accept) crossing.inbound(NON_TRANSITIVE)).communities())
                .isSameAs(NON_TRANSITIVE);
        assertThat(crossing.outbound(PLAIN)).isSameAs(PLAIN);
    }

    @Test
    void aSettingStripsThemOnReceiptToo() {
        var crossing = new Crossing(Boundary.OTHER_ADMINISTRATION, true, XxcMode.STRIP, false, true);
        assertThat(crossing.inbound(NON_TRANSITIVE)).isEqualTo(new Inbound.Accept(PLAIN));
    }

    private static Communities route(int t) {
        return Communities.parse("1:1", "xtarget:as:1:1@" + t);
    }
}
