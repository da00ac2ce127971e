package io.xrtc.server.daemons;

import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** An ExaBGP that dials 127.0.0.1 from several addresses, with VPNv4 and VPNv6, and sends what it is told to. */
final class ExaBgp {
    /** One session: the address that it dials from, its AS, and the AS that it expects. */
    record Session(String address, int asn, int peerAsn) {
        private String config() {
            return """
                    neighbor 127.0.0.1 {
                      local-address %s; router-id %<s; local-as %d; peer-as %d; connect 1790;
                      family { ipv4 mpls-vpn; ipv6 mpls-vpn; }
                      api { processes [ commands ]; }
                    }
                    """.formatted(address, asn, peerAsn);
        }
    }

    private final Path commands;

    ExaBgp(InteropLab lab, List<Session> sessions) throws IOException {
        commands = Files.createFile(lab.file("exabgp.commands"));
        String source = "process commands { run %s -n +1 -f %s; encoder text; }\n"
                .formatted(InteropLab.program("tail"), commands);
        String neighbors = sessions.stream().map(Session::config).collect(Collectors.joining());
        Process process = lab.start(
                "exabgp",
                "env",
                "exabgp_api_ack=false",
                "exabgp_api_cli=false",
                "exabgp_daemon_drop=false",
                "exabgp_daemon_user=" + System.getProperty("user.name"),
                "PYTHONUNBUFFERED=1",
                InteropLab.program("exabgp"),
                lab.config("exabgp.conf", source + neighbors));
        lab.awaitStart("exabgp", process, "loaded new configuration successfully");
    }

    /** Returns the words for an attribute that ExaBGP sends as it is, from the hex of its flags, type and value. */
    static String raw(String flags, String type, String value) {
        return " attribute [ 0x%s 0x%s 0x%s ]".formatted(type, flags, value.replace(" ", ""));
    }

    /** Announces a route with the RD 65000:1, on the session from an address. */
    void announce(String from, String prefix, String attributes) throws IOException {
        String nextHop = prefix.contains(":") ? "2001:db8::99" : "192.0.2.99";
        tell(from, "announce route %s rd 65000:1 label 16 next-hop %s %s".formatted(prefix, nextHop, attributes));
    }

    private void tell(String from, String command) throws IOException {
        Files.writeString(commands, "neighbor 127.0.0.1 local-ip %s %s\n".formatted(from, command), APPEND);
    }
}
