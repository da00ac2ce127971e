package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.AS_CONFED_SEQUENCE;
import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.segment;
import static io.xrtc.bgp.testpeer.Attributes.through;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.xrtc.bgp.testpeer.ScriptedPeer;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.routing.NeighborCounters;
import io.xrtc.server.routing.Reflector;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A reflector in AS 65000 and its scripted neighbors. A test names the neighbors, and then starts it. */
abstract class Lab implements AutoCloseable {
    static final long AS = ScriptedPeer.AS;

    /** The reflector's router ID and cluster, 192.0.2.254. */
    static final String ROUTER_ID = "c00002fe";

    /** Its end of each session, 127.0.0.1. */
    static final String ADDRESS = "7f000001";

    static final String CONFEDERATION = "[confederation]\nid = 64999\nmembers = [65001, 65002]";

    String listen = "127.0.0.1:0";

    /** The further lines at the top of the config. */
    String topSettings = "";

    private final List<LabPeer> pes = new ArrayList<>();
    private final PrintStream standardError = System.err;
    private final ByteArrayOutputStream log = new ByteArrayOutputStream();

    /** The settings are lines of its {@code [[neighbor]]} table. */
    LabPeer client(String... settings) {
        return add(AS, asPath(), "route-reflector-client = true", settings);
    }

    LabPeer nonClient(String... settings) {
        return add(AS, asPath(), "", settings);
    }

    LabPeer external(long asn, String... settings) {
        return add(asn, through(asn), "", settings);
    }

    /** For a lab that is started with {@link #CONFEDERATION}. */
    LabPeer memberAs(long asn, String... settings) {
        return add(asn, asPath(segment(AS_CONFED_SEQUENCE, asn)), "", settings);
    }

    /** Starts the reflector with these further lines of config, has its neighbors join, and forgets their news. */
    void start(String... settings) {
        topSettings = String.join("\n", settings);
        captureLog();
        run(config());
        pes.stream().filter(pe -> !pe.startsLate).forEach(LabPeer::join);
        forgetNews();
    }

    Config config() {
        return ConfigFile.parse("lab.toml", toml());
    }

    /** Returns the config of the PEs as they are now. */
    String toml() {
        var toml = new StringBuilder("asn = 65000\nrouter-id = '192.0.2.254'\nlisten = '" + listen + "'\n");
        toml.append(topSettings).append("\n[api]\nlisten = '127.0.0.1:0'\n");
        for (LabPeer pe : pes) {
            toml.append("""
                    [[neighbor]]
                    address = '%s'
                    asn = %s
                    %s
                    families = ['ipv4', 'ipv6', 'vpnv4', 'vpnv6', 'evpn', 'vpls', 'mcast-vpnv4', 'mcast-vpnv6',
                                'rtc', 'extra-rtc']
                    %s
                    """.formatted(pe.range == null ? pe.address : pe.range, pe.asn, pe.dialing, pe.settings));
        }
        return toml.toString();
    }

    /** Waits until no message is in flight, and clears each peer's record of what it received. */
    void forgetNews() {
        settle();
        for (LabPeer pe : pes) {
            pe.adjRibIn.news.clear();
            pe.adjRibIn.updates.clear();
        }
    }

    /** Returns the lines of the log that have a text. */
    List<String> logged(String text) {
        settle();
        return log.toString(UTF_8).lines().filter(line -> line.contains(text)).toList();
    }

    NeighborCounters state(LabPeer pe) {
        settle();
        return ask(reflector -> reflector.counters(pe.inetAddress())).orElseThrow();
    }

    @Override
    public void close() {
        try {
            stop();
        } finally {
            System.setErr(standardError);
        }
    }

    /** Returns when the reflector has processed all that was sent, and the peers have read all that it sent in turn. */
    abstract void settle();

    abstract void connect(LabPeer pe);

    abstract void disconnect(LabPeer pe);

    abstract void send(LabPeer pe, byte[] message);

    abstract <T> T ask(Function<Reflector, T> question);

    abstract void run(Config config);

    abstract void stop();

    private LabPeer add(long asn, String path, String role, String... settings) {
        var pe = new LabPeer(this, pes.size() + 1, asn, path, role + "\n" + String.join("\n", settings));
        pes.add(pe);
        return pe;
    }

    /** Errors also go to standard error, since the process may exit after one. */
    private void captureLog() {
        System.setErr(new PrintStream(log, true, UTF_8) {
            @Override
            public void write(byte[] octets, int at, int length) {
                super.write(octets, at, length);
                if (new String(octets, at, length, UTF_8).contains(" ERROR ")) {
                    standardError.write(octets, at, length);
                }
            }
        });
    }
}
