package io.xrtc.server.decode;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.server.decode.Captures.membership;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One UPDATE in the layouts of routers' logs and of Wireshark's copies. */
class PastedTextTest {
    private static final String IOS = """
            *Mar  1 00:12:44.647: %BGP-6-MSGDUMP_LIMIT: unsupported or mal-formatted message received from 192.0.2.1:
            FFFF FFFF FFFF FFFF FFFF FFFF FFFF FFFF 0031 0200 0000 1A90 0E00 1600 0184 04C0
            0002 0100 6000 00FD E800 02FD E800 0000 01
            *Mar  1 00:12:44.651: %BGP-5-ADJCHANGE: neighbor 192.0.2.1 Down 10
            """;

    private static final String IOS_IN_SYSLOG = """
            1234: Dec 22 16:21:39: %BGP-3-NOTIFICATION: sent to neighbor 192.0.2.1 3/1 (update malformed) 2 bytes 900E
            1235: Dec 22 16:21:39: BGP: 192.0.2.1 Bad attributes FFFF FFFF FFFF FFFF
            FFFF FFFF FFFF FFFF 0031 0200 0000 1A90 0E00 16**MSG 00001 TRUNCATED**
            **MSG 00001 CONTINUATION #01**00 0184 04C0 0002 0100 6000 00FD E800 02FD E800 0000 01
            """;

    private static final String PROCESS_ON_EACH_LINE = """
            RP/0/RP0/CPU0:Dec 22 10:00:01.123 UTC: bgp[1051]: [default-iord]: UPDATE from 192.0.2.1, length 49
            RP/0/RP0/CPU0:Dec 22 10:00:01.123 UTC: bgp[1051]: [default-iord]: ffff ffff ffff ffff ffff ffff ffff ffff
            RP/0/RP0/CPU0:Dec 22 10:00:01.123 UTC: bgp[1051]: [default-iord]: 0031 0200 0000 1a90 0e00 1600 0184 04c0
            RP/0/RP0/CPU0:Dec 22 10:00:01.124 UTC: bgp[1051]: [default-iord]: 0002 0100 6000 00fd e800 02fd e800 0000
            RP/0/RP0/CPU0:Dec 22 10:00:01.124 UTC: bgp[1051]: [default-iord]: 01
            RP/0/RP0/CPU0:Dec 22 10:00:01.125 UTC: bgp[1051]: [default-rtr]: next state: 12
            """;

    private static final String JUNOS = """
            Dec 22 14:57:57.814883 BGP RECV 192.0.2.1+33815 -> 192.0.2.2+179
            Dec 22 14:57:57.814892  ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff 00 31 02 00 00
            Dec 22 14:57:57.814900  00 1a 90 0e 00 16 00 01 84 04 c0 00 02 01 00 60 00 00 fd e8
            Dec 22 14:57:57.814907  00 02 fd e8 00 00 00 01
            Dec 22 14:57:57.814932 BGP RECV message type 2 (Update) length 49
            """;

    private static final String PADDED_WORDS = """
              Last reset 00:00:12, due to NOTIFICATION sent
              Message received that caused BGP to send a NOTIFICATION:
                FFFFFFFF FFFFFFFF FFFFFFFF FFFFFFFF
                00310200 00001A90 0E001600 018404C0
                00020100 600000FD E80002FD E8000000
                01000000
            Local host: 192.0.2.2, Local port: 179
            """;

    private static final String QUOTED_EVENT = """
            12 2026/12/22 12:00:00.000 UTC MINOR: DEBUG #2001 Base Peer 1: 192.0.2.1
            "Peer 1: 192.0.2.1: UPDATE
            Peer 1: 192.0.2.1 - Received BGP UPDATE:
                Withdrawn Length = 0
                Total Path Attr Length = 26
                ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff
                00 31 02 00 00 00 1a 90 0e 00 16 00 01 84 04 c0
                00 02 01 00 60 00 00 fd e8 00 02 fd e8 00 00 00
                01"
            13 2026/12/22 12:00:01.000 UTC MINOR: DEBUG #2001 Base Peer 1: 192.0.2.1
            """;

    private static final String ADDRESSES_IN_A_LOG = """
            2026/12/22 10:00:01 BGP: 0x000055d0c3a41f00: ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff  ................
            2026/12/22 10:00:01 BGP: 0x000055d0c3a41f10: 00 31 02 00 00 00 1a 90 0e 00 16 00 01 84 04 c0  .1..............
            2026/12/22 10:00:01 BGP: 0x000055d0c3a41f20: 00 02 01 00 60 00 00 fd e8 00 02 fd e8 00 00 00  ....`...........
            2026/12/22 10:00:01 BGP: 0x000055d0c3a41f30: 01                                               .
            """;

    private static final String EXABGP = """
            09:48:04 | 4911   | outgoing-1    | received TCP payload (  19) FFFF FFFF FFFF FFFF FFFF FFFF FFFF FFFF 0031 02
            09:48:04 | 4911   | outgoing-1    | received TCP payload (  30) 0000 001A 900E 0016 0001 8404 C000 0201 0060 0000 FDE8 0002 FDE8 0000 0001
            09:48:04 | 4911   | parser        | parsing UPDATE (  30) 0000 001A 900E 0016 0001 8404 C000 0201 0060 0000 FDE8 0002 FDE8 0000 0001
            """;

    private static final String FIELD = "(Peer=192.0.2.1, PacketContent=FFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFF0031020000001A"
            + "900E001600018404C000020100600000FDE80002FDE800000001, Face=1)";

