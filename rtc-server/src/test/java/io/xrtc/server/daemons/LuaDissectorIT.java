package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.update;
import static io.xrtc.bgp.testpeer.Octets.bytes;
import static io.xrtc.bgp.testpeer.Octets.hex;
import static io.xrtc.bgp.testpeer.Octets.sized;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.MessageBuilder;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Xxc;
import io.xrtc.server.launch.Servers;
import io.xrtc.trie.Prefix;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The archive's Wireshark dissector, run by tshark. The octets are worked out from the draft. tshark fails on a field
 * that it does not know, so no test passes unless the script was loaded.
 */
class LuaDissectorIT {
    private static final String LOAD =
            "-Xlua_script:" + Path.of("src/archive/etc/xxc.lua").toAbsolutePath();

    /** The start of a membership: VPNv4 routes from AS 65000. */
    private static final String VPNV4 = "0001 80 0000fde8";

    private static final String IPV6 = "20010db8 00000000 00000000 00000001";
    private static final String ESI = "00112233445566778899";
    private static final String TARGET = xxc("0202 0000fde8", "07");
    private static final String WHOLE = "f8" + VPNV4 + TARGET;
    private static final String WHOLE_TEXT = "vpnv4 origin 65000 xtarget:as:65000:7";

    /** Sections 6 to 14, and then what the draft does not define. */
    private static final List<String> EVERY_LAYOUT = List.of(
            xxc("0002" + IPV6, "010000000001"),
            xxc("4102 c0000201", "ffffffffffffffff"),
            xxc("8202 fa56ea00", "01 0000000000000000"),
            xxc("c601 0000fde8", "00000064"),
            xxc("0602 c0000201", "00000065"),
            xxc("0603" + IPV6, "00000066"),
            xxc("0604 0000fde8" + ESI, ""),
            xxc("0605 0000fde8" + ESI + "00000007", ""),
            xxc("0606 0000fde8 81 02", "2774"),
            xxc("0209 0000fde8", "01"),
            xxc("2801", "01"),
            xxc("0604 0000fde8" + ESI, "01"));

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    @Test
    void readsACaptureOfTheDemo() throws Exception {
        var namespace = new Namespace(lab);
        String dumpcap =
                "exec " + InteropLab.program("dumpcap") + " -q -i lo -f 'host 127.0.1.3' -w " + lab.file("capture");
        lab.awaitStart("dumpcap", lab.start("dumpcap", namespace.inside(dumpcap)), "File: ");
        lab.run(namespace.inside("RTC_NO_BUILD=true exec '" + Servers.launcher() + "' demo"));

        String anyPort = "-d tcp.port==1024-65535,bgp";
        eventually(() -> assertThat(values(anyPort + " -Y ip.src==127.0.1.3", "rtc.announced rtc.withdrawn community"))
                .containsExactlyInAnyOrder(
                        "vpnv4 origin 65000 xtarget:as:65000:3",
                        "xtarget:as:65000:3",
                        "vpnv4 origin 65000 xtarget:as:65000:*",
                        "vpnv4 origin 65000 xtarget:as:65000:3"));
        assertThat(tshark(anyPort + " -V -Y ip.dst==127.0.1.3"))
                .contains("XXC capability", "Multiprotocol capability for Extra RTC", "End-of-RIB")
                .contains(
                        "Announced: extra-rtc default",
                        "Community: xtarget:as:65000:3",
                        "Community: xtarget:as:65000:4")
                .doesNotContain("Lua Error");
    }

    @Test
    void eachLayoutHasItsFields() throws Exception {
        capture(EVERY_LAYOUT.stream().map(each -> update(attribute(each))));

        String fields = "transitivity type sub_type as ipv4 ipv6 local_admin ethernet_tag esi evi_rt derivation space"
                + " domain_id service_id";
        assertThat(rows("", fields))
                .containsExactly(
                        "0 0 2 2001:db8::1 1099511627777",
                        "1 1 2 192.0.2.1 18446744073709551615",
                        "2 2 2 4200000000",
                        "3 6 1 65000 100",
                        "0 6 2 192.0.2.1 101",
                        "0 6 3 2001:db8::1 102",
                        "0 6 4 65000 " + ESI,
                        "0 6 5 65000 " + ESI + " 7",
                        "0 6 6 65000 1 1 2 10100",
                        "0 2 9 65000 1",
                        "0 40 1",
                        "0 6 4 65000 " + ESI);
        assertThat(values("", "community"))
                .isEqualTo(EVERY_LAYOUT.stream()
                        .map(each -> Xxc.of(bytes(each)).toString())
                        .toList());
    }

