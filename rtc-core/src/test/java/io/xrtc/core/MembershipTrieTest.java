package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class MembershipTrieTest {
    record PeerKey(Prefix key, int slot) {}

    record Published(PrefixTrie<Bucket> buckets, long version, Set<PeerKey> entries) {
        boolean matches(Prefix key, int slot) {
            return buckets.anyCovering(key, slot, (bucket, asked, peer) -> bucket.matches(asked, peer, version));
        }
    }

    /** Buckets under random edits, beside a plain set. The keys crowd together, so that buckets split and join. */
    static final class Subject {
        final Random random;
        final int whole;
        final int spread;
        final int slots;
        final long[] center;
        final MembershipTrie trie;
        final List<PeerKey> list = new ArrayList<>();
        final Set<PeerKey> model = new HashSet<>();
        long version = 1;

        Subject(long seed, Form form) {
            random = new Random(seed);
            whole = MatchKeys.wholeLength(form);
            spread = List.of(6, 10, 31, 34, 70, whole).get(random.nextInt(6));
            slots = List.of(3, 200, PeerSlots.LIMIT).get(random.nextInt(3));
            center = random.longs(4).toArray();
            trie = new MembershipTrie(whole);
        }

        Prefix key() {
            long[] words = center.clone();
            for (int flips = random.nextInt(8); flips > 0; flips--) {
                int bit = whole - 1 - random.nextInt(spread);
                words[bit / 64] ^= Long.MIN_VALUE >>> bit;
            }
            int cut = random.nextInt(4) == 0 ? random.nextInt(spread + 1) : 0;
            return Prefix.of(words[0], words[1], words[2], words[3], whole - cut);
        }

        PeerKey any() {
            return new PeerKey(key(), random.nextInt(slots));
        }

        void edit(int times, int percentAdded) {
            for (int i = 0; i < times; i++) {
                if (list.isEmpty() || random.nextInt(100) < percentAdded) {
                    add(any());
                } else if (random.nextInt(10) == 0) {
                    remove(any());
                } else {
                    Collections.swap(list, random.nextInt(list.size()), list.size() - 1);
                    remove(list.remove(list.size() - 1));
                }
            }
        }

        void add(PeerKey entry) {
            list.add(entry);
            if (model.add(entry)) {
                trie.change(entry.key(), entry.slot(), true, version);
            }
        }

        void remove(PeerKey entry) {
            if (model.remove(entry)) {
                trie.change(entry.key(), entry.slot(), false, version);
            }
        }

        Published publish() {
            return new Published(trie.snapshot(), version++, Set.copyOf(model));
        }

        void check(Published published) {
            Set<PeerKey> entries = published.entries();
            for (int i = 0; i < 100; i++) {
                PeerKey near = list.isEmpty() ? any() : list.get(random.nextInt(list.size()));
                Prefix key = random.nextBoolean() ? near.key() : key();
                boolean matched = IntStream.rangeClosed(0, key.length())
                        .anyMatch(length -> entries.contains(new PeerKey(key.truncate(length), near.slot())));
                assertThat(published.matches(key, near.slot())).isEqualTo(matched);
            }
        }
    }

    @Property(seed = "1", tries = 60)
    void bucketsAgreeWithAPlainSetAsTheyFillAndEmpty(@ForAll long seed, @ForAll Form form) {
        var subject = new Subject(seed, form);
        for (int percentAdded : new int[] {95, 90, 50, 10, 10, 80, 5}) {
            Published before = subject.publish();
            subject.edit(1500, percentAdded);
            subject.check(before);
            subject.check(subject.publish());
        }
        List.copyOf(subject.model).forEach(subject::remove);
        assertThat(subject.trie.snapshot()).isEmpty();
    }

    @Example
    void bucketsSplitAsTheyGrowAndJoinAsTheyShrink() {
        var trie = new MembershipTrie(128);
        IntStream.range(0, 4096).forEach(number -> trie.change(target(number, 128), 7, true, 1));
        assertThat(keyCounts(trie)).hasSize(64).containsOnly(64);

        IntStream.range(0, 4096).filter(n -> n % 128 > 0).forEach(n -> trie.change(target(n, 128), 7, false, 2));
        assertThat(keyCounts(trie)).containsExactly(32);
    }

    @Example
    void aJoinDoesNotHideARangeInTheBucketOfAShorterPrefix() {
        var trie = new MembershipTrie(128);
        IntStream.range(0, 128).forEach(number -> trie.change(target(number, 128), 1, true, 1));
        trie.change(target(0, 100), 2, true, 1);
        trie.change(target(0, 121), 3, true, 1);
        IntStream.range(0, 128).filter(n -> n % 64 > 0).forEach(n -> trie.change(target(n, 128), 1, false, 1));
        trie.change(target(0, 121), 3, false, 2);

        assertThat(new Published(trie.snapshot(), 1, Set.of()).matches(target(5, 128), 3))
                .isTrue();
        assertThat(new Published(trie.snapshot(), 2, Set.of()).matches(target(5, 128), 3))
                .isFalse();
        assertThat(trie.snapshot().get(target(0, 121))).isNull();
    }

    @Example
    void snapshotsShareABucketUntilItsLogIsFull() {
        var trie = new MembershipTrie(128);
        IntStream.range(0, 64).forEach(number -> trie.change(target(number, 128), 7, true, 1));
        Set<PrefixTrie<Bucket>> copies = new HashSet<>();
        for (int version = 2; version < 202; version++) {
            trie.change(target(0, 128), 8, version % 2 == 0, version);
            copies.add(trie.snapshot());
        }

        assertThat(copies).hasSizeBetween(2, 15);
    }

    private static List<Integer> keyCounts(MembershipTrie trie) {
        List<Integer> counts = new ArrayList<>();
        trie.snapshot()
                .forEach(entry -> counts.add(PackedKeys.count(entry.value().packed(new PackedKeys.Editor()))));
        return counts;
    }

    private static Prefix target(long number, int length) {
        return Prefix.of(1, number, 0, 0, length);
    }
}
