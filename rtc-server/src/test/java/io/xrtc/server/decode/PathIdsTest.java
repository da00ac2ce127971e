package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.server.decode.Captures.ACK;
import static io.xrtc.server.decode.Captures.back;
import static io.xrtc.server.decode.Captures.forth;
import static io.xrtc.server.decode.Captures.mrt;
import static io.xrtc.server.decode.Captures.open;
import static io.xrtc.server.decode.Captures.pcap;
import static io.xrtc.server.decode.Captures.reach;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PathIdsTest {
    private static final String PEERS = "0000fde8 0000fde9 0000 0001 c0000201 c0000202";
    private static final String OTHER_PEERS = "0000fde8 0000fde9 0000 0001 c0000203 c0000202";

    /** Two routes without path IDs, or one with. */
    private static final String EITHER_WAY = "18 0a0001 18 0a0002";

    @Test
    void theFlagHoldsForThePlainRecordsOfMrt() {
        byte[] file = bytes(mrt(16, 4, PEERS + update("", "", "00000001 18 0a0000 00000002 18 0a0000")));
        Run run = Run.decode(file, "--add-path");
        assertThat(run.all("announce")).containsExactly("10.0.0.0/24", "10.0.0.0/24");
        assertThat(run.all("path-id")).containsExactly("1", "2");
        assertThat(run.all("notes")).isEmpty();
        assertThat(run.status()).isZero();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ipv4      | 000101 | 18 0a0000                           | 10.0.0.0/24
            ipv6      | 000201 | 20 20010db8                         | 2001:db8::/32
            vpnv4     | 000180 | 70 000101 0000fde800000001 0a0000   | 65000:1:10.0.0.0/24
            evpn      | 001946 | 03 11 0000fde800000001 00000007 20 c0000201 | multicast[65000:1,7,192.0.2.1]
            vpls      | 001941 | 0011 0000fde800000001 0002 0001 0008 000101 | vpls[65000:1,2,1]
            rtc       | 000184 | 60 0000fde8 0002fde800000001        | origin 65000 target:65000:1
            extra-rtc | 0001f1 | 38 000180 0000fde8                  | vpnv4 origin 65000 *
            """)
    void aCaptureThatStartsAfterTheOpensGivesItsRoutesAndNamesTheFlag(
            String name, String family, String nlri, String route) {
        for (String pathId : new String[] {"00000000", "00000001", "00000120", "c0000201"}) {
            byte[] capture = pcap(forth(0, ACK, update(reach(family, pathId + nlri))));
            Run run = Run.decode(capture);
            assertThat(run.all("announce")).as(pathId).containsExactly(route);
            assertThat(run.all("notes"))
                    .singleElement()
                    .asString()
                    .contains("only with path IDs", "--add-path=" + name);

            Run told = Run.decode(capture, "--add-path=" + name);
            assertThat(told.all("announce")).containsExactly(route);
            assertThat(told.all("notes")).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--add-path=ipv6,rtc",
                "--add-path ipv6,rtc",
                "--add-path rtc --add-path=ipv6",
                "--add-path=inet6,route-target"
            })
    void theFlagMayNameFamilies(String flags) {
        Run run = Run.decode(bytes(update("", reach("000184", "00000007 00"), EITHER_WAY)), flags.split(" "));
        assertThat(run.all("announce")).containsExactly("rtc default", "10.0.1.0/24", "10.0.2.0/24");
        assertThat(run.all("notes")).isEmpty();
    }

    @Test
    void theBareFlagTakesNoInputAndAnUnknownFamilyIsNamed() {
        assertThat(Run.rtc("decode", "--json", "--add-path", update("", "", EITHER_WAY))
                        .all("announce"))
                .containsExactly("10.0.2.0/24");
        assertThat(Run.rtc("decode", "--add-path=vpn9", "00").err()).contains("unknown family \"vpn9\"");
    }

    @Test
    void whatOneSessionShowsHoldsForItAlone() {
        Run run = Run.decode(bytes(mrt(16, 4, PEERS + update("00000001 08 0a", "", ""))
                + mrt(16, 4, OTHER_PEERS + update("", "", EITHER_WAY))
                + mrt(16, 4, PEERS + update("", "", EITHER_WAY))));
        assertThat(run.all("withdraw")).containsExactly("10.0.0.0/8");
        assertThat(run.all("announce")).containsExactly("10.0.1.0/24", "10.0.2.0/24", "10.0.2.0/24");
        assertThat(run.all("notes")).hasSize(1);
    }

    @Test
    void aSessionWithoutPathIdsIsReadBesideThoseThatTheFlagIsFor() {
        Run run = Run.decode(bytes(mrt(16, 4, PEERS + update("", "", "18 0a0001"))), "--add-path");
        assertThat(run.all("announce")).containsExactly("10.0.1.0/24");
        assertThat(run.all("notes")).singleElement().asString().contains("only without path IDs");
    }

    @Test
    void aCutOffMessageGivesNoFalseDefaults() {
        byte[] whole = bytes(update("", "", "00000001 18 0a0001 00000001 18 0a0002"));
        Run run = Run.decode(Arrays.copyOf(whole, whole.length - 1));
        assertThat(run.all("announce")).containsExactly("10.0.1.0/24");
        assertThat(run.status()).isOne();
    }

    @Test
    void pathIdsAgainstTheOpensAreAnError() {
        String open = open("0104 00010001");
        Run run = Run.decode(pcap(back(0, 0, open), forth(0, ACK, open + update("", "", "00000001 18 0a0000"))));
        assertThat(run.all("announce")).containsExactly("10.0.0.0/24");
        assertThat(run.all("errors")).singleElement().asString().contains("not negotiated");
    }
}
