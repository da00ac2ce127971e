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
            assertThat(trie.add(entry.key(), entry.slot())).isEqualTo(model.add(entry));
        }

        void remove(PeerKey entry) {
            assertThat(trie.remove(entry.key(), entry.slot())).isEqualTo(model.remove(entry));
        }

        void check(PrefixTrie<char[]> buckets, Set<PeerKey> entries) {
            for (int i = 0; i < 100; i++) {
                PeerKey near = list.isEmpty() ? any() : list.get(random.nextInt(list.size()));
                Prefix key = random.nextBoolean() ? near.key() : key();
                boolean matched = IntStream.rangeClosed(0, key.length())
                        .anyMatch(length -> entries.contains(new PeerKey(key.truncate(length), near.slot())));
                assertThat(buckets.anyCovering(key, near.slot(), Bucket::matches))
                        .isEqualTo(matched);
            }
        }
    }

    @Property(seed = "1", tries = 60)
    void bucketsAgreeWithAPlainSetAsTheyFillAndEmpty(@ForAll long seed, @ForAll Form form) {
        var subject = new Subject(seed, form);
        for (int percentAdded : new int[] {95, 90, 50, 10, 10, 80, 5}) {
            PrefixTrie<char[]> before = subject.trie.snapshot();
            Set<PeerKey> entriesBefore = Set.copyOf(subject.model);
            subject.edit(1500, percentAdded);
            subject.check(before, entriesBefore);
            subject.check(subject.trie.snapshot(), subject.model);
        }
        List.copyOf(subject.model).forEach(subject::remove);
        assertThat(subject.trie.snapshot()).isEmpty();
    }

    @Example
    void bucketsSplitAsTheyGrowAndJoinAsTheyShrink() {
        var trie = new MembershipTrie(128);
        IntStream.range(0, 4096).forEach(number -> trie.add(target(number, 128), 7));
        assertThat(trie.snapshot()).hasSize(64).allMatch(bucket -> Bucket.count(bucket.value()) == 64);

        IntStream.range(0, 4096).filter(n -> n % 128 > 0).forEach(number -> trie.remove(target(number, 128), 7));
        assertThat(trie.snapshot()).hasSize(1);
    }

    @Example
    void aJoinDoesNotHideARangeInTheBucketOfAShorterPrefix() {
        var trie = new MembershipTrie(128);
        IntStream.range(0, 128).forEach(number -> trie.add(target(number, 128), 1));
        trie.add(target(0, 100), 2);
        trie.add(target(0, 121), 3);
        IntStream.range(0, 128).filter(n -> n % 64 > 0).forEach(number -> trie.remove(target(number, 128), 1));

        assertThat(trie.remove(target(0, 121), 3)).isTrue();
    }

    private static Prefix target(long number, int length) {
        return Prefix.of(1, number, 0, 0, length);
    }
}
