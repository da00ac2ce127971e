package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Attributes.med;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static io.xrtc.bgp.testpeer.Nlri.member;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.query.RouteDelta;
import io.xrtc.server.routing.Reflector;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 7911 for routes, and best-per-filter. */
class AddPathTest {
    private static final Nlri ROUTE = vpnv4(1);

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);

    /** The lab keeps MCAST-VPNv6 for itself. */
    @ParameterizedTest
    @EnumSource(names = {"IPV4", "IPV6", "VPNV4", "VPNV6", "EVPN", "VPLS", "MCAST_VPNV4"})
    void eachPathOfEveryFamilyIsKeptUnderItsOwnId(AfiSafi family) {
        LabPeer source = withAddPath("1").speaks(family);
        LabPeer pe = withAddPath("'all'").speaks(family);
        LabPeer plain = lab.client("add-path-send = 'all'").speaks(family);
        lab.start();
        Nlri route = new RandomRoutes(1).legal(family).nlri();

        source.announce(List.of(route.withPathId(7), route.withPathId(0)));
        source.announce(route.withPathId(7), localPref(200));
        assertThat(pe.routes()).map(Nlri::withoutPathId).containsExactly(route, route);
        assertThat(plain.attributesOf(route)).contains(localPref(200));

        source.withdraw(List.of(route.withPathId(7), route.withPathId(8)));
        assertThat(pe.routes())
                .hasSize(1)
                .allMatch(path -> pe.attributesOf(path).contains(localPref(100)));
        assertThat(plain.attributesOf(route)).contains(localPref(100));
    }

    @Test
    void aMembershipChangeMovesJustThePathsUnderIt() {
        LabPeer source = withAddPath("1");
        LabPeer pe = withAddPath("'all'");
        lab.start();
        source.announce(ROUTE.withPathId(1), extended(A));
        source.announce(ROUTE.withPathId(2), extended(B));
        pe.ask(member(B));
        Nlri underB = pe.routes().get(0);
        lab.forgetNews();

        pe.ask(member(A));
        assertThat(pe.news()).hasSize(1).doesNotContain(underB.announced());
        assertThat(operator.rtc("show", "routes", pe.address).out().lines())
                .filteredOn(line -> line.contains("10.0.0.1/32"))
                .hasSize(2);
        pe.withdraw(member(B));
        assertThat(pe.news()).containsExactly(underB.withdrawn());
    }

    /** One UPDATE can change a destination's best path several times. */
    @Test
    void manyPathsOfOneNeighborComeAndGoTogether() {
        LabPeer source = withAddPath("1");
        LabPeer plain = lab.client().speaks(VPNV4);
        LabPeer pe = withAddPath("2").speaks(VPNV4);
        lab.start();
        var random = new Random(7911);
        Set<Nlri> held = new HashSet<>();
        for (int round = 0; round < 300; round++) {
            List<Nlri> some = Stream.generate(() -> vpnv4(random.nextInt(2)).withPathId(random.nextInt(5)))
                    .limit(8)
                    .toList();
            if (random.nextBoolean()) {
                source.announce(some, through(1 + random.nextInt(2)), med(random.nextInt(2)));
                held.addAll(some);
            } else {
                source.withdraw(some);
                some.forEach(held::remove);
            }
            for (Nlri route : List.of(vpnv4(0), vpnv4(1))) {
                long paths = held.stream()
                        .map(Nlri::withoutPathId)
                        .filter(route::equals)
                        .count();
                assertThat(plain.routes().contains(route)).isEqualTo(paths > 0);
                assertThat(pe.routes().stream().map(Nlri::withoutPathId).filter(route::equals))
                        .hasSize((int) Math.min(2, paths));
            }
        }
        source.vanish();
        lab.stir();
        assertThat(pe.routes()).isEmpty();
        assertThat(lab.ask(Reflector::rows)).isZero();
    }

    @Test
    void explainSaysWhichPathsAreAmongTheBestThatThePeerMayHave() {
        LabPeer source = withAddPath("1");
        LabPeer pe = withAddPath("2");
        lab.start();
        pe.ask(member(A));
        source.announce(ROUTE.withPathId(1), extended(B));
        source.announce(List.of(ROUTE.withPathId(2), ROUTE.withPathId(3), ROUTE.withPathId(4)), extended(A));

        var explanation = operator.explain(pe, Operator.name(ROUTE));

        assertThat(explanation.paths()).extracting("reason").containsExactly("no-entry", "entry", "entry", "not-best");
        assertThat(explanation.pending()).isFalse();
    }

    @Test
    void auditFindsAHiddenPathAndBestPerFilterSendsItWithoutAReset(@TempDir Path directory) throws IOException {
        LabPeer best = lab.client();
        LabPeer other = lab.client();
        LabPeer pe = lab.client();
        lab.start();
        best.announce(ROUTE, extended(B));
        other.announce(ROUTE, extended(A));
        pe.ask(member(A));
        assertThat(pe.routes()).isEmpty();
        assertThat(operator.rtc("audit").out()).containsPattern(pe.address + " +1 +" + Operator.name(ROUTE));

        String settings = pe.settings;
        reload(pe, settings + "\nbest-per-filter = true", directory);
        assertThat(pe.attributesOf(ROUTE)).contains(extended(A));
        assertThat(operator.rtc("audit").out()).doesNotContain("hides");

        reload(pe, settings, directory);
        assertThat(pe.routes()).isEmpty();
        assertThat(pe.notification()).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0000", "00000001", "0000000178"})
    void aPathIdWithNoNlriEndsTheSession(String nlri) {
        LabPeer source = withAddPath("1");
        lab.start();

        source.announce(new Nlri(VPNV4, nlri));

        assertThat(source.notification()).startsWith("0309");
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "'best'", "0"})
    void aWrongValueGetsTheLineAndTheMend(String value) {
        lab.client("add-path-send = " + value);

        assertThatThrownBy(lab::config).hasMessageMatching("lab.toml:\\d+: add-path-send .*(all|1 to).*");
    }

    private LabPeer withAddPath(String send) {
        return lab.client("add-path-receive = true", "add-path-send = " + send)
                .offers(capabilities -> capabilities.addPathForRoutes = true);
    }

    @Test
    void aPreviewCountsThePathsThatTheBestOneHides(@TempDir Path directory) throws IOException {
        LabPeer best = lab.client();
        LabPeer other = lab.client();
        LabPeer plain = lab.client();
        LabPeer pe = withAddPath("'all'");
        lab.start();
        best.announce(ROUTE, extended(B));
        other.announce(ROUTE, extended(A));
        plain.ask(member(A));
        pe.ask(member(A));
        assertThat(operator.preview(pe, "target:65000:2", "target:65000:1"))
                .isEqualTo(new RouteDelta(pe.address, 0, 0));

        plain.settings += "\nbest-per-filter = true";
        pe.settings = pe.settings.replace("add-path-send = 'all'", "");
        assertThat(operator.edit(directory).preview(Optional.empty()).moves())
                .containsExactly(new RouteDelta(plain.address, 1, 0), new RouteDelta(pe.address, 0, 1));
    }

    private void reload(LabPeer pe, String settings, Path directory) throws IOException {
        pe.settings = settings;
        operator.edit(directory).reload();
        lab.stir();
    }
}
