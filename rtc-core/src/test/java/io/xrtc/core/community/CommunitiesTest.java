package io.xrtc.core.community;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommunitiesTest {
    @Test
    void xxcsAreEqualWithoutTheirTransitivityButRoutesAreNot() {
        var near = Xxc.parse("xtarget:as:1:1@non-transitive");
        var far = near.withTransitivity(Transitivity.TRANSITIVE);
        assertThat(near).isEqualTo(far).hasSameHashCodeAs(far).isNotEqualTo(Xxc.parse("xtarget:as:1:2@1"));
        assertThat(Communities.of(near)).isNotEqualTo(Communities.of(far)).isEqualTo(Communities.of(near));
    }

    @Test
    void extendedCommunitiesThatDifferInTheTransitiveBitAreTwo() {
        assertThat(Communities.parse("0x0002000100000001", "0x4002000100000001").extended())
                .hasSize(2);
    }

    @Test
    void duplicatesAreDroppedAndTheOrderIsKept() {
        assertThat(Communities.parse(
                        "2:2",
                        "xtarget:as:2:2",
                        "[::1]:1",
                        "1:1",
                        "2:2",
                        "xtarget:as:1:1",
                        "[::1]:1",
                        "xtarget:as:2:2"))
                .hasToString("target:2:2 target:1:1 target:[::1]:1 xtarget:as:2:2 xtarget:as:1:1");
    }

    @ParameterizedTest
    @CsvSource({"0,3", "0,2", "0,1", "3,2", "3,1", "2,1"})
    void ofDuplicatesTheOneThatTravelsFurthestStays(int far, int near) {
        String xxc = "xtarget:as:1:1@";
        assertThat(Communities.parse(xxc + far, xxc + near))
                .isEqualTo(Communities.parse(xxc + near, xxc + far))
                .isEqualTo(Communities.parse(xxc + far));
    }

    @Test
    void anAggregateCarriesTheUnionUnlessItIsAtomic() {
        var parts =
                List.of(Communities.parse("1:1", "1:2"), Communities.NONE, Communities.parse("1:2", "xtarget:as:1:1"));
        assertThat(Communities.aggregate(parts, false)).isEqualTo(Communities.parse("1:1", "1:2", "xtarget:as:1:1"));
        assertThat(Communities.aggregate(parts, true).isEmpty()).isTrue();
    }

    @Test
    void neighboringTargetsSpreadOverTheHashTable() {
        long hashes = IntStream.range(0, 10_000)
                .map(i -> Communities.of(new ExtendedCommunity((2L << 48) | ((long) (i / 100) << 32) | (i % 100)))
                        .hashCode())
                .distinct()
                .count();
        assertThat(hashes).isGreaterThan(9_990);
    }
}
