package io.xrtc.server.session;

import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.server.cli.Outcome;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Shutdown Communication of RFC 9003. */
class ShutdownMessageTest {
    private static final String CONFIG = """
            asn = 65000
            router-id = 100
            listen = '127.0.0.1:0'
            api.listen = '127.0.0.1:0'
            api.token = 'correct-horse-battery'
            [[neighbor]]
            address = '127.0.0.1'
            asn = 65000
            passive = true
            """;

    @Test
    void thePeerGets128OctetsAndTheOperatorIsShownTheRest(@TempDir Path directory) throws IOException {
        String token = "--token-file=" + Files.writeString(directory.resolve("token"), "correct-horse-battery");
        try (var server = Servers.start(CONFIG);
                var pe = BgpSocket.connect("127.0.0.1", server.bgpAddress())) {
            assertThat(pe.readOctet()).as("the start of the OPEN").isEqualTo(0xFF);
            String api = "--api=" + Addresses.text(server.apiAddress());
            String message = "--message=" + "a".repeat(128) + "back at 3";

            assertThat(Outcome.of("reset", "127.0.0.1", message, api, token).out())
                    .contains("warning", "128 octets", "not sent: \"back at 3\"");
            assertThat(pe.readToEnd()).endsWith(message(3, "0604 80" + "61".repeat(128)));
            assertThat(Outcome.of("reset", "127.0.0.1", message, api, token, "--json")
                            .out())
                    .contains("\"unsent\": \"back at 3\"");
        }
    }

    @Test
    void aMessageThatIsNoUtf8IsReportedWithItsOctets() {
        var us = new VirtualClockNeighbor("asn = 65000\npassive = true");

        us.connect().say(message(3, "0602 01 ff"));

        assertThat(us.peer.status().lastError().orElseThrow()).contains("data 01ff", "not UTF-8");
    }
}
