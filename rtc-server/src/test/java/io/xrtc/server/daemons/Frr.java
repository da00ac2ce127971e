package io.xrtc.server.daemons;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;

/** FRR's bgpd, without zebra. */
final class Frr {
    private final InteropLab lab;
    private final String here;
    private final Process process;

    /** Starts one that only dials. */
    Frr(InteropLab lab, String config) throws IOException {
        this(lab, config, "127.0.0.1", 0);
    }

    /** Starts one that listens, unless the port is 0. */
    Frr(InteropLab lab, String config, String address, int port) throws IOException {
        this.lab = lab;
        this.here = "" + lab.file("");
        String file = lab.config("frr.conf", config);
        Files.writeString(lab.file("vtysh.conf"), "");
        this.process = lab.start(
                "frr",
                InteropLab.program("bgpd"),
                "-ZS",
                "-p" + port,
                "-l" + address,
                "-P0",
                "-f",
                file,
                "-i",
                here + "/pid",
                "--vty_socket",
                here);
    }

    void kill() throws InterruptedException {
        InteropLab.kill(process);
    }

    /** Returns its VPNv4 and VPNv6 routes, but for one of its own. */
    List<String> routesBut(String own) throws Exception {
        List<String> routes = new ArrayList<>();
        for (String family : List.of("ipv4 vpn", "ipv6 vpn")) {
            for (var rd : table(family).at("/routes/routeDistinguishers").properties()) {
                rd.getValue().fieldNames().forEachRemaining(prefix -> routes.add(rd.getKey() + ":" + prefix));
            }
        }
        routes.remove(own);
        return routes;
    }

    /** Tells whether it has a VPNv4 route to the prefix. */
    boolean holds(String prefix) throws Exception {
        return show("ipv4 vpn " + prefix).contains("routing table entry");
    }

    JsonNode table(String family) throws Exception {
        return InteropLab.json(show(family + " json"));
    }

    String show(String what) throws Exception {
        return lab.run(
                InteropLab.program("vtysh"), "--vty_socket", here, "--config_dir", here, "-c", "show bgp " + what);
    }
}
