package io.xrtc.core;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.IndexTable.Answer;
import io.xrtc.trie.Prefix;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The trie would hide an index that always asks it, so these tests hold the index to answering by itself. */
class FilterIndexTest {
    private final StemTable stems = new StemTable();
    private final FilterIndex index = new FilterIndex(stems, 128);

    @Test
    void wholeKeysNeedNoWalkOfTheTrie() {
        IntStream.range(0, 1000).forEach(number -> set(target(1, 2 * number), true, 1));

        assertThat(IntStream.range(0, 2000))
                .allMatch(number -> ask(target(1, number), 1) == (number % 2 == 0 ? Answer.MATCH : Answer.NO_MATCH));
        assertThat(ask(target(2, 0), 1)).isEqualTo(Answer.NO_MATCH);
    }

    @Test
    void aChangeSendsEarlierSnapshotsToTheTrieForItsNeighborhoodAlone() {
        IntStream.range(0, 1000).forEach(number -> set(target(1, number), true, 1));
        set(target(1, 7), false, 2);

        assertThat(ask(target(1, 7), 1)).isEqualTo(Answer.ASK_THE_TRIE);
        assertThat(ask(target(1, 7), 2)).isEqualTo(Answer.NO_MATCH);
        assertThat(IntStream.range(0, 1000).filter(number -> ask(target(1, number), 1) != Answer.MATCH))
                .hasSizeLessThanOrEqualTo(IndexTable.SLOTS_PER_STAMP);
    }

    @Test
    void onlyAWideRangeNeedsTheTrie() {
        IntStream.range(0, 1000).forEach(number -> set(target(1, number), true, 1));
        set(target(1, 5 << 16).truncate(112), true, 1);
        set(target(1, 6 << 16).truncate(127), true, 1);

        assertThat(IntStream.range(4 << 16, 7 << 16))
                .allMatch(number -> ask(target(1, number), 1)
                        == (number >= 5 << 16 && number <= (6 << 16) + 1 ? Answer.MATCH : Answer.NO_MATCH));
        set(target(9, 0).truncate(111), true, 1);
        assertThat(ask(target(9, 1 << 16), 1)).isEqualTo(Answer.ASK_THE_TRIE);
    }

    @Test
    void theTableAndTheStemsGiveTheirRoomBackAsKeysComeAndGo() {
        List<Prefix> keys =
                IntStream.range(0, 10_000).mapToObj(each -> target(each, 1)).toList();
        keys.forEach(key -> set(key, true, 1));
        assertThat(index.table()).hasSizeLessThan(21_000);
        keys.forEach(key -> set(key, false, 2));

        assertThat(index.table()).hasSizeLessThan(30);
        assertThat(keys.stream().filter(key -> stems.numbers().find(key, 97) != Stem.UNKNOWN))
                .hasSizeLessThan(2600);
    }

    @Test
    void aKeyOfAnyLengthIsItsStemAndItsTail() {
        var random = new Random(1);
        Stream.of(Form.values()).map(MatchKeys::wholeLength).forEach(whole -> {
            for (int length = 0; length <= whole; length++) {
                Prefix key = Prefix.of(random.nextLong(), random.nextLong(), random.nextLong(), -1, length);
                int start = KeyTail.start(key, whole);
                assertThat(KeyTail.key(key.truncate(start), KeyTail.of(key, start)))
                        .isEqualTo(key);
            }
        });
    }

    private void set(Prefix key, boolean present, long version) {
        assertThat(index.set(key, Stem.UNKNOWN, present, version)).isTrue();
    }

    private Answer ask(Prefix key, long version) {
        return IndexTable.lookUp(index.table(), stems.numbers().find(key, 97), KeyTail.of(key, 97), version);
    }

    private static Prefix target(long administrator, long number) {
        return Prefix.of(1, administrator << 32 | number, 0, 0, 128);
    }
}
