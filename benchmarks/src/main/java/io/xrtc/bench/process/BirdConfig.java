package io.xrtc.bench.process;

import io.xrtc.bench.load.Imports;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.VpnTable;
import java.util.stream.Collectors;

/**
 * BIRD as a reflector, in one table and with no import or export tables. It has no RTC, so a filtered PE gets a fixed
 * export filter: one test of the route's communities against the set of that PE's targets.
 */
final class BirdConfig {
    private BirdConfig() {}

    static String of(int port, Topology topology) {
        var config = new StringBuilder("""
                router id 192.0.2.254;
                log stderr { warning, error, fatal };
                vpn4 table vpns;
                protocol device {}
                protocol static { ipv4; route 192.0.2.0/24 via "lo"; route 10.0.0.0/8 via "lo"; }
                template bgp edge {
                  local 127.0.0.1 port %d as 65000;
                  strict bind; passive; rr client; hold time 240;
                  vpn4 mpls { table vpns; igp table master4; next hop keep; import all; export none; };
                }
                """.formatted(port));
        int session = 0;
        if (topology.hasSource()) {
            config.append(neighbor(session++, "none"));
        }
        for (Imports imports : topology.imports()) {
            config.append(neighbor(session++, filter(topology.table(), imports)));
        }
        while (session < topology.sessions()) {
            config.append(neighbor(session++, "all"));
        }
        return config.toString();
    }

    private static String neighbor(int session, String export) {
        return "protocol bgp from edge { neighbor %s as 65000; vpn4 mpls { export %s; }; }\n"
                .formatted(PeSession.address(session), export);
    }

    private static String filter(VpnTable table, Imports imports) {
        return imports.targets(table)
                .mapToObj(target -> "(rt, " + VpnTable.AS + ", " + target + ")")
                .collect(Collectors.joining(", ", "where bgp_ext_community ~ [", "]"));
    }
}
