package io.xrtc.server.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Wireshark reads a whole session as a running reflector wrote it. */
class WiresharkIT {
    @RegisterExtension
    final Lab lab = new Lab();

    @Test
    void readsOurMembershipsAndTheCommunitiesThatPolicyAdds() throws Exception {
        String tshark = Lab.program("tshark");
        Xrtc reflector = Xrtc.serve(lab, """
                [[neighbor]]
                address = "127.0.1.0/24"
                asn = 65000
                route-reflector-client = true
                advertise = ["origin 65001 target:65000:1", "target:192.0.2.1:7", "rtc default"]
                policy-out = [{ add = ["target:65536:2", "origin:192.0.2.1:3"] }]
                """);
        var sender = new SocketPeer(lab, "127.0.1.1", 65000, reflector, "");
        var receiver = new SocketPeer(lab, "127.0.1.2", 65000, reflector, SocketPeer.OFFERS_RTC);
        sender.announce("10.1.1.0/24", SocketPeer.INTERNAL + SocketPeer.target(1));
        receiver.askFor("60 0000fde8 0002fde8 00000001");
        receiver.readToEndOfRib(SocketPeer.RTC);
        receiver.readUntilItHas("10.1.1.0/24");

        var dump = receiver.heard.stream()
                .map(message -> "000000 " + HexFormat.ofDelimiter(" ").formatHex(message));
        Files.write(lab.file("dump"), dump.toList());
        lab.run(Lab.program("text2pcap"), "-T", "179,40000", "dump", "capture");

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