    @Test
    void aMembershipOfAnyLengthPrintsAsXrtcReadsIt() throws Exception {
        var messages = new ArrayList<String>();
        var expected = new ArrayList<Membership>();
        for (String each : EVERY_LAYOUT) {
            byte[] octets = bytes(VPNV4 + each);
            for (int bits = 56; bits <= 248; bits++) {
                messages.add(update(unreach(u8(bits) + hex(Arrays.copyOf(octets, (bits + 7) / 8)))));
                expected.add(Membership.of(Form.EXTRA_RTC, Prefix.of(octets, bits)));
            }
        }
        capture(messages.stream());

        assertThat(values("", "rtc.withdrawn").stream().map(Membership::parse)).isEqualTo(expected);
    }

    @Test
    void aFilterSeesOnlyTheFieldsThatAPrefixCovers() throws Exception {
        capture(Stream.of(
                        "00",
                        "38 0019 46 00010000",
                        "67" + VPNV4 + "0202 0000fde9",
                        "68" + VPNV4 + "0202 0000fde8",
                        WHOLE)
                .map(nlri -> update(reach(nlri))));

        assertThat(rows("", "rtc.length rtc.afi rtc.safi rtc.origin_as as local_admin rtc.announced"))
                .containsExactly(
                        "0 extra-rtc default",
                        "56 25 70 65536 evpn origin 65536 *",
                        "103 1 128 65000 vpnv4 origin 65000 xtarget:as:65000:0/103",
                        "104 1 128 65000 65000 vpnv4 origin 65000 xtarget:as:65000:*",
                        "248 1 128 65000 65000 7 " + WHOLE_TEXT);
        assertThat(values("-Y xxc.as==65000", "rtc.length")).containsExactly("104", "248");
    }

    @Test
    void theCodePointsArePreferences() throws Exception {
        String changed = update("c0f0" + sized(xxc("0202 0000fde8", "08")) + "800f" + sized("0002 f2 38" + VPNV4));
        capture(Stream.of(open("ef00"), open("f000"), update(attribute(TARGET) + unreach(WHOLE)), changed));

        String fields = "capability community rtc.withdrawn";
        assertThat(rows("", fields)).containsExactly("1", "", "xtarget:as:65000:7 " + WHOLE_TEXT, "");
        assertThat(rows(
                        "-oxxc.capability:240 -oxxc.attribute:240 -oxxc.extra_rtc_afi:2 -oxxc.extra_rtc_safi:242",
                        fields))
                .containsExactly("", "1", "", "xtarget:as:65000:8 vpnv4 origin 65000 *");
    }

    @Test
    void segmentsMayEndAnywhereAndTheBuiltInOutputStays() throws Exception {
        String stream = IntStream.range(0, 40)
                .mapToObj(n -> update(reach(WHOLE) + attribute(xxc("0202 0000fde8", u8(n)))) + KEEPALIVE)
                .reduce("", String::concat);
        var segments = new ArrayList<String>();
        var random = new Random(1);
        for (int at = 0, end; at < stream.length(); at = end) {
            end = Math.min(stream.length(), at + 2 * (1 + random.nextInt(random.nextBoolean() ? 30 : 400)));
            segments.add(stream.substring(at, end));
        }
        capture(segments.stream());

        assertThat(values("", "community"))
                .isEqualTo(IntStream.range(0, 40)
                        .mapToObj(n -> "xtarget:as:65000:" + n)
                        .toList());
        String builtIn = lab.run(InteropLab.program("tshark"), "-n", "-r", "capture", "-V");
        assertThat(builtIn).contains("UPDATE Message").doesNotContain("xtarget");
        assertThat(tshark("-V").replaceAll("(?m)^BGP Extra Extended Communities\n( .*\n)*", ""))
                .isEqualTo(builtIn);
    }

    @Test
    void theOpensSayWhichDirectionHasPathIds() throws Exception {
        // With path IDs these octets are one default membership, and without them five.
        String either = update(unreach("00000000 00"));
        String extendedParameters = message(1, "04 fde8 005a c0000201 ff ff 0009 02 0006 4504 0001f1 02");
        capture(Stream.of(extendedParameters, "<" + open("4508 00018003 0001f1 01"), either, "<" + either));

        for (String options : List.of("", "-2 -oxxc.path_ids:absent")) {
            assertThat(rows(options, "rtc.add_path rtc.path_id rtc.length"))
                    .containsExactly("2", "1", "0 0", "0,0,0,0,0");
        }
    }

    @Test
    void withoutTheOpensPathIdsAreDetectedOrSet() throws Exception {
        capture(Stream.of(WHOLE, "00000009" + WHOLE, "00000000" + WHOLE).map(nlri -> update(reach(nlri))));

        String fields = "rtc.path_id rtc.length unusual malformed";
        assertThat(rows("", fields)).containsExactly("248", "9 248 1", "0 248 1");
        assertThat(rows("-oxxc.path_ids:absent", fields)).containsExactly("248", "0,0,0 1", "0,0,0,0,248");
    }

