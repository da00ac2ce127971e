package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Attributes.target;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.PeerCapabilities.multiprotocol;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Nlri;
import java.nio.file.Files;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Wireshark reads a whole session as a running reflector wrote it. */
class WiresharkIT {
    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void readsOurMembershipsAndTheCommunitiesThatPolicyAdds() throws Exception {
        String tshark = InteropLab.program("tshark");
        Xrtc reflector = Xrtc.serve(lab, """
                [[neighbor]]
                address = "127.0.1.0/24"
                asn = 65000
                route-reflector-client = true
                advertise = ["origin 65001 target:65000:1", "target:192.0.2.1:7", "rtc default"]
                policy-out = [{ add = ["target:65536:2", "origin:192.0.2.1:3"] }]
                """);
        var sender = reflector.connect("127.0.1.1", 65000, "");
        var receiver = reflector.connect("127.0.1.2", 65000, multiprotocol(AfiSafi.RTC));
        sender.announce(Nlri.vpnv4("10.1.1.0/24"), extended(target(1)));
        receiver.ask(new Nlri(AfiSafi.RTC, hex("60 0000fde8 0002fde8 00000001")));
        receiver.endOfRib(AfiSafi.RTC);
        receiver.awaitEndOfRib(AfiSafi.RTC);
        receiver.awaitRoute(Nlri.vpnv4("10.1.1.0/24"));

        var dump = receiver.received.stream()
                .map(message -> "000000 " + HexFormat.ofDelimiter(" ").formatHex(message));
        Files.write(lab.file("dump"), dump.toList());
        lab.run(InteropLab.program("text2pcap"), "-T", "179,40000", "dump", "capture");

        assertThat(lab.run(tshark, "-n", "-O", "bgp", "-r", "capture"))
                .contains("OPEN Message", "Wildcard route target")
                .containsPattern("Originating AS: 65001\\s+Community Prefix: 65000:1\\s")
                .containsPattern("Originating AS: 65000\\s+Community Prefix: 192.0.2.1:7\\s")
                .contains("Route Target: 65000:1 [Transitive 2-Octet AS-Specific]")
                .containsPattern("4-Octet AS: 65536\\s+2-Octet AN: 2\\s")
                .contains("Route Origin: 192.0.2.1:3 [Transitive IPv4-Address-Specific]")
                .contains("Originator identifier: 127.0.1.1", "Cluster ID: 192.0.2.254")
                .doesNotContain("Malformed");
    }
}
