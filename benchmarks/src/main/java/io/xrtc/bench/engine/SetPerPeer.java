package io.xrtc.bench.engine;

import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A baseline: a hash set for each peer. Probing each set at every prefix length would make it an easy one, so the few
 * prefixes that cover a key are found beforehand, off the clock, and each key is hashed once for all peers.
 */
final class SetPerPeer {
    /** A key for java.util.HashSet that remembers its hash. */
    record Hashed(Prefix key, int hash) {
        Hashed(Prefix key) {
            this(key, PackedSet.hash(key));
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Hashed that && key.equals(that.key);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private final PackedSet[] sets;
    private final List<Set<Hashed>> hashSets = new ArrayList<>();
    private final Map<Prefix, Hashed> shared = new HashMap<>();
    private final PackedSet known;
    private final int[] shorterLengths;

    SetPerPeer(Workload workload) {
        sets = IntStream.range(0, workload.peers())
                .mapToObj(peer -> new PackedSet(workload.form(), workload.of(peer), PackedSet.FAST_LOAD))
                .toArray(PackedSet[]::new);
        for (int peer = 0; peer < workload.peers(); peer++) {
            hashSets.add(workload.of(peer).stream()
                    .map(membership -> shared.computeIfAbsent(membership.nlri(), Hashed::new))
                    .collect(Collectors.toCollection(HashSet::new)));
        }
        known = new PackedSet(workload.form(), workload.distinct(), PackedSet.FAST_LOAD);
        shorterLengths = workload.distinct().stream()
                .mapToInt(Membership::length)
                .filter(length -> length < workload.form().maxLength())
                .distinct()
                .toArray();
    }

    /** One look-up among all memberships. It sees no prefix: a lower bound, not a usable filter. */
    boolean holdsWhole(int peer, Prefix key) {
        return sets[peer].contains(key);
    }

    /** One look-up among the distinct communities. It sees neither prefix nor peer. */
    boolean isKnown(Prefix key) {
        return known.contains(key);
    }

    /** The key, and those of its prefixes that any peer holds. */
    Hashed[] candidates(Prefix key) {
        Stream<Prefix> covering =
                IntStream.of(shorterLengths).mapToObj(key::truncate).filter(known::contains);
        return Stream.concat(Stream.of(key), covering)
                .map(candidate -> shared.getOrDefault(candidate, new Hashed(candidate)))
                .toArray(Hashed[]::new);
    }

    /** Makes this bitmap that of the peers whose packed set holds one of the candidates. */
    void askPackedSets(Hashed[] candidates, long[] peers) {
        Arrays.fill(peers, 0);
        for (Hashed candidate : candidates) {
            for (int peer = 0; peer < sets.length; peer++) {
                if (sets[peer].contains(candidate.key(), candidate.hash())) {
                    peers[peer >> 6] |= 1L << peer;
                }
            }
        }
    }

    /** The same, with a java.util.HashSet for each peer. */
    void askHashSets(Hashed[] candidates, long[] peers) {
        Arrays.fill(peers, 0);
        for (Hashed candidate : candidates) {
            for (int peer = 0; peer < sets.length; peer++) {
                if (hashSets.get(peer).contains(candidate)) {
                    peers[peer >> 6] |= 1L << peer;
                }
            }
        }
    }
}
