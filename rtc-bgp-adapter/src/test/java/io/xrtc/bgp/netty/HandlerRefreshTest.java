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
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.bgp.testpeer.PeerCapabilities;
import io.xrtc.core.Form;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The speaker's BoRR and EoRR (RFC 7313) among the routes that the handler holds. */
class HandlerRefreshTest {
    private static final String BORR = message(5, "00010180");
    private static final String EORR = message(5, "00010280");
    private static final String FIRST = announce(VPNV4, route(1), target(1));
    private static final String SECOND = announce(VPNV4, route(2), target(1));

    private final NettyRtc rtc = NettyRtc.of(Speaker.of(65000, 254));
    private final HandlerChannel pe = new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));

    @BeforeEach
    void importTargetOne() {
        pe.establish(PLAIN + "4600", WITH_RTC + "4600", 1);
        pe.answer(ask(1));
    }

    @Test
    void twoRefreshesToASlowNeighborEachHaveTheRoute() {
        pe.setWritable(false);
        assertThat(pe.write(FIRST, BORR, FIRST, EORR, BORR, FIRST, EORR)).isEmpty();
        pe.setWritable(true);
        assertThat(pe.sent()).containsExactly(FIRST, BORR, FIRST, EORR, BORR, FIRST, EORR);
    }

    @Test
    void aRefreshStaysBehindTheEndOfRibThatWaits() {
        assertThat(pe.write(withdraw(VPNV4, ""), BORR, FIRST, EORR)).containsExactly(FIRST);
        assertThat(pe.answer(withdraw(RTC, ""))).containsExactly(withdraw(VPNV4, ""), BORR, FIRST, EORR);
    }

    @Test
    void whatTheSpeakerDoesNotRepeatIsGoneForGood() {
        pe.write(FIRST, SECOND, announce(VPNV4, route(3), target(3)));
        assertThat(pe.write(BORR, FIRST, EORR)).containsExactly(BORR, FIRST, withdraw(VPNV4, unroute(2)), EORR);
        assertThat(pe.answer(ask(3))).isEmpty();
    }

    @Test
    void aRefreshLeavesOtherFamiliesAlone() {
        pe.write(FIRST);
        String[] evpn = {message(5, "00190146"), message(5, "00190246")};
        assertThat(pe.write(evpn)).containsExactly(evpn);
    }

    /** Each neighbor is written its own random routes, so that paths are shared, replaced and freed. */
    @Test
    void neighborsThatSweepAtEachEorrHoldWhatAPlainModelSays() {
        var random = new Random(1);
        List<RefreshModel> models =
                IntStream.range(2, 5).mapToObj(RefreshModel::new).toList();
        for (int step = 0; step < 20_000; step++) {
            models.get(random.nextInt(models.size())).step(random);
        }
        models.forEach(model -> model.line.channel.close());
        assertThat(rtc.shared.routes.size()).isZero();
    }

    private final class RefreshModel {
        final HandlerChannel line = new HandlerChannel(rtc.handler(Relation.CLIENT, Form.RTC));
        final PeerAdjRibIn neighbor = new PeerAdjRibIn(new PeerCapabilities());
        final Map<Integer, Integer> targets = new HashMap<>();
        final Set<Integer> unrepeated = new HashSet<>();
        final Set<Integer> asked = new HashSet<>();
        final Set<String> staleAtNeighbor = new HashSet<>();
        boolean refreshing;

        RefreshModel(int routerId) {
            line.establish(PLAIN + "4600", WITH_RTC + "4600", routerId);
            neighbor.checksSyntax = false;
        }

        void step(Random random) {
            int route = random.nextInt(6);
            int target = random.nextInt(3);
            switch (random.nextInt(8)) {
                case 0, 1, 2 -> {
                    targets.put(route, target);
                    unrepeated.remove(route);
                    hear(line.write(announce(VPNV4, route(route), target(target))));
                }
                case 3 -> {
                    targets.remove(route);
                    hear(line.write(withdraw(VPNV4, unroute(route))));
                }
                case 4 -> hear(line.write(nextMarker()));
                case 5 ->
                    hear(line.answer(
                            asked.add(target) || !asked.remove(target)
                                    ? ask(target)
                                    : withdraw(RTC, membership(target))));
                default -> line.setWritable(!line.channel.isWritable());
            }
            hear(line.sent());
            if (line.channel.isWritable()) {
                check();
            }
        }

        String nextMarker() {
            refreshing = !refreshing;
            targets.keySet().removeAll(unrepeated);
            unrepeated.clear();
            if (refreshing) {
                unrepeated.addAll(targets.keySet());
            }
            return refreshing ? BORR : EORR;
        }

        void hear(List<String> messages) {
            for (String sent : messages) {
                neighbor.news.clear();
                neighbor.take(HexFormat.of().parseHex(sent));
                if (sent.equals(BORR)) {
                    staleAtNeighbor.addAll(neighbor.table.keySet());
                } else if (sent.equals(EORR)) {
                    neighbor.table.keySet().removeAll(staleAtNeighbor);
                    staleAtNeighbor.clear();
                }
                neighbor.held(AfiSafi.VPNV4).stream()
                        .filter(nlri -> neighbor.news.contains(nlri.announced()))
                        .forEach(nlri -> staleAtNeighbor.remove(nlri.withdrawn()));
            }
        }

        void check() {
            Map<String, String> expected = new HashMap<>();
            targets.forEach((route, target) -> {
                if (asked.contains(target)) {
                    expected.put(route(route), "0002fde8%08x".formatted(target));
                }
            });
            Map<String, String> held = new HashMap<>();
            neighbor.table.values().forEach(path -> held.put(path.nlri().octets(), path.value(16)));
            assertThat(held).isEqualTo(expected);
        }
    }
}
