package io.xrtc.core.distribution.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AggregatorTest {
    private final Set<Membership> aggregates = new HashSet<>();

    private Aggregator aggregator() {
        aggregates.clear();
        return new Aggregator(
                (aggregate, step) -> assertThat(step > 0 ? aggregates.add(aggregate) : aggregates.remove(aggregate))
                        .isTrue());
    }

    @Property(seed = "1", tries = 60)
    void theAggregatesAreWhatMergingFromScratchGives(@ForAll long seed) {
        var random = new Random(seed);
        Aggregator aggregator = aggregator();
        List<Membership> members = new ArrayList<>();
        for (int step = 0; step < 150; step++) {
            if (members.size() > random.nextInt(24)) {
                aggregator.remove(members.remove(random.nextInt(members.size())));
            } else {
                Membership next = cut("origin 1 target:65000:" + random.nextInt(16), 96 - random.nextInt(40) / 9 % 4);
                if (!members.contains(next)) {
                    members.add(next);
                }
                aggregator.add(next);
            }
            assertThat(aggregates).isEqualTo(fromScratch(members));
        }
    }

    @Example
    void noMergeCutsIntoTheGlobalAdministrator() {
        Aggregator aggregator = aggregator();
        List<Membership> neighbors = List.of(
                Membership.parse("origin 1 target:65000:*"),
                Membership.parse("origin 1 target:65001:*"),
                Membership.parse("vpnv4 origin 1 xtarget:as:65000:*"),
                Membership.parse("vpnv4 origin 1 xtarget:as:65001:*"),
                Membership.parse("vpnv4 origin 2 *"),
                Membership.parse("vpnv4 origin 3 *"));
        neighbors.forEach(aggregator::add);
        assertThat(aggregates).containsExactlyInAnyOrderElementsOf(neighbors);
    }

    @Example
    void theTwoHalvesOfAnAdministratorsSpaceMerge() {
        Aggregator aggregator = aggregator();
        Prefix whole = Membership.parse("vpnv4 origin 1 xtarget:as:65000:*").nlri();
        aggregator.add(Membership.of(Form.EXTRA_RTC, whole.append(false)));
        aggregator.add(Membership.of(Form.EXTRA_RTC, whole.append(true)));
        assertThat(aggregates).containsExactly(Membership.of(Form.EXTRA_RTC, whole));
    }

    private static Set<Membership> fromScratch(List<Membership> members) {
        Set<Prefix> all = members.stream().map(Membership::nlri).collect(Collectors.toSet());
        for (int length = 96; length > 64; length--) {
            for (Prefix prefix : List.copyOf(all)) {
                Prefix parent = prefix.truncate(prefix.length() - 1);
                if (prefix.length() == length && all.containsAll(List.of(parent.append(false), parent.append(true)))) {
                    all.add(parent);
                }
            }
        }
        return all.stream()
                .filter(prefix -> all.stream().noneMatch(other -> !other.equals(prefix) && other.covers(prefix)))
                .map(prefix -> Membership.of(Form.RTC, prefix))
                .collect(Collectors.toSet());
    }

    private static Membership cut(String text, int length) {
        return Membership.of(Form.RTC, Membership.parse(text).nlri().truncate(length));
    }
}
