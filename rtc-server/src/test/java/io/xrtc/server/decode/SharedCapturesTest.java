package io.xrtc.server.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Traffic of other software, from the tests of tcpdump and mrtparse. It lies beside the project, if at all. */
class SharedCapturesTest {
    private static final Path CAPTURES = Path.of(System.getProperty("xrtc.captures", "../../shared/captures"));

    @Test
    void rtcMembershipsOfEveryLength() {
        Run run = decode("bgp-rt-prefix.pcap");
        assertThat(run.all("type")).hasSize(8).containsOnly("UPDATE");
        assertThat(run.all("as-path")).containsOnly("200");
        assertThat(run.all("announce"))
                .containsExactly(
                        "origin 22 *",
                        "origin 22 target:as2:*",
                        "origin 22 target:65536:*",
                        "origin 22 target:1:65537",
                        "origin 22 target:100000:65535");
        assertThat(run.all("withdraw"))
                .containsExactly(
                        "origin 23 target:ipv4:*",
                        "origin 23 target:1.2.3.4:57344/83",
                        "origin 23 target:1.2.3.4:65535");
        assertThat(run.all("length")).containsExactly("32", "48", "80", "96", "96", "48", "83", "96");
    }

    @Test
    void aVpnRouteWithAnAttributeSetOverPpp() {
        Run run = decode("bgp_vpn_attrset.pcap");
        assertThat(run.all("announce")).containsExactly("500:500:133.0.0.0/8");
        assertThat(run.all("extended-communities")).containsExactly("target:300:300");
        assertThat(run.json().at("/0/attr-set/origin-as").asInt()).isEqualTo(65001);
        assertThat(run.json().at("/0/attr-set/as-path").asText()).isEqualTo("5555");
    }

    @Test
    void anEvpnRouteOverVxlan() {
        Run run = decode("bgp-encap.pcap");
        assertThat(run.all("announce")).containsExactly("mac-ip[4.4.4.4:4,0,02:06:0a:0e:fa:f3,*]");
        assertThat(run.all("extended-communities")).containsExactly("target:65000:101", "encapsulation:vxlan");
    }

    @Test
    void theSessionsOfQuagga() {
        Run run = decode("quagga_bgp");
        assertThat(run.json()).hasSize(67);
        assertThat(run.all("family")).contains("vpnv4");
        assertThat(run.all("extended-communities"))
                .containsOnly("target:65000:1", "target:65000:2", "origin:65000:1", "origin:65000:2");
    }

    @Test
    void theTableOfOpenBgpd() {
        Run run = decode("openbgpd_rib_table-v2");
        assertThat(run.json()).hasSize(24);
        assertThat(run.all("family")).filteredOn("vpnv4"::equals).hasSize(2);
        assertThat(run.all("route")).endsWith("65010:15:192.168.0.0/16", "65010:15:192.168.7.0/24");
    }

    private static Run decode(String name) {
        Path file = CAPTURES.resolve(name);
        assumeTrue(Files.exists(file), "skipped, since ../shared/captures is missing");
        Run run = Run.rtc("decode", "--json", file.toString());
        assertThat(run.err()).isEmpty();
        assertThat(run.status()).isZero();
        return run;
    }
}
