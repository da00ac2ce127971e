package io.xrtc.trie;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.trie.PrefixMap.Entry;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PrefixTrieTest {
    record Item(String bits, int value) {}

    /** A trie under random edits, beside the plain list that it must agree with. */
    static final class Subject {
        final Random random;
        final List<Item> list = new ArrayList<>();
        final PrefixTrie.Editor<Integer> editor;

        Subject(long seed, PrefixTrie<Integer> start) {
            random = new Random(seed);
            editor = start.edit();
            list.addAll(items(start));
        }

        String held() {
            return list.isEmpty() ? "" : list.get(random.nextInt(list.size())).bits();
        }

        String key() {
            return random.nextInt(3) == 0 ? held() : Bits.near(held(), random);
        }

        Subject edit(int times) {
            for (int i = 0; i < times; i++) {
                boolean remove = random.nextInt(3) == 0;
                String key = remove && random.nextBoolean() ? held() : key();
                Integer old = valueOf(key);
                list.removeIf(item -> item.bits().equals(key));
                if (remove) {
                    assertThat(editor.remove(Bits.prefix(key))).isEqualTo(old);
                } else {
                    int value = random.nextInt();
                    list.add(new Item(key, value));
                    assertThat(editor.put(Bits.prefix(key), value)).isEqualTo(old);
                }
            }
            return this;
        }

        Integer valueOf(String key) {
            return where(key::equals).stream().map(Item::value).findAny().orElse(null);
        }

        List<Item> where(Predicate<String> test) {
            return list.stream()
                    .filter(item -> test.test(item.bits()))
                    .sorted(Comparator.comparing(Item::bits))
                    .toList();
        }
    }

    @Property(seed = "1", tries = 150)
    void everyQueryAgreesWithAPlainList(@ForAll long seed) {
        var subject = new Subject(seed, PrefixTrie.empty()).edit(300);
        PrefixTrie<Integer> trie = subject.editor.snapshot();

        assertThat(trie.size()).isEqualTo(subject.list.size());
        assertThat(items(trie)).isEqualTo(subject.where(bits -> true));
        for (int i = 0; i < 30; i++) {
            String key = subject.key();
            String after = subject.key();
            Prefix prefix = Bits.prefix(key);
            List<Item> covering = subject.where(key::startsWith);
            Entry<Integer> longest = trie.longestMatch(prefix);

            assertThat(trie.get(prefix)).isEqualTo(subject.valueOf(key));
            assertThat(items(trie.covering(prefix))).isEqualTo(covering);
            assertThat(longest == null ? null : item(longest))
                    .isEqualTo(covering.isEmpty() ? null : covering.get(covering.size() - 1));
            List<Integer> offered = new ArrayList<>();
            assertThat(trie.anyCovering(prefix, offered, (value, asked, list) -> !list.add(value)))
                    .isFalse();
            assertThat(offered).isEqualTo(covering.stream().map(Item::value).toList());
            assertThat(trie.commonLength(prefix))
                    .isEqualTo(subject.list.stream()
                            .mapToInt(item -> Bits.prefix(item.bits()).commonLength(prefix))
                            .max()
                            .orElse(0));
            assertThat(items(trie.under(prefix))).isEqualTo(subject.where(bits -> bits.startsWith(key)));
            assertThat(items(trie.under(prefix, Bits.prefix(after))))
                    .isEqualTo(subject.where(bits -> bits.startsWith(key) && bits.compareTo(after) > 0));
        }
    }

    @Property(seed = "4", tries = 60)
    void keysTakenDownTogetherFindWhatEachFindsAlone(@ForAll long seed) {
        var subject = new Subject(seed, PrefixTrie.empty()).edit(200);
        List<Prefix> keys =
                Stream.generate(subject::key).limit(40).map(Bits::prefix).toList();

        assertThat(subject.editor.longestMatches(keys))
                .isEqualTo(keys.stream()
                        .map(subject.editor::longestMatch)
                        .filter(Objects::nonNull)
                        .toList());
    }

    @Property(seed = "2", tries = 60)
    void noEditChangesATrieThatWasGivenOut(@ForAll long seed) {
        var subject = new Subject(seed, PrefixTrie.empty());
        List<PrefixTrie<Integer>> versions = new ArrayList<>();
        List<List<Item>> contents = new ArrayList<>();
        for (int i = 0; i < 10; i++) {
            versions.add(subject.edit(25).editor.snapshot());
            contents.add(subject.where(bits -> true));
            new Subject(seed + i, versions.get(i)).edit(25);
        }
        assertThat(versions.stream().map(PrefixTrieTest::items).toList()).isEqualTo(contents);
    }

    @Property(seed = "3", tries = 60)
    void removingEveryKeyLeavesNoNodeBehind(@ForAll long seed) {
        var subject = new Subject(seed, PrefixTrie.empty()).edit(200);
        subject.list.forEach(item -> subject.editor.remove(Bits.prefix(item.bits())));

        assertThat(subject.editor.isEmpty()).isTrue();
        assertThat(subject.editor.root().size()).isZero();
    }

    @Example
    void everyLengthFromNoneTo248CoversTheLongestKey() {
        PrefixTrie<Integer> trie = PrefixTrie.empty();
        Prefix longest = Bits.prefix("10".repeat(124));
        for (int length = 0; length <= 248; length++) {
            trie = trie.put(longest.truncate(length), length);
        }
        assertThat(trie.covering(longest)).hasSize(249).isSortedAccordingTo(Comparator.comparing(Entry::value));
        assertThat(trie.remove(longest).longestMatch(longest).value()).isEqualTo(247);
        assertThat(trie.longestMatch(longest).value()).isEqualTo(248);
    }

    private static List<Item> items(Iterable<Entry<Integer>> entries) {
        List<Item> items = new ArrayList<>();
        entries.forEach(entry -> items.add(item(entry)));
        return items;
    }

    private static Item item(Entry<Integer> entry) {
        return new Item(Bits.of(entry.key()), entry.value());
    }
}
