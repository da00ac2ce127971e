package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class KeyLogTest {
    record LogVersion(byte[] array, int length, Set<Prefix> held) {}

    @Property(seed = "1", tries = 40)
    void everyVersionOfALogKeepsTheKeysThatAPlainSetHadThen(@ForAll long seed) {
        var random = new Random(seed);
        List<Prefix> keys =
                Stream.generate(() -> key(random)).limit(1 + random.nextInt(40)).toList();
        var log = new KeyLog();
        Set<Prefix> model = new HashSet<>();
        List<LogVersion> versions = new ArrayList<>();
        for (int step = 0; step < 300; step++) {
            Prefix key = keys.get(random.nextInt(keys.size()));
            if (model.remove(key)) {
                log.remove(key);
            } else {
                model.add(key);
                log.add(key);
            }
            assertThat(log.held()).isEqualTo(model.size());
            versions.add(new LogVersion(log.array(), log.length(), Set.copyOf(model)));
        }
        assertThat(versions)
                .allSatisfy(version -> assertThat(Set.copyOf(KeyLog.heldIn(version.array(), version.length())))
                        .isEqualTo(version.held()));
    }

    @Example
    void aLogGivesItsRoomBackAsItsKeysLeave() {
        var log = new KeyLog();
        List<Prefix> keys = new Random(1)
                .longs(10_000)
                .mapToObj(bits -> Prefix.of(1, bits, 0, 0, 128))
                .toList();
        keys.forEach(log::add);
        keys.forEach(log::remove);

        assertThat(log.array().length).isLessThan(300);
    }

    private static Prefix key(Random random) {
        int length = List.of(0, 128, 248, random.nextInt(249)).get(random.nextInt(4));
        return Prefix.of(word(random), word(random), word(random), word(random), length);
    }

    private static long word(Random random) {
        return random.nextBoolean() ? 0 : random.nextLong() >>> random.nextInt(64);
    }
}
