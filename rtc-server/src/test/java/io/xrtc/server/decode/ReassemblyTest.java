package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.server.decode.Captures.ACK;
import static io.xrtc.server.decode.Captures.SYN;
import static io.xrtc.server.decode.Captures.back;
import static io.xrtc.server.decode.Captures.forth;
import static io.xrtc.server.decode.Captures.membership;
import static io.xrtc.server.decode.Captures.open;
import static io.xrtc.server.decode.Captures.pcap;
import static io.xrtc.server.decode.Captures.reach;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReassemblyTest {
    private static final int SIZE = membership(1).length() / 2;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void segmentsThatAreSplitReorderedAndRepeatedGiveEachMessageOnce(boolean withSyn) {
        String stream = membership(1) + membership(2) + membership(3) + membership(4);
        for (int seed = 0; seed < 30; seed++) {
            var random = new Random(seed);
            int start = List.of(1000, -100, Integer.MAX_VALUE - 100).get(seed % 3);
            List<String> packets = new ArrayList<>();
            for (int at = 0, size; at < 4 * SIZE; at += size) {
                size = Math.min(1 + random.nextInt(70), 4 * SIZE - at);
                packets.add(forth(start + at, ACK, stream.substring(2 * at, 2 * (at + size))));
                int again = random.nextInt(at + size);
                packets.add(forth(start + again, ACK, stream.substring(2 * again, 2 * (at + size))));
            }
            Collections.shuffle(packets, random);
            if (withSyn) {
                packets.add(0, forth(start - 1, SYN, ""));
            }
            Run run = Run.decode(pcap(packets.toArray(String[]::new)));
            assertThat(run.all("announce")).as("seed %d", seed).isEqualTo(targets(1, 2, 3, 4));
            assertThat(run.status()).isZero();
        }
    }

    @Test
    void aLostSegmentCostsOnlyTheMessageThatItCuts() {
        String second = membership(2);
        Run run = Run.decode(pcap(
                forth(0, ACK, membership(1) + second.substring(0, 60)),
                forth(SIZE + 40, ACK, second.substring(80) + membership(3)),
                back(0, 3 * SIZE, KEEPALIVE)));
        assertThat(run.all("announce")).isEqualTo(targets(1, 3));
        assertThat(run.all("errors")).contains("the capture lacks 10 octets of this stream");
        assertThat(run.all("type")).endsWith("UPDATE", "KEEPALIVE");
        assertThat(run.status()).isOne();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1000 02", "0030 02", "0020 04"})
    void whatLooksLikeAHeaderAfterAGapHidesNoMessage(String lengthAndType) {
        String rest = "ff".repeat(16) + lengthAndType + "00";
        Run run = Run.decode(
                pcap(forth(0, ACK, membership(1)), forth(SIZE + 30, ACK, rest + membership(2) + membership(3))));
        assertThat(run.all("announce")).isEqualTo(targets(1, 2, 3));
        assertThat(run.all("type")).containsExactly("UPDATE", "GAP", "GAP", "UPDATE", "UPDATE");
    }

    @Test
    void aGapAnywhereCostsOnlyTheMessagesThatItCuts() {
        String stream = membership(1) + membership(2) + membership(3) + membership(4);
        for (int from = SIZE; from < 2 * SIZE; from += 8) {
            for (int to = 2 * SIZE + 1; to <= 3 * SIZE; to += 12) {
                Run run = Run.decode(
                        pcap(forth(0, ACK, stream.substring(0, 2 * from)), forth(to, ACK, stream.substring(2 * to))));
                assertThat(run.all("announce")).as("%d to %d", from, to).isEqualTo(targets(1, 4));
            }
        }
    }

    @Test
    void aMessageThatLacksItsEndDoesNotSwallowTheNext() {
        String cut = membership(1).substring(0, 2 * SIZE - 10);
        Run run = Run.rtc("decode", "--json", cut + membership(2));
        assertThat(run.all("announce")).isEqualTo(targets(2));
        assertThat(run.all("errors")).contains("the message claims 49 octets, and has 44");
    }

    @Test
    void aCaptureMayBeginInsideAMessageThatEndsInOnes() {
        Run run = Run.decode(pcap(forth(0, ACK, "0102ffff" + membership(1))));
        assertThat(run.all("announce")).isEqualTo(targets(1));
        assertThat(run.all("note")).containsExactly("skipped 4 octets with no BGP header");
        assertThat(run.status()).isZero();
    }

    @Test
    void aSegmentFromBeforeTheStartIsNotLostInSilence() {
        Run run = Run.decode(pcap(forth(SIZE, ACK, membership(2)), back(0, 0, ""), forth(0, ACK, membership(1))));
        assertThat(run.all("errors")).containsExactly("passed over " + SIZE + " octets that came late");
    }

    @Test
    void aShortSnapLengthShowsTheStartOfEachMessage() {
        String first = forth(0, ACK, update("40010100" + reach("000184", "00")));
        Run run = Run.decode(pcap(first.substring(0, first.length() - 20), forth(41, ACK, membership(2))));
        assertThat(run.all("origin")).containsExactly("igp");
        assertThat(run.all("announce")).isEqualTo(targets(2));
    }

    @Test
    void aNewConnectionBetweenTheSamePortsStartsAfresh() {
        Run run = Run.decode(pcap(
                forth(5000, SYN, ""),
                forth(5001, ACK, membership(1)),
                forth(70, SYN, ""),
                forth(71, ACK, membership(2))));
        assertThat(run.all("announce")).isEqualTo(targets(1, 2));
        assertThat(run.status()).isZero();
    }

    @Test
    void trafficThatIsNotBgpIsPassedOver() {
        String web = Captures.ipv4(Captures.tcp(40001, 80, 0, 0, ACK, "47".repeat(100)));
        assertThat(Run.decode(pcap(web, forth(0, ACK, membership(1)))).all("type"))
                .containsExactly("UPDATE");
        assertThat(Run.decode(pcap(web)).err()).contains("holds no BGP message");
    }

    @Test
    void theOpensSayWhichDirectionHasPathIdentifiers() {
        String sends = open("4504 000184 02");
        String receives = open("4504 000184 01");
        Run run = Run.decode(pcap(
                forth(0, ACK, sends),
                back(0, 0, receives),
                forth(sends.length() / 2, ACK, update(reach("000184", "00000007 00"))),
                back(receives.length() / 2, 0, membership(1))));
        assertThat(run.all("announce")).containsExactly("rtc default", "origin 65000 target:65000:1");
        assertThat(run.all("path-id")).containsExactly("7");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theOpensSayHowWideAnAsNumberIs(boolean bothHaveFourOctets) {
        String wide = open("4104 0000fde8");
        String readableBothWays = "40020a 0202 0001 0002 0201 0003";
        Run run = Run.decode(pcap(
                back(0, 0, bothHaveFourOctets ? wide : open("0200")), forth(0, ACK, wide + update(readableBothWays))));
        assertThat(run.all("as-path")).containsExactly(bothHaveFourOctets ? "65538 33619971" : "1 2 3");
    }

    private static List<String> targets(int... numbers) {
        return IntStream.of(numbers)
                .mapToObj(n -> "origin 65000 target:65000:" + n)
                .toList();
    }
}
