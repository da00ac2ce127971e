package io.xrtc.server.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagerTest {
    private final Pager pager = new Pager();
    private int version;

    /** Ten items, all of them new each time that the list is read. */
    private TruncatedList<Integer> churning() {
        version++;
        return TruncatedList.whole(
                IntStream.range(0, 10).mapToObj(i -> version * 100 + i).toList());
    }

    private Pager.Page<?> first(int limit) {
        return pager.page("list", limit, Optional.empty(), this::churning, item -> item);
    }

    private Pager.Page<?> after(Pager.Page<?> page, String list, int limit) {
        return pager.page(list, limit, Optional.of(page.next()), this::churning, item -> item);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 5, 10, 11})
    void allPagesOfAListShowOneMoment(int limit) {
        Pager.Page<?> page = first(limit);
        var all = new ArrayList<Object>(page.items());
        while (page.next() != null) {
            page = after(page, "list", limit);
            all.addAll(page.items());
        }
        assertThat(all).isEqualTo(IntStream.range(100, 110).boxed().toList());
        assertThat(page.total()).isEqualTo(10);
    }

    @Test
    void theListThatWasReadLongestAgoMakesRoom() {
        Pager.Page<?> busy = first(1);
        Pager.Page<?> abandoned = first(1);
        for (int i = 0; i < Pager.MAX_KEPT - 1; i++) {
            busy = after(busy, "list", 1);
            first(1);
        }
        assertThat(after(busy, "list", 1).items()).isEqualTo(List.of(108));
        assertThatThrownBy(() -> after(abandoned, "list", 1)).hasMessageContaining("expired");
    }

    @Test
    void aCursorFitsOnlyItsOwnList() {
        assertThatThrownBy(() -> after(first(1), "another", 1)).hasMessageContaining("not of this list");
    }
}
