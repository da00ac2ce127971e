package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.EVPN;
import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.LABEL;
import static io.xrtc.bgp.testpeer.Nlri.RD;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.management.ThreadMXBean;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.query.Pager;
import io.xrtc.server.query.PathView;
import io.xrtc.server.query.RouteQuery;
import io.xrtc.server.query.RouteQuery.TextCondition;
import io.xrtc.server.rib.RibSearch;
import io.xrtc.server.search.RouteSearch;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A search finds what a scan of a list would, however many routes there are, and copies nothing else. */
@Timeout(120)
class LargeSearchTest {
    private static final int PER_UPDATE = 100;

    private static void announce(LabPeer pe, AfiSafi family, int routes, IntFunction<Nlri> nlri) {
        for (int first = 0; first < routes; first += PER_UPDATE) {
            String octets = IntStream.range(first, first + PER_UPDATE)
                    .mapToObj(i -> nlri.apply(i).octets())
                    .collect(Collectors.joining());
            pe.announce(new Nlri(family, octets), extended(A));
        }
    }

    private static Nlri macRoute(int number) {
        String host = HexFormat.of().toHexDigits(0x0B00_0000 + number);
        return Nlri.typed(EVPN, 2, RD + "00".repeat(14) + "300200" + host + "20" + host + LABEL);
    }

    private static Pager.Listing<PathView> list(RouteQuery query, Map<TextCondition, String> texts) {
        return query.list(
                new RouteQuery.RouteCriteria(Optional.empty(), Optional.empty(), Optional.empty(), texts), false);
    }

    @Test
    void aListTooLongToSortHasEveryRouteThatStaysOnce() throws Exception {
        try (var lab = new SocketLab()) {
            LabPeer pe = lab.client().speaks(VPNV4, EVPN);
            lab.start();
            announce(pe, VPNV4, 100_000, Nlri::vpnv4);
            announce(pe, EVPN, 1000, LargeSearchTest::macRoute);
            var operator = new Operator(lab);

            JsonNode printed = new ObjectMapper()
                    .readTree(operator.rtc("show", "routes", "--json").out());
            Set<String> steady = new HashSet<>(printed.findValuesAsText("route"));
            assertThat(List.of(printed.size(), steady.size())).containsOnly(101_000);

            Pager.Listing<PathView> listing = list(new RouteQuery(operator.routing, lab.config()), Map.of());
            List<String> names = new ArrayList<>();
            int flapping = 200_000;
            for (var next = OptionalLong.of(0); next.isPresent(); ) {
                Pager.Slice<PathView> page = listing.reader().read(next.getAsLong(), 9999);
                assertThat(page.items()).hasSizeLessThanOrEqualTo(9999);
                page.items().stream()
                        .map(PathView::route)
                        .filter(steady::contains)
                        .forEach(names::add);
                next = page.next();
                pe.withdraw(Nlri.vpnv4(flapping));
                pe.announce(Nlri.vpnv4(++flapping), extended(A));
                lab.settle();
            }
            assertThat(List.of(listing.total(), names.size(), Set.copyOf(names).size()))
                    .containsOnly(101_000);
        }
    }

    /** One object for each row would be 16 octets or more. */
    @Test
    void rowsThatDoNotMatchCostNoMemory() {
        try (var lab = new ClockLab()) {
            LabPeer pe = lab.client().speaks(VPNV4, EVPN);
            lab.start();
            announce(pe, VPNV4, 10_000, Nlri::vpnv4);
            announce(pe, EVPN, 10_000, LargeSearchTest::macRoute);
            lab.settle();

            for (RouteSearch conditions : List.of(
                    new RouteSearch().prefix("192.0.2.1"),
                    new RouteSearch().prefix("172.16.0.0/12"),
                    new RouteSearch().mac("0000.5e00.5301"),
                    new RouteSearch().vni("7"),
                    new RouteSearch().distinguisher("65000:2"),
                    new RouteSearch().nextHop("192.0.2.99"))) {
                allocatedBy(lab, conditions);
                assertThat(allocatedBy(lab, conditions)).isLessThan(20_000);
            }
        }
    }

    private static long allocatedBy(Lab lab, RouteSearch conditions) {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        return lab.ask(reflector -> {
            RibSearch search = reflector.walk(any -> true).search(conditions, 0);
            List<RibSearch.FoundPath> found = new ArrayList<>();
            long before = threads.getCurrentThreadAllocatedBytes();
            int steps = 0;
            for (; !search.isDone(); steps++) {
                search.copy(found, 1);
            }
            long allocated = threads.getCurrentThreadAllocatedBytes() - before;
            assertThat(found).isEmpty();
            assertThat(steps).isGreaterThan(9);
            return allocated;
        });
    }

    @Test
    void aPrefixFindsWhatLiesWithinItAndAnAddressWhatCoversIt() {
        try (var lab = new ClockLab()) {
            LabPeer pe = lab.client().speaks(VPNV4, EVPN);
            lab.start();
            var random = new Random(1);
            Set<AddressRange> held = new HashSet<>();
            while (held.size() < 300) {
                held.add(randomRange(random));
            }
            for (AddressRange range : held) {
                String address = HexFormat.of().formatHex(range.first().getAddress());
                String octets = address.substring(0, (range.length() + 7) / 8 * 2);
                pe.announce(new Nlri(VPNV4, "%02x".formatted(88 + range.length()) + LABEL + RD + octets), extended(A));
                String prefix = "%02x".formatted(range.length()) + address;
                pe.announce(Nlri.typed(EVPN, 5, RD + "00".repeat(14) + prefix + "00000000" + LABEL), extended(A));
            }
            lab.settle();
            var query = new RouteQuery(new Operator(lab).routing, lab.config());

            for (int i = 0; i < 200; i++) {
                AddressRange asked = randomRange(random);
                List<String> expected = new ArrayList<>();
                held.stream()
                        .filter(each -> asked.isSingle() ? covers(each, asked) : covers(asked, each))
                        .map(each -> Addresses.text(each.first()) + "/" + each.length())
                        .forEach(each -> expected.addAll(List.of("65000:1:" + each, "prefix[65000:1,0," + each + "]")));

                assertThat(list(query, Map.of(TextCondition.PREFIX, asked.toString()))
                                .reader()
                                .read(0, 1000)
                                .items())
                        .as("%s", asked)
                        .map(PathView::route)
                        .containsExactlyInAnyOrderElementsOf(expected);
            }
        }
    }

    private static boolean covers(AddressRange outer, AddressRange inner) {
        return outer.length() <= inner.length() && outer.contains(inner.first());
    }

    /** Few bits vary, so that many ranges nest. */
    private static AddressRange randomRange(Random random) {
        int length = Math.min(32, random.nextInt(44));
        int first = (int) (random.nextInt() & 0x8181_1181 & (-1L << (32 - length)));
        return new AddressRange(
                Addresses.of(ByteBuffer.allocate(4).putInt(first).array()), length);
    }
}