    private static final String TEXT_WITHOUT_OFFSETS = """
            ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff  ................
            00 31 02 00 00 00 1a 90 0e 00 16 00 01 84 04 c0  .1..............
            00 02 01 00 60 00 00 fd e8 00 02 fd e8 00 00 00  ....`...........
            01                                               .
            """;

    private static final String WITHOUT_LEADING_ZEROS = """
            Hex dump:
              0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0xff 0x0 0x31
              0x2 0x0 0x0 0x0 0x1a 0x90 0xe 0x0 0x16 0x0 0x1 0x84 0x4 0xc0 0x0 0x2 0x1 0x0
              0x60 0x0 0x0 0xfd 0xe8 0x0 0x2 0xfd 0xe8 0x0 0x0 0x0 0x1
            """;

    private static final String DASHES = "FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-FF-00-31-02-00-00-00-1A-90-0E-"
            + "00-16-00-01-84-04-C0-00-02-01-00-60-00-00-FD-E8-00-02-FD-E8-00-00-00-01";

    private static final String WIRESHARK_DUMP = """
            0000   ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff ff
            0010   00 31 02 00 00 00 1a 90 0e 00 16 00 01 84 04 c0
            0020   00 02 01 00 60 00 00 fd e8 00 02 fd e8 00 00 00
            0030   01
            """;

    private static final String WIRESHARK_STRING = """
            "\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff\\xff" \\
            "\\x00\\x31\\x02\\x00\\x00\\x00\\x1a\\x90\\x0e\\x00\\x16\\x00\\x01\\x84\\x04\\xc0" \\
            "\\x00\\x02\\x01\\x00`\\000\\000\\xfd\\xe8\\x00\\x02\\xfd\\xe8\\x00\\x00\\x00\\x01"
            """;

    private static final String WIRESHARK_ARRAYS = """
            char peer0_0[] = { /* Packet 4 */
            0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
            0x00, 0x31, 0x02, 0x00, 0x00, 0x00, 0x1a, 0x90, 0x0e, 0x00, 0x16, 0x00, 0x01, 0x84, 0x04, 0xc0 };
            char peer0_1[] = { /* Packet 6 */
            0x00, 0x02, 0x01, 0x00, 0x60, 0x00, 0x00, 0xfd, 0xe8, 0x00, 0x02, 0xfd, 0xe8, 0x00, 0x00, 0x00, 0x01 };
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                IOS,
                IOS_IN_SYSLOG,
                PROCESS_ON_EACH_LINE,
                JUNOS,
                PADDED_WORDS,
                QUOTED_EVENT,
                ADDRESSES_IN_A_LOG,
                EXABGP,
                FIELD,
                TEXT_WITHOUT_OFFSETS,
                WITHOUT_LEADING_ZEROS,
                DASHES,
                WIRESHARK_DUMP,
                WIRESHARK_STRING,
                WIRESHARK_ARRAYS
            })
    void eachLayoutReadsAsItsPlainHex(String text) {
        assertThat(Run.decode(text.getBytes(UTF_8))).isEqualTo(Run.decode(bytes(membership(1))));
    }

    @ParameterizedTest
    @ValueSource(strings = {IOS, PROCESS_ON_EACH_LINE, JUNOS, PADDED_WORDS, QUOTED_EVENT, EXABGP, FIELD})
    void everyMessageOfALogIsRead(String log) {
        assertThat(Run.decode(log.repeat(3).getBytes(UTF_8)))
                .isEqualTo(Run.decode(bytes(membership(1).repeat(3))));
    }

    @Test
    void aMessageThatALogCutsIsNotFilledFromItsProse() {
        Run run = Run.decode(JUNOS.replace(" 00 00 00 01\n", " 00 00 00\n").getBytes(UTF_8));
        assertThat(run.all("errors")).contains("the message claims 49 octets, and has 48");
        assertThat(run.all("announce")).isEmpty();
        assertThat(run.status()).isOne();
    }

    @Test
    void theTwoDirectionsOfAFollowedStreamAreKeptApart() {
        String followed = """
                00000000  ff ff ff ff ff ff ff ff  ff ff ff ff ff ff ff ff   ........ ........
                00000010  00 31 02 00 00 00 1a 90  0e 00 16                  .1...... ...
                    00000000  ff ff ff ff ff ff ff ff  ff ff ff ff ff ff ff ff   ........ ........
                    00000010  00 13 04                                           ...
                0000001B  00 01 84 04 c0 00 02 01  00 60 00 00 fd e8 00 02   ........ .`......
                0000002B  fd e8 00 00 00 01                                  ......
                """;
        assertThat(Run.decode(followed.getBytes(UTF_8))).isEqualTo(Run.decode(bytes(membership(1) + KEEPALIVE)));
    }

    @Test
    void plainHexThatStartsWithZerosHasNoOffset() {
        assertThat(Run.rtc("decode", "--json", "--as", "rtc", "--add-path", "00000000 00\n00000001 00")
                        .all("path-id"))
                .containsExactly("0", "1");
    }

    @Test
    void textWithoutAMessageIsRefusedWithTheFormsThatAreRead() {
        Run run = Run.decode("Dec 22 BGP neighbor 192.0.2.1 Down".getBytes(UTF_8));
        assertThat(run.err()).contains("\"Dec\" at character 1", "xxd, hexdump, od, tshark -x");
        assertThat(Run.rtc("decode", "ff".repeat(16), "0013", "o4").err())
                .contains("\"o4\" at character 39 is not hex");
    }
}
