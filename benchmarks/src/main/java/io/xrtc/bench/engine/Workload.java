package io.xrtc.bench.engine;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.ExtendedCommunity;
import io.xrtc.core.community.Xxc;
import io.xrtc.trie.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;

/**
 * The memberships of each peer, and the queries and changes to run on them.
 *
 * <p>There are a tenth as many distinct communities as memberships. Each is held by some peer, and the other
 * memberships follow Zipf's law, as far as one membership per peer allows. A community is a target with a random 24-bit
 * number under one of a thousandth as many administrators. Every twentieth is a prefix of its predecessor, 1 to 16 bits
 * shorter. All memberships have one origin AS, as on a reflector, and one family.
 */
final class Workload {
    static final long ORIGIN = 65000;

    private static final int NUMBER_BITS = 24;
    private static final int LONGEST_CUT = 16;
    private static final int MOST_SWAPS = 1 << 15;
    private static final long XTARGET = Xxc.parse("xtarget:as:0:0").word(0);

    /** May this peer have a route with this community? The key is the NLRI that names the community whole. */
    record WorkloadQuery(int peer, Community community, Prefix key) {}

    record MembershipChange(int peer, Membership membership, boolean announce) {}

    private final Form form;
    private final int administrators;
    private final List<Membership> distinct = new ArrayList<>();
    private final long[] targets;
    private final int[][] ranksByPeer;

    Workload(Form form, int memberships, int peers) {
        this.form = form;
        targets = new long[memberships / 10];
        administrators = Math.max(1, targets.length / 1000);
        ranksByPeer = new int[peers][];
        var random = new SplittableRandom(1);
        drawCommunities(random);
        for (int peer = 0; peer < peers; peer++) {
            ranksByPeer[peer] = drawRanks(random, peer, memberships / peers);
        }
    }

    Form form() {
        return form;
    }

    int peers() {
        return ranksByPeer.length;
    }

    List<Membership> distinct() {
        return distinct;
    }

    /** The objects are shared between peers. */
    List<Membership> of(int peer) {
        return Arrays.stream(ranksByPeer[peer]).mapToObj(distinct::get).toList();
    }

    void forEach(ObjIntConsumer<Membership> membershipAndPeer) {
        for (int peer = 0; peer < peers(); peer++) {
            for (Membership membership : of(peer)) {
                membershipAndPeer.accept(membership, peer);
            }
        }
    }

    /**
     * Half of the queries hit a random membership. A quarter ask a random peer for a random known community, and a
     * quarter for an unknown one; nearly all of those miss.
     */
    List<WorkloadQuery> queries(int count) {
        var random = new SplittableRandom(2);
        List<WorkloadQuery> queries = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int peer = random.nextInt(peers());
            long target = switch (random.nextInt(4)) {
                case 0 -> drawTarget(random);
                case 1 -> targetUnder(random.nextInt(targets.length), random);
                default -> targetUnder(ranksByPeer[peer][random.nextInt(ranksByPeer[peer].length)], random);
            };
            queries.add(new WorkloadQuery(peer, community(target), whole(target).nlri()));
        }
        return queries;
    }

    /**
     * A cycle of changes that ends where it began. In its first half, random peers each swap a membership for one that
     * they lack; the second half swaps them back. Every change takes effect, and is undone half a cycle later.
     */
    List<MembershipChange> changes() {
        var random = new SplittableRandom(3);
        int swaps = Math.min(MOST_SWAPS, targets.length);
        Set<MembershipChange> out = new HashSet<>();
        List<MembershipChange> cycle = new ArrayList<>();
        while (cycle.size() < 2 * swaps) {
            boolean announce = cycle.size() % 2 == 1;
            int peer = random.nextInt(peers());
            int[] ranks = ranksByPeer[peer];
            int rank = announce ? drawRank(random) : ranks[random.nextInt(ranks.length)];
            var change = new MembershipChange(peer, distinct.get(rank), announce);
            if (announce == (Arrays.binarySearch(ranks, rank) < 0) && out.add(change)) {
                cycle.add(change);
            }
        }
        for (MembershipChange change : List.copyOf(cycle)) {
            cycle.add(new MembershipChange(change.peer(), change.membership(), !change.announce()));
        }
        return cycle;
    }

    private void drawCommunities(SplittableRandom random) {
        Set<Membership> seen = new HashSet<>();
        while (distinct.size() < targets.length) {
            int rank = distinct.size();
            boolean shorter = rank % 20 == 19;
            targets[rank] = shorter ? targets[rank - 1] : drawTarget(random);
            int length = form.maxLength() - (shorter ? 1 + random.nextInt(LONGEST_CUT) : 0);
            Membership membership =
                    Membership.of(form, whole(targets[rank]).nlri().truncate(length));
            if (seen.add(membership)) {
                distinct.add(membership);
            }
        }
    }

    private int[] drawRanks(SplittableRandom random, int peer, int count) {
        var ranks = new BitSet(targets.length);
        for (int rank = peer; rank < targets.length; rank += peers()) {
            ranks.set(rank);
        }
        for (int size = ranks.cardinality(); size < count; ) {
            int rank = drawRank(random);
            size += ranks.get(rank) ? 0 : 1;
            ranks.set(rank);
        }
        return ranks.stream().toArray();
    }

    /** A rank is drawn about in inverse proportion to itself. */
    private int drawRank(SplittableRandom random) {
        return (int) Math.pow(targets.length, random.nextDouble()) - 1;
    }

    /** The administrator in the high half, and its number in the low. */
    private long drawTarget(SplittableRandom random) {
        return (64512L + random.nextInt(administrators)) << 32 | random.nextInt(1 << NUMBER_BITS);
    }

    private long targetUnder(int rank, SplittableRandom random) {
        int cut = form.maxLength() - distinct.get(rank).length();
        return targets[rank] ^ random.nextInt(1 << cut);
    }

    private Community community(long target) {
        return form == Form.RTC ? extended(target) : extra(target);
    }

    private Membership whole(long target) {
        return form == Form.RTC
                ? Membership.rtc(ORIGIN, extended(target))
                : Membership.extraRtc(Family.VPNV4, ORIGIN, extra(target));
    }

    private static ExtendedCommunity extended(long target) {
        return new ExtendedCommunity(0x0002L << 48 | target);
    }

    private static Xxc extra(long target) {
        return Xxc.of(XTARGET | (target >>> 32) << 16, 0, target & 0xFFFF_FFFFL);
    }
}
