package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.HandlerChannel.PLAIN;
import static io.xrtc.bgp.netty.HandlerChannel.RTC;
import static io.xrtc.bgp.netty.HandlerChannel.VPNV4;
import static io.xrtc.bgp.netty.HandlerChannel.WITH_RTC;
import static io.xrtc.bgp.netty.HandlerChannel.announce;
import static io.xrtc.bgp.netty.HandlerChannel.ask;
import static io.xrtc.bgp.netty.HandlerChannel.membership;
import static io.xrtc.bgp.netty.HandlerChannel.route;
import static io.xrtc.bgp.netty.HandlerChannel.target;
import static io.xrtc.bgp.netty.HandlerChannel.unroute;
import static io.xrtc.bgp.netty.HandlerChannel.withdraw;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What becomes of the routes that the speaker writes. */
class FilteringTest {
    private final NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));
    private final HandlerChannel pe = new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));

    @Test
    void anUpdateIsTrimmedToWhatIsWantedAndWhatIsNotFiltered() {
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.answer(ask(1));
        String unicast = "18c63364";
        String attributes = target(2);
        String mixed = announce(VPNV4, route(1), attributes).substring(2 * 19) + unicast;
        assertThat(pe.write(message(2, mixed)))
                .containsExactly(message(2, "0000%04x".formatted(attributes.length() / 2) + attributes + unicast));
        assertThat(pe.answer(ask(2))).containsExactly(announce(VPNV4, route(1), attributes));

        assertThat(pe.write(announce(VPNV4, route(2), target(3)))).isEmpty();
        assertThat(pe.write(withdraw(VPNV4, unroute(1) + unroute(2) + unroute(3))))
                .containsExactly(withdraw(VPNV4, unroute(1)));
    }

    @Test
    void aNeighborWithoutRtcGetsTheSpeakersOwnOctets() {
        assertThat(pe.establish(PLAIN, PLAIN, 1)).isEmpty();
        String longHeaders = update("900f0012" + VPNV4 + route(1));
        String[] messages = {announce(VPNV4, route(1), target(1)), longHeaders, withdraw(VPNV4, ""), update("")};
        assertThat(pe.write(messages)).containsExactly(messages);
    }

    @Test
    void aChannelThatIsNotWritableIsSentOnlyTheOutcome() {
        pe.establish(PLAIN, WITH_RTC, 1);
        pe.answer(ask(1));
        pe.setWritable(false);
        assertThat(pe.write(announce(VPNV4, route(1) + route(2), target(1)))).isEmpty();
        assertThat(pe.write(withdraw(VPNV4, unroute(1)))).isEmpty();
        pe.setWritable(true);
        assertThat(pe.sent()).containsExactly(announce(VPNV4, route(2), target(1)));
    }

    @ParameterizedTest
    @CsvSource({"'', 4096", "0600, 65535"})
    void heldRoutesLeaveInFullMessages(String capability, int longest) {
        pe.establish(PLAIN + capability, WITH_RTC + capability, 1);
        IntStream.range(0, 10_000).forEach(n -> pe.write(announce(VPNV4, route(n), target(1))));
        List<String> messages = pe.answer(ask(1));
        assertThat(messages).allMatch(message -> message.length() / 2 <= longest);
        assertThat(messages.get(0).length() / 2).isGreaterThan(Math.min(longest, 60_000) - 15);
        assertThat(messages.stream().flatMap(message -> routes(message, true).stream()))
                .containsExactlyElementsOf(IntStream.range(0, 10_000).boxed().toList());
    }

    @Test
    void aMessageOfTheGreatestLengthStillFits() {
        pe.establish(PLAIN, WITH_RTC, 1);
        int room = 4096 - announce(VPNV4, route(1), target(1)).length() / 2 - 4;
        String full = announce(VPNV4, route(1), target(1) + attribute(0xC0, 200, "00".repeat(room)));
        pe.write(full);
        assertThat(pe.answer(ask(1))).containsExactly(full);
    }

    @Test
    void eachPathOfARouteHasItsOwnFate() {
        pe.establish(PLAIN + "450400018002", WITH_RTC + "450400018001", 1);
        pe.write(announce(VPNV4, "00000001" + route(1), target(1)), announce(VPNV4, "00000002" + route(1), target(2)));
        assertThat(pe.answer(ask(1))).containsExactly(announce(VPNV4, "00000001" + route(1), target(1)));
        assertThat(pe.write(withdraw(VPNV4, "00000002" + unroute(1)))).isEmpty();
        assertThat(pe.write(withdraw(VPNV4, "00000001" + unroute(1)))).hasSize(1);
    }

    /** In the fields of each route, {@code pp} is payload, and {@code kk} the last octet of the key. */
    @ParameterizedTest
    @CsvSource({
        "000280, 98 pppppp RD 20010db8000000kk",
        "001946, 0119 RD 00000000000000000001 000000kk pppppp",
        "001946, 0221 RD pppppppppppppppppppp 00000001 30 0000000000kk 00 pppppp",
        "001946, 0228 RD pppppppppppppppppppp 00000001 30 000000000001 20 0a0000kk pppppp pppppp",
        "001946, 0311 RD 00000001 20 0a0000kk",
        "001946, 0522 RD pppppppppppppppppppp 00000001 20 0a0000kk pppppppp pppppp",
        "001946, 0618 RD 00000001 00 20e0000001 200a0000kk pp",
        "001946, 0827 RD 00000000000000000001 00000001 00 20e0000001 200a0000kk pppppppp pp pp",
        "001941, 0011 RD 0001 00kk pppp pppppp",
        "000105, 010c RD 0a0000kk"
    })
    void aWithdrawalNamesARouteByItsKeyAlone(String family, String fields) {
        String capability = "0104" + family.substring(0, 4) + "00" + family.substring(4);
        String nlri = fields.replace(" ", "").replace("RD", "0000fde800000001");
        pe.establish(PLAIN + capability, WITH_RTC + capability, 1);
        pe.answer(ask(1));
        String announced = announce(family, nlri.replace("pp", "11").replace("kk", "01"), target(1));
        assertThat(pe.write(announced)).containsExactly(announced);
        assertThat(pe.write(withdraw(family, nlri.replace("pp", "11").replace("kk", "02"))))
                .isEmpty();
        assertThat(pe.write(withdraw(family, nlri.replace("pp", "00").replace("kk", "01"))))
                .hasSize(1);
    }

    @Test
    void theEndOfARefreshFollowsItsRoutes() {
        pe.establish(PLAIN + "4600", WITH_RTC + "4600", 1);
        pe.answer(ask(1));
        String[] refresh = {message(5, "00010180"), announce(VPNV4, route(1), target(1)), message(5, "00010280")};
        assertThat(pe.write(refresh)).containsExactly(refresh);
    }

    @Test
    void endOfRibWaitsForASilentNeighborOnlySoLong() {
        long[] now = {0};
        var settings = RtcModule.builder(Speaker.of(65000, 254)).nanoClock(() -> now[0]);
        var silent =
                new HandlerChannel(NettyRtc.of(settings, CodePoints.DEFAULT).handler(Relation.CLIENT, Form.RTC));
        silent.channel.freezeTime();
        silent.establish(PLAIN, WITH_RTC, 1);
        assertThat(silent.write(withdraw(VPNV4, ""))).isEmpty();
        now[0] = Duration.ofSeconds(60).toNanos();
        silent.channel.advanceTimeBy(60, TimeUnit.SECONDS);
        silent.channel.runScheduledPendingTasks();
        assertThat(silent.sent()).containsExactly(withdraw(VPNV4, ""));
    }

    @Test
    void twoNeighborsHoldWhatAPlainModelSays() {
        var random = new Random(1);
        List<Model> models =
                List.of(new Model(pe), new Model(new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC))));
        for (int step = 0; step < 5_000; step++) {
            models.get(random.nextInt(2)).step(random);
        }
        models.forEach(model -> model.line.channel.close());
        assertThat(rtc.snapshot().peers()).isEmpty();
    }

    private static final class Model {
        final HandlerChannel line;
        final Map<Integer, Integer> targets = new HashMap<>();
        final Set<Integer> asked = new HashSet<>();
        final Set<Integer> held = new HashSet<>();

        Model(HandlerChannel line) {
            this.line = line;
            line.establish(PLAIN, WITH_RTC, 1);
        }

        void step(Random random) {
            int route = random.nextInt(8);
            int target = random.nextInt(4);
            switch (random.nextInt(5)) {
                case 0 -> {
                    targets.put(route, target);
                    hear(line.write(announce(VPNV4, route(route), target(target))));
                }
                case 1 -> {
                    targets.remove(route);
                    hear(line.write(withdraw(VPNV4, unroute(route))));
                }
                case 2, 3 ->
                    hear(line.answer(
                            asked.add(target) || !asked.remove(target)
                                    ? ask(target)
                                    : withdraw(RTC, membership(target))));
                default -> line.setWritable(!line.channel.isWritable());
            }
            hear(line.sent());
            if (line.channel.isWritable()) {
                assertThat(held)
                        .isEqualTo(targets.keySet().stream()
                                .filter(each -> asked.contains(targets.get(each)))
                                .collect(Collectors.toSet()));
            }
        }

        void hear(List<String> messages) {
            for (String message : messages) {
                held.addAll(routes(message, true));
                routes(message, false)
                        .forEach(route -> assertThat(held.remove(route)).isTrue());
            }
        }
    }

    /** Returns the numbers of the routes that a message announces, or of those that it withdraws. */
    private static List<Integer> routes(String message, boolean announced) {
        String start = (announced ? route(0) : unroute(0)).substring(0, 26);
        return Arrays.stream(message.split(start))
                .skip(1)
                .map(rest -> Integer.parseInt(rest, 0, 4, 16))
                .toList();
    }
}
