package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.FilterEntry.Source;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.collections.impl.map.mutable.primitive.ObjectIntHashMap;

/**
 * One neighbor in a {@link MembershipTable}: what it asks for, and what it is told. Once it is closed, a method that
 * would change it throws {@link IllegalStateException}.
 */
public final class Neighbor {
    private static final Admission ACCEPTED = new Admission.Accepted();

    private final MembershipTable table;
    private final Advertiser advertiser;
    private final Runnable onUndrawn;
    private final Claims claims = new Claims();

    /** For each entry of the filter, the number of claims behind it. */
    private final ObjectIntHashMap<Membership> counted = new ObjectIntHashMap<>();

    private SessionTerms terms;
    private Peer peer;

    /** The memberships of one UPDATE share their attributes, which are read once. */
    private Trail lastTrail = Trail.LOCAL;

    private boolean lastWasLoop;
    private int clusterId;
    private boolean closed;

    /** The number of its claims that are undrawn, and whether it was last found to have undrawn demand of any kind. */
    private int undrawnClaims;

    private boolean hadUndrawn;

    Neighbor(MembershipTable table, SessionTerms terms, Peer peer, Advertiser advertiser, Runnable onUndrawn) {
        this.table = table;
        this.terms = terms;
        this.peer = peer;
        this.advertiser = advertiser;
        this.onUndrawn = onUndrawn;
    }

    /** Returns the peer that a snapshot is asked about. Change its memberships through this neighbor only. */
    public Peer peer() {
        return peer;
    }

    /** Returns the terms that it was connected on, or has moved to since. */
    public SessionTerms terms() {
        return terms;
    }

    /**
     * Takes a path that the neighbor announced. One that is not accepted still withdraws the path that it replaces.
     *
     * @param pathId 0 without ADD-PATH
     * @throws IllegalArgumentException if the membership's form was not negotiated
     */
    public Admission announce(Membership membership, int pathId, PathAttributes attributes) {
        checkOpen();
        if (!terms.forms().contains(membership.form())) {
            throw new IllegalArgumentException(
                    membership.form() + " was not negotiated with " + peer + "; ignore its UPDATEs of that family");
        }
        read(attributes);
        Optional<String> refusal = terms.policyIn().refusal(membership);
        if (lastWasLoop || refusal.isPresent()) {
            withdraw(membership, pathId);
            return lastWasLoop ? new Admission.Loop() : new Admission.Refused(refusal.orElseThrow());
        }
        var fresh = new Claim(this, membership, Integer.toUnsignedLong(pathId));
        if (learned() >= terms.limit() && claims.get(fresh) == null) {
            return new Admission.OverLimit(terms.limit());
        }
        table.put(claims.put(fresh), lastTrail);
        learnCluster();
        return ACCEPTED;
    }

    /** Takes a withdrawal. That of a path which the neighbor does not have does nothing. */
    public void withdraw(Membership membership, int pathId) {
        checkOpen();
        Claim claim = claims.get(new Claim(this, membership, Integer.toUnsignedLong(pathId)));
        if (claim != null) {
            drop(claim);
        }
    }

    /**
     * Moves to other terms. Paths that the new inbound policy refuses go; for those that the old one refused, the host
     * must ask the neighbor with a route refresh.
     *
     * @throws IllegalArgumentException unless its terms {@link SessionTerms#canBecome} these
     */
    public void amend(SessionTerms next) {
        checkOpen();
        if (!terms.canBecome(next)) {
            throw new IllegalArgumentException("the session with " + peer + " cannot move to these terms; reset it");
        }
        SessionTerms old = terms;
        boolean filteredAlike = old.profile().equals(next.profile());
        terms = next;
        if (!old.staticList().equals(next.staticList()) || !old.policyIn().equals(next.policyIn())) {
            dropOutdatedClaims();
        }
        if (!filteredAlike) {
            peer.close();
            peer = table.reconnect(this, old);
            counted.forEachKey(peer::announce);
        }
        addStaticClaims();
        if (!filteredAlike
                || !old.advertising().equals(next.advertising())
                || old.advertisesTargets() != next.advertisesTargets()
                || !old.policyOut().equals(next.policyOut())) {
            advertiser.amend(next);
            table.enrol(this);
        }
    }

    /** Marks what it announced in a form as stale (RFC 4724, RFC 7313). That counts until {@link #dropStale}. */
    public void markStale(Form form) {
        checkOpen();
        claims.markStale(form);
    }

    /** Withdraws the stale paths of a form that were not announced again. */
    public void dropStale(Form form) {
        checkOpen();
        claims.stale(form).forEach(this::drop);
    }

    /**
     * Hands the sink what the neighbor has yet to be told, about {@code limit} memberships at most. Announcements come
     * before withdrawals, so that demand that only changes its shape is never interrupted. Returns true if more waits.
     */
    public boolean tell(int limit, MembershipSink sink) {
        return !closed && advertiser.outbox().drain(limit, sink);
    }

    /** Tells the neighbor all of a form once more, as a route refresh asks. */
    public void tellAgain(Form form) {
        checkOpen();
        advertiser.outbox().repeat(form);
    }

    /** Notes that the neighbor has restarted, and knows nothing of what it was told. */
    public void forgetWhatItWasTold() {
        checkOpen();
        advertiser.outbox().restart();
    }

