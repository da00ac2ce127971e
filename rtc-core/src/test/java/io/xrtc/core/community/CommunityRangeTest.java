package io.xrtc.core.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommunityRangeTest {
    @Test
    void aRangeStandsForItsPrefixes() {
        assertThat(Membership.parseRange("target:65000:100-199", 7))
                .map(Membership::toString)
                .containsExactly(
                        "origin 7 target:65000:100/94",
                        "origin 7 target:65000:104/93",
                        "origin 7 target:65000:112/92",
                        "origin 7 target:65000:128/90",
                        "origin 7 target:65000:192/93");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "target:65000:%s",
                "target:192.0.2.1:%s",
                "target:4200000000:%s",
                "target:65000L:%s",
                "target:[2001:db8::1]:%s",
                "xtarget:as:65000:%s",
                "xtarget:ipv6:[2001:db8::1]:%s@one-time",
                "xtarget:evpn-as:65000:%s",
                "xtarget:esi-evi:65000:00:11:22:33:44:55:66:77:88:99:%s",
                "xtarget:overlay:65000:auto:i-sid:0:%s"
            })
    void aRangeIsCoveredExactlyByTheFewestPrefixes(String shape) {
        var random = new Random(1);
        List<Community> all = Stream.iterate(0, number -> number + 1)
                .limit(129)
                .map(number -> Community.parse(shape.formatted(number)))
                .toList();
        for (int round = 0; round < 100; round++) {
            int low = random.nextInt(127);
            int high = low + 1 + random.nextInt(127 - low);
            String text = shape.formatted(low + "-" + high);
            CommunityRange range = CommunityRange.parse(text);

            assertThat(all.stream().filter(range::matches)).containsExactlyElementsOf(all.subList(low, high + 1));
            assertThat(range.prefixes()).as(text).hasSize(fewest(low, high, 0, 128));
            assertThat(range).hasToString(text);
            assertThat(CommunityRange.join(range.prefixes())).containsExactly(range);
        }
    }

    /** Counts the highest nodes of a binary tree that lie inside the range. */
    private static int fewest(int low, int high, int start, int size) {
        if (start > high || start + size <= low) {
            return 0;
        }
        return start >= low && start + size - 1 <= high
                ? 1
                : fewest(low, high, start, size / 2) + fewest(low, high, start + size / 2, size / 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            65000:100 - 199                        | target:65000:100-199
            RT 65000:0x10\u20130x1f                | target:65000:16-31
            target:65000:16/60                     | target:65000:16-31
            target:65000:16/92                     | target:65000:16-31
            target:65000:7/96                      | target:65000:7
            xtarget:as:65000:16/244                | xtarget:as:65000:16-31
            target:65000:7-7                       | target:65000:7
            target:65000:0-4294967295              | target:65000:*
            target:64512-65534:*                   | target:64512-65534:*
            target:1.0-1.9:*                       | target:65536-65545:*
            target:as4:0-70000:*                   | target:0L-70000:*
            target:192.0.2.0:0/40                  | target:192.0.2.0-192.0.2.255:*
            target:es-import:00-11-22-00-00-00/72  | target:es-import:0x001122000000-0x001122ffffff
            encapsulation:mpls-in-gre              | encapsulation:mpls-in-gre
            """)
    void aRangeHasOnePrintedForm(String typed, String printed) {
        assertThat(CommunityRange.parse(typed)).hasToString(printed).isEqualTo(CommunityRange.parse(printed));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            target:65000:199-100          | 199 is above 100
            target:65000:100-             | the local administrator is 0 to 4294967295
            target:65000:1-2-3            | the local administrator is 0 to 4294967295
            target:192.0.2.1:1-65536      | 0 to 65535, not 65536
            target:65000-70000:*          | two-octet AS number is 0 to 65535
            target:65000-65010:1          | write target:65000-65010:*
            target:65000:100-199/92       | not both
            target:65000:100/92           | did you mean target:65000:96-111?
            target:65000:0/97             | up to 96, not 97
            """)
    void aRefusalNamesTheCause(String typed, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CommunityRange.parse(typed))
                .withMessageContaining(cause);
    }

    @Test
    void aParserOfOneValueNeverTakesAPartOfARange() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Community.parse("target:65000:1-2"))
                .withMessageContaining("one whole community");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> CommunityPrefix.parse("target:65000:1-2"))
                .withMessageContaining("2 prefixes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Membership.parse("target:65000:1-2"))
                .withMessageContaining("2 memberships");
        assertThat(Membership.parse("target:65000:16-31")).isEqualTo(Membership.parse("target:65000:16/92"));
    }

    @ParameterizedTest
    @EnumSource
    void everyPrefixPastTheTBitsPrintsWithoutALengthAndReadsBack(CommunityKind kind) {
        var random = new Random(2);
        int[] types = {0, 1, 2, 3, 6, 0x0a, 0x43, 0x46, 0x80, 0xc2};
        for (int round = 0; round < 40; round++) {
            for (int length = 2; length <= kind.bits(); length++) {
                byte[] octets = new byte[kind.octets()];
                for (int i = 0; i < octets.length; i++) {
                    octets[i] = random.nextInt(8) < round % 9 ? (byte) random.nextInt() : 0;
                }
                octets[0] = (byte) types[random.nextInt(types.length)];
                octets[1] = (byte) random.nextInt(14);
                var range = CommunityRange.of(new CommunityPrefix(kind, Prefix.of(octets, length)));

                assertThat(range.toString()).doesNotContain("/");
                assertThat(CommunityRange.parse(range.toString())).isEqualTo(range);
            }
        }
    }
}
