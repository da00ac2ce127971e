package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.xrtc.server.launch.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The server and the kernel. Each test has a network and mounts of its own, so the host's settings stay as they are. */
@Timeout(120)
class SocketsIT {

    private static final String CS6 = "48";
    private static final String SYN_ACK = "0x0012";

    @RegisterExtension
    final InteropLab lab = new InteropLab();

    private Namespace namespace;

    @BeforeEach
    void makeNamespace() throws IOException {
        namespace = new Namespace(lab);
    }

    private String[] inside(String script) {
        return namespace.inside(script);
    }

    private String serve(int routerId, String javaOptions, String neighbors) throws IOException {
        return serve(routerId, "[::]:200" + routerId, javaOptions, neighbors);
    }

    /** Returns the shell command that runs a server. */
    private String serve(int routerId, String listen, String javaOptions, String neighbors) throws IOException {
        String config =
                "asn = 1\nrouter-id = %d\nlisten = '%s'\napi.listen = '127.0.0.1:0'\n".formatted(routerId, listen);
        return "RTC_NO_BUILD=true RTC_JAVA_OPTS='-XX:TieredStopAtLevel=1 -Xmx128m %s' exec '%s' serve '%s'"
                .formatted(javaOptions, Servers.launcher(), lab.config(routerId + ".toml", config + neighbors));
    }

    private String started(String name, String script) throws IOException {
        lab.awaitStart(name, lab.start(name, inside(script)), "is serving");
        return lab.log(name);
    }

    private String refusal(String script) throws Exception {
        assertThat(lab.start("refused", inside(script)).waitFor()).isEqualTo(1);
        List<String> lines = lab.log("refused").lines().toList();
        return lines.get(lines.size() - 1);
    }

    private static String neighbor(String address, String keys) {
        return "[[neighbor]]\naddress = '%s'\nasn = 1\n%s\n".formatted(address, keys);
    }

    private static String neighbors(int count, String keys) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> neighbor("127.1.0." + i, keys.formatted(i)))
                .collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource({
        "false, [::],      127.0.0.1, 0",
        "false, [::],      ::1,       90",
        "true,  127.0.0.1, 127.0.0.1, 90",
        "true,  [::],      ::1,       0"
    })
    void packetsAreCs6AndOnlyAHoldTimeOfZeroGetsTcpKeepalive(boolean nio, String listen, String address, int holdTime)
            throws Exception {
        String fields = " -T fields -e tcp.flags -e ip.dsfield.dscp -e ipv6.tclass.dscp -e tcp.srcport -e tcp.len";
        String capture = "exec " + InteropLab.program("tshark") + " -n -l -i lo -f 'tcp port 2001'" + fields;
        lab.awaitStart("tshark", lab.start("tshark", inside(capture)), "Capture started");
        String transport = "-Dio.netty.transport.noNative=" + nio;
        started("listener", serve(1, listen + ":2001", transport, neighbor(address, "passive = true")));
        started("dialer", serve(2, transport, neighbor(address, "port = 2001\nhold-time = " + holdTime)));

        // Each end sends an OPEN, and later a KEEPALIVE.
        eventually(() ->
                assertThat(packets().filter(packet -> !packet.endsWith(" 0"))).hasSizeGreaterThanOrEqualTo(4));
        assertThat(packets()).anyMatch(packet -> packet.startsWith(SYN_ACK));
        assertThat(nio ? packetsButTheListeningSockets() : packets())
                .allMatch(packet -> packet.split(" ")[1].equals(CS6));
        eventually(() -> assertThat(lab.run(inside("ss -Htno")).lines().filter(line -> line.contains("keepalive")))
                .hasSize(holdTime == 0 ? 2 : 0));
    }

    /** NIO cannot mark that socket. It sends the SYN-ACK, and acknowledges an OPEN that comes before the accept. */
    private Stream<String> packetsButTheListeningSockets() throws IOException {
        return Stream.concat(
                packets().filter(packet -> !packet.contains(" 2001 ")),
                packets().filter(packet -> packet.contains(" 2001 ")).dropWhile(packet -> packet.endsWith(" 0")));
    }

    /** Returns the TCP flags, the DSCP, the source port and the length of each packet. */
    private Stream<String> packets() throws IOException {
        return lab.log("tshark").lines().filter(line -> line.startsWith("0x")).map(line -> line.replaceAll("\t+", " "));
    }

    @Test
    void tooManyPasswordsNameTheSysctlAndAValueThatDoes() throws Exception {
        String sysctl = "/proc/sys/net/core/optmem_max";
        assumeTrue(
                lab.start("sysctl", inside("echo 2048 >" + sysctl)).waitFor() == 0,
                "this kernel has one for all namespaces");
        String serve = serve(1, "", neighbors(100, "passive = true\npassword = 'key %d'"));

        String error = refusal(serve);

        assertThat(error).containsPattern("need 100 TCP MD5 keys .* net.core.optmem_max = 2048 has room for 1\\d;");
        lab.run(inside("echo " + error.substring(error.lastIndexOf('=') + 1) + " >" + sysctl));
        started("mended", serve);
    }

    @ParameterizedTest
    @CsvSource({"noexec, cannot be run from", "ro, cannot be written to"})
    void aNativeLibraryThatDoesNotLoadNamesItsDirectoryAndTheMend(String mount, String cause) throws Exception {
        Path temporary = Files.createDirectory(lab.file("temporary"));
        lab.run(inside("mount -t tmpfs -o " + mount + " none " + temporary));
        String broken = "-Djava.io.tmpdir=" + temporary;
        String guarded = neighbors(1, "passive = true\npassword = 'sesame'");

        assertThat(refusal(serve(1, broken, guarded))).contains(cause + " " + temporary, "-Dio.netty.native.workdir=");
        assertThat(started("unguarded", serve(1, broken, ""))).contains("using Java's NIO", cause);
        started("mended", serve(2, broken + " -Dio.netty.native.workdir=" + temporary.getParent(), guarded));
    }

    @Test
    void tooFewDescriptorsAreNamedAtTheStartAndWhenTheyRunOut() throws Exception {
        // The peers' port answers, so each attempt keeps its descriptor.
        started("peers", serve(2, "", neighbor("127.0.0.0/8", "")));
        String dialing = neighbors(100, "port = 2002\nlocal-address = '127.2.0.%d'");
        lab.start("short", inside("ulimit -n 80; " + serve(1, "", dialing)));

        eventually(() -> assertThat(lab.log("short"))
                .contains("about 164 descriptors are needed for 100 neighbors, and the limit is 80")
                .containsPattern("cannot connect to port 2002: .*limit of descriptors.*LimitNOFILE"));
    }

    @Test
    void aLowPortNamesTheCapability() throws Exception {
        String serve =
                serve(1, "127.0.0.1:179", "", "").replace(" exec ", " exec setpriv --bounding-set -net_bind_service ");

        assertThat(refusal(serve)).contains("cannot listen on 127.0.0.1:179", "CAP_NET_BIND_SERVICE");
    }
}