    @Test
    void eachFaultGetsAnExpertNote() throws Exception {
        capture(Stream.of(
                open("ef01 00"),
                update(attribute("")),
                update(attribute(TARGET + "00")),
                update("80ff" + sized(TARGET)),
                update("c0ff30" + TARGET),
                update(attribute(TARGET + "42" + TARGET.substring(2))),
                update(reach(WHOLE + "37" + VPNV4)),
                update(reach("f9" + VPNV4 + TARGET + "00")),
                update(unreach("f8" + VPNV4)),
                update(unreach("39" + VPNV4 + "01")),
                update("800e" + sized("0001f1 10 c0000201"))));

        assertThat(tshark("-O xxc"))
                .containsSubsequence(
                        "The XXC capability has length 1, not 0",
                        "The XXC attribute is empty: attribute-discard",
                        "The XXC attribute has 25 octets, not a multiple of 24: treat-as-withdraw",
                        "The XXC attribute is not flagged optional and transitive",
                        "Attribute 255 is cut off after 27 of its 51 octets",
                        "A duplicate XXC",
                        "Announced: " + WHOLE_TEXT,
                        "An Extra RTC NLRI has 55 bits, not 0 or 56 to 248",
                        "An Extra RTC NLRI has 249 bits",
                        "An Extra RTC NLRI of 248 bits runs past its attribute",
                        "Bits are set past the length",
                        "MP_REACH_NLRI ends before its NLRI");
    }

    @Test
    void noDamageCausesALuaError() throws Exception {
        List<String> sound = List.of(
                open("ef00 0104000100f1 4504 0001f103"),
                update(reach(WHOLE + "00") + attribute(TARGET)),
                update("d0ff 0018" + EVERY_LAYOUT.get(8) + unreach("00000001" + WHOLE)));
        var random = new Random(1);
        capture(IntStream.range(0, 3000).mapToObj(n -> {
            byte[] octets = bytes(sound.get(n % sound.size()));
            int length = random.nextBoolean() ? octets.length : 20 + random.nextInt(octets.length - 19);
            octets[19 + random.nextInt(length - 19)] = (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
            return (n % 2 == 0 ? "<" : "") + message(octets[18], hex(Arrays.copyOfRange(octets, 19, length)));
        }));

        assertThat(tshark("-O xxc")).contains("Error/Malformed", "Announced: ").doesNotContain("Lua Error");
    }

    /** Returns an XXC with zeros between its start and its end. */
    private static String xxc(String start, String end) {
        return hex(start) + "0".repeat(48 - hex(start + end).length()) + hex(end);
    }

    private static String open(String capabilities) {
        return MessageBuilder.open(65_000, 90, 0xc0000201, capabilities);
    }

    private static String attribute(String value) {
        return "c0ff" + sized(value);
    }

    private static String reach(String nlri) {
        return "900e" + sized(2, "0001f1 04 c0000201 00" + nlri);
    }

    private static String unreach(String nlri) {
        return "800f" + sized("0001f1" + nlri);
    }

    /** Writes a capture of one connection. A segment that starts with {@code <} goes the other way. */
    private void capture(Stream<String> segments) throws Exception {
        Stream<String> dump = segments.map(each -> (each.startsWith("<") ? "O" : "I") + " 000000 "
                + HexFormat.ofDelimiter(" ").formatHex(bytes(each.replace("<", ""))));
        Files.write(lab.file("dump"), dump.toList());
        lab.run(InteropLab.program("text2pcap"), "-D", "-T", "40000,179", "dump", "capture");
    }

    private String tshark(String options) throws Exception {
        var command = new ArrayList<>(List.of(InteropLab.program("tshark"), "-n", "-r", "capture", LOAD));
        command.addAll(List.of(options.strip().split(" +")));
        return lab.run(new ProcessBuilder(command));
    }

    /** Returns a line for each packet, with those of our fields that it has. */
    private List<String> rows(String options, String fields) throws Exception {
        return table(options, fields)
                .lines()
                .map(row -> row.strip().replaceAll("\t+", " "))
                .toList();
    }

    /** Returns every value of these fields, whichever packet it is in. */
    private List<String> values(String options, String fields) throws Exception {
        return List.of(table(options, fields).strip().split("[\t\n,]+"));
    }

    private String table(String options, String fields) throws Exception {
        return tshark(options + " -T fields" + (" " + fields).replace(" ", " -e xxc."));
    }
}
