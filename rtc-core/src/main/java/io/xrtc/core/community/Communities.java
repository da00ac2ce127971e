package io.xrtc.core.community;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The Extended Communities of one route, of all three sizes, each size in the order received and without duplicates.
 *
 * <p>Two are equal when they would be sent as the same octets, so order and T count, and they can key a table of
 * interned routes. The lists are built on each call, and cannot be changed.
 */
public final class Communities {
    private static final long[] NO_WORDS = {};

    /** Secret, so that no neighbor can choose communities that collide in a table of routes. */
    private static final long SEED = ThreadLocalRandom.current().nextLong();

    private static final long ODD = 0x9E3779B97F4A7C15L;

    /** No community at all. */
    public static final Communities NONE = new Communities(NO_WORDS, List.of(), NO_WORDS, NO_WORDS);

    private final long[] extended;
    private final List<Ipv6ExtendedCommunity> ipv6;
    private final long[] extra;

    /** The XXCs as they were given, duplicates included; nearly always {@link #extra} itself. No part of the value. */
    private final long[] givenExtra;

    private final int hash;

    private Communities(long[] extended, List<Ipv6ExtendedCommunity> ipv6, long[] extra, long[] givenExtra) {
        this.extended = extended;
        this.ipv6 = ipv6;
        this.extra = extra;
        this.givenExtra = givenExtra;
        this.hash = Long.hashCode(mix(mix(mix(ipv6), extended), extra));
    }

    /** Returns these communities; see {@link #of(Collection)}. */
    public static Communities of(Community... communities) {
        return of(Arrays.asList(communities));
    }

    /**
     * Returns these communities. Of XXCs that differ only in T, the one that travels furthest stays (section 15). {@link
     * Crossing#inbound} still judges the others.
     */
    public static Communities of(Collection<? extends Community> communities) {
        if (communities.isEmpty()) {
            return NONE;
        }
        Collection<? extends Community> distinct = communities.size() == 1 ? communities : distinct(communities);
        long[] extended = words(count(distinct, CommunityKind.EXTENDED));
        List<Ipv6ExtendedCommunity> ipv6 = new ArrayList<>();
        int next = 0;
        for (Community community : distinct) {
            if (community instanceof ExtendedCommunity small) {
                extended[next++] = small.bits();
            } else if (community instanceof Ipv6ExtendedCommunity large) {
                ipv6.add(large);
            }
        }
        long[] extra = extraWords(distinct);
        long[] givenExtra = distinct.size() == communities.size() ? extra : extraWords(communities);
        return new Communities(extended, List.copyOf(ipv6), extra, givenExtra);
    }

    /**
     * Reads each text as {@link Community#parse} does.
     *
     * @throws IllegalArgumentException if one is no community
     */
    public static Communities parse(String... texts) {
        return of(Arrays.stream(texts).map(Community::parse).toList());
    }

    /**
     * Returns what an aggregate of routes carries by default: the union of their communities, unless it has
     * ATOMIC_AGGREGATE (4360-bis, section 6), and then none.
     */
    public static Communities aggregate(Collection<Communities> parts, boolean atomicAggregate) {
        return atomicAggregate
                ? NONE
                : of(parts.stream().flatMap(part -> part.all().stream()).toList());
    }

    /** Returns the 8-octet communities. */
    public List<ExtendedCommunity> extended() {
        if (extended.length == 0) {
            return List.of();
        }
        var list = new ExtendedCommunity[extended.length];
        Arrays.setAll(list, i -> new ExtendedCommunity(extended[i]));
        return List.of(list);
    }

    /** Returns the 20-octet communities. */
    public List<Ipv6ExtendedCommunity> ipv6() {
        return ipv6;
    }

    /** Returns the XXCs. */
    public List<Xxc> extra() {
        return xxcs(extra);
    }

    /** Returns the 8-octet communities, then the 20-octet ones, then the XXCs. */
    public List<Community> all() {
        List<Community> all = new ArrayList<>(extended());
        all.addAll(ipv6);
        all.addAll(extra());
        return Collections.unmodifiableList(all);
    }

    /** Tells whether there is no community of any size. */
    public boolean isEmpty() {
        return extended.length == 0 && ipv6.isEmpty() && extra.length == 0;
    }

    /** Returns those that pass the test; this instance if all do. */
    public Communities filter(Predicate<? super Community> keep) {
        List<Community> kept = new ArrayList<>(all());
        return kept.removeIf(community -> !keep.test(community)) ? of(kept) : this;
    }

    /** Returns the XXCs before duplicates were dropped. */
    List<Xxc> givenExtra() {
        return xxcs(givenExtra);
    }

    boolean hasExtra() {
        return extra.length > 0;
    }

    /** Tells, without allocating, that no boundary or mode strips any of these: the usual case. */
    boolean areAllPlainlyTransitive() {
        long types = 0;
        for (long bits : extended) {
            types |= bits;
        }
        return new ExtendedCommunity(types).isTransitive() && ipv6.isEmpty() && !hasExtra();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Communities that
                && hash == that.hash
                && Arrays.equals(extended, that.extended)
                && Arrays.equals(extra, that.extra)
                && ipv6.equals(that.ipv6);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    /** Returns the printed forms, with spaces between them. */
    @Override
    public String toString() {
        return all().stream().map(Community::toString).collect(Collectors.joining(" "));
    }

    private static Collection<Community> distinct(Collection<? extends Community> communities) {
        Map<Community, Community> distinct = new LinkedHashMap<>();
        for (Community community : communities) {
            distinct.merge(community, community, Communities::furthest);
        }
        return distinct.values();
    }

    private static Community furthest(Community first, Community second) {
        return first instanceof Xxc a
                        && second instanceof Xxc b
                        && b.transitivity().outreaches(a.transitivity())
                ? second
                : first;
    }

    private static int count(Collection<? extends Community> communities, CommunityKind kind) {
        int count = 0;
        for (Community community : communities) {
            count += community.kind() == kind ? 1 : 0;
        }
        return count;
    }

    private static long[] extraWords(Collection<? extends Community> communities) {
        long[] words = words(3 * count(communities, CommunityKind.EXTRA));
        int next = 0;
        for (Community community : communities) {
            if (community instanceof Xxc xxc) {
                for (int word = 0; word < 3; word++) {
                    words[next++] = xxc.word(word);
                }
            }
        }
        return words;
    }

    private static List<Xxc> xxcs(long[] words) {
        if (words.length == 0) {
            return List.of();
        }
        var list = new Xxc[words.length / 3];
        Arrays.setAll(list, i -> Xxc.of(words[3 * i], words[3 * i + 1], words[3 * i + 2]));
        return List.of(list);
    }

    private static long[] words(int count) {
        return count == 0 ? NO_WORDS : new long[count];
    }

    private static long mix(List<Ipv6ExtendedCommunity> communities) {
        long hash = SEED;
        for (Ipv6ExtendedCommunity community : communities) {
            for (byte octet : community.toBytes()) {
                hash = fold(hash ^ octet);
            }
        }
        return hash;
    }

    private static long mix(long seed, long[] words) {
        long hash = seed;
        for (long word : words) {
            hash = fold(hash ^ word);
        }
        return hash;
    }

    private static long fold(long bits) {
        return Math.multiplyHigh(bits, ODD) ^ (bits * ODD);
    }
}
