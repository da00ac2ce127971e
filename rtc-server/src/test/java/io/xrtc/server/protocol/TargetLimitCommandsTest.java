package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.routes;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static io.xrtc.server.protocol.TargetLimitTest.limit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.control.Reloader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an operator sees of the targets' limits, and how a reload changes them. */
class TargetLimitCommandsTest {
    private static final String TOP = "asn = 65000\nrouter-id = 1\n";

    @TempDir
    Path directory;

    @AutoClose
    private final SocketLab lab = new SocketLab();

    private final Operator operator = new Operator(lab);
    private final LabPeer source = lab.client().speaks(VPNV4);
    private final LabPeer pe = lab.client().speaks(VPNV4);

    @Test
    void explainAndAuditNameTheTargetAndTheSender() {
        lab.start(limit("target:65000:1-2", 5));
        source.announce(routes(0, 7), extended(A));
        source.announce(routes(10, 14), extended(B));
        lab.settle();
        pe.announce(vpnv4(1), extended(A));

        assertThatThrownBy(() -> operator.explain(pe, "65000:1:10.0.0.6/32"))
                .hasMessageEndingWith(source.address + " sent it, and the route limit of target:65000:1 refused it");
        assertThat(operator.rtc("explain", pe.address, "65000:1:10.0.0.1/32").lines())
                .containsSubsequence("Refused path, from " + pe.address, "route limit target:65000:1 was full");
        assertThat(operator.rtc("audit").lines())
                .containsSubsequence(
                        "Targets at or near their route limit: 2",
                        "target:65000:1 5 5 2 from 127.0.1.1, 1 from 127.0.1.2",
                        "target:65000:2 4 5 -");
    }

    @Test
    void aNewLimitCountsAndKeepsWhatIsHeldAndARaisedOneBringsTheRest() throws IOException {
        lab.start();
        source.announce(routes(0, 4), extended(A));
        reload(limit("target:65000:1", 3));
        assertThat(lab.logged("target:65000:1 has 4 routes, and its limit is 3"))
                .hasSize(1);
        source.announce(routes(0, 6), extended(A));
        assertThat(pe.routes()).containsExactlyInAnyOrderElementsOf(routes(0, 4));

        reload(limit("target:65000:1", 6));
        await().pollInSameThread().until(() -> {
            lab.stir();
            return source.news().contains("Refresh " + VPNV4);
        });
        source.announce(routes(0, 6), extended(A));
        assertThat(pe.routes()).hasSize(6);

        reload("");
        source.announce(routes(0, 9), extended(A));
        assertThat(pe.routes()).hasSize(9);
        assertThat(source.notification()).isNull();
    }

    @Test
    void eachPathOfARouteCountsAndIsRefusedByItself() {
        LabPeer several =
                lab.client("add-path-receive = true").speaks(VPNV4).offers(offer -> offer.addPathForRoutes = true);
        lab.start(limit("target:65000:1", 1));
        several.announce(
                Stream.of(1L, 2L, 0xFFFF_FFFFL).map(vpnv4(1)::withPathId).toList(), extended(A));
        several.withdraw(vpnv4(1).withPathId(2));

        assertThat(operator.rtc("audit").lines()).contains("target:65000:1 1 1 1 from " + several.address);
        assertThat(operator.explain(pe, "65000:1:10.0.0.1/32").overLimit()).hasSize(1);
    }

    @Test
    void aPeerWithoutRouteRefreshIsNamedInTheLog() {
        source.offers(offer -> offer.routeRefresh = false);
        lab.start(limit("target:65000:1", 1));
        source.announce(routes(0, 3), extended(A));
        assertThat(lab.logged("reset it once there is room"))
                .singleElement()
                .asString()
                .contains(source.address);
    }

    @Test
    void checkPrintsLimitsThatReadBackTheSame() throws IOException {
        Path file = Files.writeString(directory.resolve("rtc.toml"), TOP + limit("RT:65000:100-199", 7));
        String printed = "{targets = [\"target:65000:100-199\"], max-routes = 7, limit-warning = 80}";

        assertThat(Outcome.of("check", file.toString()).lines()).contains(printed);
        assertThat(ConfigFile.parse("pasted", TOP + "target-limit = [" + printed + "]")
                        .targetLimits())
                .isEqualTo(ConfigFile.read(file).targetLimits());
    }

    @ParameterizedTest
    @CsvSource({
        "origin:65000:1, 7, such as target:65000:1",
        "no-export, 7, such as target:65000:1",
        "65000:1, 7, has a limit at line 4 already",
    })
    void anErrorGivesTheLineAndTheMend(String targets, int line, String mend) {
        assertThatThrownBy(
                        () -> ConfigFile.parse("rtc.toml", TOP + limit("target:65000:1", 1) + "\n" + limit(targets, 1)))
                .hasMessageStartingWith("rtc.toml:" + line + ": ")
                .hasMessageContaining(mend);
    }

    private void reload(String limits) throws IOException {
        Reloader reloader = operator.edit(directory);
        String withoutLimits = lab.toml().replaceAll("\\[\\[target-limit]]\n.*\n.*\n", "");
        Files.writeString(directory.resolve("lab.toml"), withoutLimits + limits);
        reloader.reload();
    }
}
