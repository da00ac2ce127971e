package io.xrtc.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.config.AddressRange;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.config.Secret;
import java.net.InetAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Md5KeyTableTest {
    private static Config config(Map<String, String> passwords) {
        String neighbors = passwords.entrySet().stream()
                .map(each -> "[[neighbor]]\naddress = '%s'\nasn = 1\npassword = '%s'\n"
                        .formatted(each.getKey(), each.getValue()))
                .collect(Collectors.joining());
        return ConfigFile.parse("test", "asn = 1\nrouter-id = 1\n" + neighbors);
    }

    private static Md5KeyTable table(Map<String, String> passwords) {
        return Md5KeyTable.of(config(passwords).neighbors());
    }

    /** The kernel's lookup. */
    private static Optional<Secret> longestMatch(Md5KeyTable table, InetAddress address) {
        return table.keys().keySet().stream()
                .filter(range -> range.contains(address))
                .max(Comparator.comparing(AddressRange::length))
                .map(table.keys()::get);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.", "2001:db8::a00:"})
    void everyAddressKeepsItsPasswordOrItsLackOfOne(String stem) {
        var random = new Random(2385);
        String form = stem + (stem.contains(":") ? "%x" : "%d");
        int bits = stem.contains(":") ? 128 : 32;
        for (int round = 0; round < 100; round++) {
            Map<String, String> passwords = new HashMap<>();
            for (int i = random.nextInt(20); i >= 0; i--) {
                int free = Math.max(0, random.nextInt(8) - 4);
                String range = form.formatted(random.nextInt(16) >> free << free) + "/" + (bits - free);
                passwords.put(range, random.nextInt(4) == 0 ? "rare" : "common");
            }
            Config config = config(passwords);
            Md5KeyTable table = Md5KeyTable.of(config.neighbors());
            for (int host = 0; host < 32; host++) {
                InetAddress address = Addresses.parse(form.formatted(host));
                assertThat(longestMatch(table, address).map(Secret::text))
                        .as("%s among %s", address, passwords)
                        .isEqualTo(config.neighborFor(address)
                                .flatMap(NeighborConfig::password)
                                .map(Secret::text));
            }
        }
    }

    @Test
    void neighborsWithOnePasswordShareAKeyIfTheyFillAPrefixOrLieInItsRange() {
        Md5KeyTable table = table(
                Map.of("10.0.0.0", "a", "10.0.0.1", "a", "10.0.0.2/31", "a", "10.1.0.0/16", "b", "10.1.2.3", "b"));

        assertThat(table.keys().keySet())
                .map(AddressRange::toString)
                .containsExactlyInAnyOrder("10.0.0.0/30", "10.1.0.0/16");
    }

    @Test
    void anOldKeyStaysUntilTheNewOnesForItsAddressesAreSet() {
        Md5KeyTable old = table(Map.of("10.0.0.0/24", "split", "10.1.0.1", "joined", "10.2.0.1", "gone"));
        Md5KeyTable next = table(Map.of("10.0.0.1", "split", "10.1.0.0/24", "joined"));

        assertThat(old.overlapWith(next).keys().keySet())
                .map(AddressRange::toString)
                .containsExactlyInAnyOrder("10.0.0.0/24", "10.0.0.1", "10.1.0.0/24", "10.1.0.1");
    }
}
