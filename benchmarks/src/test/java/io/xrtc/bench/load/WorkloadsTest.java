package io.xrtc.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkloadsTest {
    @Test
    void aProvidersPesHaveFortyVrfsEachAndItsVpnsTenSitesOnDifferentPes() {
        var sites = new Sites(500, 40);
        assertThat(VpnTable.of(sites, 5).routes()).isEqualTo(200_000);
        assertThat(sites.imports())
                .hasSize(500)
                .allMatch(imports -> imports.vpns().distinct().count() == 40);
        assertThat(IntStream.range(0, 2000))
                .allMatch(vpn -> sites.pesOf(vpn).distinct().count() == 10);
    }

    @Test
    void aRouteByAnotherSitesNextHopFailsTheRun() {
        VpnTable table = VpnTable.of(new Sites(10, 1), 5);
        var expectation = new ExpectedRoutes(0);
        expectation.expect(0, 0, 5, true);
        var check = new UpdateCheck(table, expectation, false);
        ByteBuffer update = PeMessages.announce(table, 0, 0, 5);
        check.read(update, MessageWriter.HEADER, update.limit());
        assertThat(expectation.isExact()).isTrue();

        update.putInt(60, table.nextHop(0, 10));
        assertThatThrownBy(() -> check.read(update, MessageWriter.HEADER, update.limit()))
                .hasMessageContaining("next hop");
    }

    @Test
    void aClientOfSharedTargetsImportsEveryVpnThatHasOne() {
        VpnTable table = new VpnTable(128_000, 100).sharing(64);
        assertThat(Imports.drawTargets(20, 6, table))
                .allMatch(imports ->
                        imports.targets(table).count() == 6 && imports.vpns().count() == 6 * 20);
    }

    @Test
    void aStreamedTableHasTheOctetsOfAnEncodedOne() {
        var table = new VpnTable(50_000, 4);
        ByteBuffer whole = PeMessages.table(table);
        ByteBuffer streamed = ByteBuffer.allocate(whole.remaining());
        PeMessages.stream(table).forEachRemaining(streamed::put);
        streamed.put(PeMessages.endOfRib(MessageWriter.SAFI_VPN));
        assertThat(streamed.flip().mismatch(whole)).isEqualTo(-1);
    }

    @Test
    void missingAndExtraRoutesAreTheDifferencesOfTwoSets() {
        var random = new Random(1);
        var expectation = new ExpectedRoutes(9);
        var expected = new BitSet();
        var held = new BitSet();
        for (int step = 0; step < 2000; step++) {
            int from = random.nextInt(100);
            int to = from + random.nextInt(101 - from);
            boolean wanted = random.nextBoolean();
            expectation.expect(9, from, to, wanted);
            expected.set(from, to, wanted);
            int index = random.nextInt(100);
            held.flip(index);
            expectation.set(0, index, held.get(index));
            assertThat(expectation)
                    .hasToString(outside(expected, held) + " routes missing and " + outside(held, expected) + " extra");
        }
    }

    private static long outside(BitSet these, BitSet those) {
        return these.stream().filter(index -> !those.get(index)).count();
    }
}
