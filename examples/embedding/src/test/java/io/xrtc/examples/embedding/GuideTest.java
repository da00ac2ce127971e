package io.xrtc.examples.embedding;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.xrtc.bgp.RtcExporter;
import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Runs the code of the guide that is in neither program. */
class GuideTest {
    @Test
    void theEngineSaysWhoGetsWhat() {
        var printed = new ByteArrayOutputStream();
        PrintStream out = System.out;
        System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
        try {
            WhoGetsWhat.main(new String[0]);
        } finally {
            System.setOut(out);
        }
        String expected = """
                red goes to [pe1, pe2]
                blue goes to [pe2]
                pe1 keeps red: false
                """;
        assertEquals(
                expected.lines().toList(),
                printed.toString(StandardCharsets.UTF_8).lines().toList());
    }

    @Test
    void theExporterTellsItsHostAllThatItMustSend() {
        var host = new Host();
        InetAddress address = InetAddress.getLoopbackAddress();
        var peering = new Peering(Relation.CLIENT, 65000, 1, address, address);

        RtcExporter<String, String> rtc =
                RtcModule.builder(Speaker.of(65000, 254)).buildExporter(host);
        Route red = Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:1"));
        Route blue = Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:2"));
        rtc.put("10.0.1.0/24", red);
        rtc.put("10.0.2.0/24", blue);

        var terms = SessionTerms.builder(peering, Set.of(Family.VPNV4)).forms(Set.of(Form.RTC));
        var pe1 = rtc.open("pe1", terms.build());
        pe1.announce(Membership.parse("origin 65000 target:65000:1"), 0, PathAttributes.LOCAL);
        pe1.endOfRib(Form.RTC);
        while (rtc.doWork()) {}

        rtc.put("10.0.3.0/24", red);
        rtc.put("10.0.1.0/24", blue);
        while (rtc.doWork()) {}

        String expected = """
                membershipsWait(pe1)
                announce(pe1, 10.0.1.0/24)
                routesComplete(pe1)
                announce(pe1, 10.0.3.0/24)
                withdraw(pe1, 10.0.1.0/24)
                """;
        assertEquals(expected.lines().toList(), host.calls);
    }

    @Test
    void theModuleTellsItsHostWhatToSend() {
        var host = new Host();
        InetAddress address = InetAddress.getLoopbackAddress();
        var peering = new Peering(Relation.CLIENT, 65000, 1, address, address);

        RtcModule<String, String> rtc =
                RtcModule.builder(Speaker.of(65000, 254)).build(host);
        var red = rtc.add(Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:1")), "the red routes");
        var blue = rtc.add(Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:2")), "the blue routes");

        var terms = SessionTerms.builder(peering, Set.of(Family.VPNV4)).forms(Set.of(Form.RTC));
        var pe1 = rtc.open("pe1", terms.build());
        pe1.announce(Membership.parse("origin 65000 target:65000:1"), 0, PathAttributes.LOCAL);
        pe1.endOfRib(Form.RTC);
        while (rtc.doWork()) {
            // A host reads and writes its sockets between two slices.
        }

        String expected = """
                membershipsWait(pe1)
                announce(pe1, the red routes)
                routesComplete(pe1)
                """;
        assertEquals(expected.lines().toList(), host.calls);
        assertTrue(pe1.wants(red));
        assertFalse(pe1.wants(blue));

        Route both = Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:1", "target:65000:2"));
        var group = rtc.find(both);
        if (group == null) {
            group = rtc.add(both, "the purple routes");
        }
        group.forEachPeer(session -> host.announce(session, "10.0.4.0/24"));
        assertFalse(rtc.doWork());
        assertEquals(List.of("announce(pe1, 10.0.4.0/24)"), host.calls.subList(3, host.calls.size()));
    }

    private static final class Host implements RtcHost<String, String> {
        final List<String> calls = new ArrayList<>();

        @Override
        public void announce(String session, String routes) {
            calls.add("announce(" + session + ", " + routes + ")");
        }

        @Override
        public void withdraw(String session, String routes) {
            calls.add("withdraw(" + session + ", " + routes + ")");
        }

        @Override
        public void membershipsWait(String session) {
            calls.add("membershipsWait(" + session + ")");
        }

        @Override
        public void routesComplete(String session) {
            calls.add("routesComplete(" + session + ")");
        }
    }
}
