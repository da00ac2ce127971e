package io.xrtc.server.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One {@code [[bmp]]} table: a monitoring station, and what it is sent.
 *
 * @param adjRibOut the neighbors whose Adj-RIB-Out it gets
 * @param statisticsInterval zero for no statistics
 * @param bufferMib how much may wait for the station before its session starts afresh
 */
public record BmpConfig(
        InetSocketAddress address,
        Duration connectRetry,
        boolean adjRibIn,
        boolean locRib,
        List<AddressRange> adjRibOut,
        Duration statisticsInterval,
        int bufferMib) {
    private static final int MAX_SECONDS = 0xFFFF;
    private static final int MAX_BUFFER_MIB = 1024;

    public BmpConfig {
        adjRibOut = List.copyOf(adjRibOut);
    }

    public boolean monitorsAdjRibOutOf(InetAddress neighbor) {
        return adjRibOut.stream().anyMatch(range -> range.contains(neighbor));
    }

    static List<BmpConfig> readAll(ConfigTable top) {
        var stations = new ArrayList<BmpConfig>();
        var lines = new HashMap<InetSocketAddress, Integer>();
        for (ConfigTable table : top.tables("bmp")) {
            BmpConfig station = read(table);
            Integer earlier = lines.put(station.address, table.line());
            if (earlier != null) {
                throw table.error(
                        "address",
                        "station " + Addresses.text(station.address) + " is at line " + earlier
                                + " already; keep one of them");
            }
            stations.add(station);
        }
        return stations;
    }

    /** Returns the settings under their keys. */
    Map<String, Object> summary() {
        var settings = new LinkedHashMap<String, Object>();
        settings.put("address", Addresses.text(address));
        settings.put("connect-retry", connectRetry.toSeconds());
        settings.put("adj-rib-in", adjRibIn);
        settings.put("loc-rib", locRib);
        settings.put(
                "adj-rib-out", adjRibOut.stream().map(AddressRange::toString).toList());
        settings.put("statistics-interval", statisticsInterval.toSeconds());
        settings.put("buffer-mib", bufferMib);
        return settings;
    }

    private static BmpConfig read(ConfigTable table) {
        return new BmpConfig(
                stationAddress(table.require("address", "\"192.0.2.9:11019\"")),
                Duration.ofSeconds(table.number("connect-retry", 1, MAX_SECONDS, 30)),
                table.flag("adj-rib-in", true),
                table.flag("loc-rib", false),
                table.get("adj-rib-out").stream()
                        .flatMap(list -> list.items().stream())
                        .map(item -> neighborRange(item))
                        .toList(),
                Duration.ofSeconds(table.number("statistics-interval", 0, MAX_SECONDS, 60)),
                table.number("buffer-mib", 1, MAX_BUFFER_MIB, 32));
    }

    private static InetSocketAddress stationAddress(ConfigValue value) {
        InetSocketAddress address = value.parsed(Addresses::parseWithPort);
        if (address.getPort() == 0 || address.getAddress().isAnyLocalAddress()) {
            throw value.error("a station is dialed, so give its own address and port, such as \"192.0.2.9:11019\"");
        }
        return address;
    }

    private static AddressRange neighborRange(ConfigValue value) {
        if (value.raw() instanceof Boolean) {
            throw value.error("adj-rib-out is a list of neighbors; write [\"192.0.2.1\"], or [\"0.0.0.0/0\"] for all");
        }
        return value.parsed(AddressRange::parse);
    }
}