    /** Returns the number of paths that it has announced, and that were accepted. */
    public int learned() {
        return claims.learned();
    }

    /** Returns the entries of its filter, in no order, at a cost that follows their number. */
    public List<FilterEntry> entries() {
        Map<Membership, FilterEntry> entries = new HashMap<>();
        for (Claim claim : claims.all()) {
            if (claim.counts) {
                entries.merge(
                        claim.membership, entry(claim), (a, b) -> a.source().compareTo(b.source()) <= 0 ? a : b);
            }
        }
        return List.copyOf(entries.values());
    }

    /** Returns one entry of its filter once for each path behind it, static or learned; none if it has no such entry. */
    public List<FilterEntry> entries(Membership membership) {
        Claim usual = claims.get(new Claim(this, membership, 0));
        if (usual != null && usual.counts && counted.get(membership) == 1) {
            return List.of(entry(usual));
        }
        return table.claims(membership).stream()
                .filter(claim -> claim.from == this && claim.counts)
                .map(this::entry)
                .toList();
    }

    /** Returns the memberships that it has been told, in no order. */
    public List<Membership> told() {
        return advertiser.outbox().told();
    }

    /**
     * Returns, in order, what it wants that a neighbor which is sent whole targets alone cannot be sent. If it is
     * unfiltered, that includes the default membership.
     */
    public List<Membership> undrawn() {
        List<Membership> undrawn = new ArrayList<>();
        if (isUnfilteredAndUndrawn()) {
            undrawn.add(Membership.defaultOf(Form.RTC));
        }
        if (undrawnClaims > 0) {
            claims.all().stream().filter(claim -> claim.undrawn).forEach(claim -> undrawn.add(claim.membership));
        }
        return undrawn.stream().distinct().sorted().toList();
    }

    /** Removes the neighbor, its peer and all that it asked for. Closing it again does nothing. */
    public void close() {
        if (!closed) {
            peer.close();
            closed = true;
            table.disconnect(this);
            for (Claim claim : claims.all()) {
                claims.remove(claim);
                table.remove(claim);
            }
            counted.clear();
        }
    }

    void start() {
        addStaticClaims();
        advertiser.start();
    }

    Advertiser advertiser() {
        return advertiser;
    }

    /** Returns its cluster ID if it has shown it to us, or 0. */
    int clusterId() {
        return clusterId;
    }

    /** Makes a claim part of the filter, or no part of it. The engine hears only of an entry's first and last. */
    void count(Claim claim, boolean counts) {
        if (claim.counts == counts) {
            return;
        }
        claim.counts = counts;
        int behind = counted.addToValue(claim.membership, counts ? 1 : -1);
        if (counts && behind == 1) {
            peer.announce(claim.membership);
        } else if (behind == 0) {
            counted.remove(claim.membership);
            peer.withdraw(claim.membership);
        }
    }

    /** Returns true if that is a change. */
    boolean markUndrawn(Claim claim, boolean undrawn) {
        if (claim.undrawn == undrawn) {
            return false;
        }
        claim.undrawn = undrawn;
        undrawnClaims += undrawn ? 1 : -1;
        return true;
    }

    /** Calls back if it has undrawn demand, and had none at the last call. */
    void reportUndrawn() {
        boolean has = !closed && (undrawnClaims > 0 || isUnfilteredAndUndrawn());
        if (has && !hadUndrawn) {
            onUndrawn.run();
        }
        hadUndrawn = has;
    }

    private boolean isUnfilteredAndUndrawn() {
        return !closed && table.targetNeighbors().missUnfiltered(this);
    }

    private void addStaticClaims() {
        for (Membership membership : terms.staticList()) {
            var claim = new Claim(this, membership, Claim.STATIC);
            if (claims.get(claim) == null) {
                table.put(claims.put(claim), Trail.LOCAL);
            }
        }
    }

    private void dropOutdatedClaims() {
        Set<Membership> listed = Set.copyOf(terms.staticList());
        for (Claim claim : claims.all()) {
            if (claim.isStatic() && !listed.contains(claim.membership)) {
                drop(claim);
            } else if (!claim.isStatic()
                    && terms.policyIn().refusal(claim.membership).isPresent()) {
                drop(claim);
            }
        }
    }

    private FilterEntry entry(Claim claim) {
        Source source = claim.isStatic() ? Source.STATIC : claims.isStale(claim) ? Source.STALE : Source.LEARNED;
        return new FilterEntry(claim.membership, source, claim.sinceNanos);
    }

    private void drop(Claim claim) {
        claims.remove(claim);
        count(claim, false);
        table.remove(claim);
    }

    private void read(PathAttributes attributes) {
        if (!attributes.equals(lastTrail.attributes())) {
            var trail = new Trail(attributes);
            lastWasLoop = table.speaker().isLoop(attributes);
            lastTrail = trail;
        }
    }

    /** No OPEN names a cluster, but a reflector puts its own at the head of what it reflects. */
    private void learnCluster() {
        if (clusterId == 0 && lastTrail.lastCluster() != 0) {
            clusterId = lastTrail.lastCluster();
            table.review(this);
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the session with " + peer + " is closed; open a new one");
        }
    }
}
