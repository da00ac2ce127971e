package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.FilterEntry;
import io.xrtc.core.distribution.FilterEntry.Source;
import io.xrtc.core.distribution.MembershipObserver;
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
import org.jspecify.annotations.Nullable;

/**
 * One neighbor of a {@link MembershipLocRib}: the import of its memberships, its filter, and its Adj-RIB-Out. Once it
 * is closed, a method that would change it throws {@link IllegalStateException}.
 */
public final class MembershipNeighbor {
    private static final Admission ACCEPTED = new Admission.Accepted();
    private static final int BYTES_PER_PATH = 280;

    private final MembershipLocRib locRib;
    private final MembershipAdvertiser advertiser;
    private final Runnable onUnadvertisable;
    private final MembershipAdjRibIn adjRibIn = new MembershipAdjRibIn();

    /** For each entry of the filter, the number of paths that put it there. */
    private final ObjectIntHashMap<Membership> filterPathCounts = new ObjectIntHashMap<>();

    // Any thread may read these two.
    private volatile SessionTerms terms;
    private volatile OwnedPeer peer;

    private @Nullable MembershipObserver observer;

    /** The memberships of one UPDATE share their attributes, which are read once. */
    private MembershipAttributes lastAttributes = MembershipAttributes.LOCAL;

    private long attributeBytes;
    private boolean lastWasLoop;
    private int clusterId;
    private boolean closed;

    /** The number of its paths that are marked {@link MembershipPath#unadvertisable}. */
    private int unadvertisablePaths;

    private boolean hadUnadvertisable;

    MembershipNeighbor(
            MembershipLocRib locRib,
            SessionTerms terms,
            OwnedPeer peer,
            MembershipAdvertiser advertiser,
            Runnable onUnadvertisable) {
        this.locRib = locRib;
        this.terms = terms;
        this.peer = peer;
        this.advertiser = advertiser;
        this.onUnadvertisable = onUnadvertisable;
    }

    /** Returns the peer that a snapshot is asked about. Change its memberships through this neighbor only. */
    public Peer peer() {
        return peer.peer();
    }

    /** Returns the terms that it was connected on, or has moved to since. */
    public SessionTerms terms() {
        return terms;
    }

    /**
     * Imports a path that the neighbor announced. One that is not accepted still withdraws the path that it replaces.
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
        parseAttributes(attributes);
        Optional<String> refusal = terms.policyIn().refusal(membership);
        if (lastWasLoop || refusal.isPresent()) {
            withdraw(membership, pathId);
            return lastWasLoop ? new Admission.Loop() : new Admission.Refused(refusal.orElseThrow());
        }
        var fresh = new MembershipPath(this, membership, Integer.toUnsignedLong(pathId));
        if (learned() >= terms.limit() && adjRibIn.get(fresh) == null) {
            return new Admission.OverLimit(terms.limit());
        }
        MembershipPath path = adjRibIn.put(fresh);
        countAttributes(path.attributes, -1);
        countAttributes(lastAttributes, 1);
        locRib.put(path, lastAttributes);
        learnCluster();
        if (observer != null) {
            observer.path(membership, pathId, attributes);
        }
        return ACCEPTED;
    }

    /** Removes a path that the neighbor withdrew. An unknown path is ignored. */
    public void withdraw(Membership membership, int pathId) {
        checkOpen();
        MembershipPath path = adjRibIn.get(new MembershipPath(this, membership, Integer.toUnsignedLong(pathId)));
        if (path != null) {
            drop(path);
        }
    }

    /**
     * Applies new session terms. Paths that the new inbound policy refuses are removed; to get those that the old one
     * refused, the host must send a route refresh.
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
            removeOutdatedPaths();
        }
        if (!filteredAlike) {
            peer.close();
            peer = locRib.reconnect(this, old);
            filterPathCounts.forEachKey(membership -> peer.setInFilter(membership, true));
        }
        addStaticPaths();
        if (!filteredAlike
                || !old.advertising().equals(next.advertising())
                || old.advertisesTargets() != next.advertisesTargets()
                || !old.policyOut().equals(next.policyOut())) {
            advertiser.amend(next);
            locRib.loadAdvertiser(this);
        }
    }

    /** Marks its paths in a form as stale (RFC 4724, RFC 7313). They stay in the filter until {@link #dropStale}. */
    public void markStale(Form form) {
        checkOpen();
        adjRibIn.markStale(form);
    }

    /** Withdraws the stale paths of a form that were not announced again. */
    public void dropStale(Form form) {
        checkOpen();
        adjRibIn.stale(form).forEach(this::drop);
    }

    /**
     * Passes pending UPDATEs to the sink, for about {@code limit} memberships at most. Announcements come before
     * withdrawals, so that no route is lost while an aggregate replaces its parts, or the reverse. Returns true if more
     * are pending.
     */
    public boolean drain(int limit, MembershipSink sink) {
        return !closed && advertiser.adjRibOut().drain(limit, sink);
    }

    /** Advertises all memberships of a form again, in answer to a route refresh. */
    public void refresh(Form form) {
        checkOpen();
        advertiser.adjRibOut().refresh(form);
    }

    /** Notes that the neighbor has restarted, so that everything is advertised again. */
    public void clearAdjRibOut() {
        checkOpen();
        advertiser.adjRibOut().restart();
    }

    /** Returns the number of paths that it has announced, and that were accepted. */
    public int learned() {
        return adjRibIn.learned();
    }

    /** Returns roughly how much memory its paths take, static ones included, with their part of the engine. */
    public long bytesIn() {
        return (long) BYTES_PER_PATH * (learned() + terms.staticList().size())
                + attributeBytes
                + locRib.bytesToAdvertise(this);
    }

    /** The same for what is advertised to it, or waits to be. It may have a copy of any attributes in the table. */
    public long bytesOut() {
        return advertiser.bytes(locRib.attributeBytes());
    }

    /** Returns the entries of its filter, in no order, at a cost that follows their number. */
    public List<FilterEntry> entries() {
        Map<Membership, FilterEntry> entries = new HashMap<>();
        for (MembershipPath path : adjRibIn.all()) {
            if (path.inFilter) {
                entries.merge(path.membership, entry(path), (a, b) -> a.source().compareTo(b.source()) <= 0 ? a : b);
            }
        }
        return List.copyOf(entries.values());
    }

    /** Returns one entry of its filter once for each path behind it, static or learned; none if it has no such entry. */
    public List<FilterEntry> entries(Membership membership) {
        MembershipPath usual = adjRibIn.get(new MembershipPath(this, membership, 0));
        if (usual != null && usual.inFilter && filterPathCounts.get(membership) == 1) {
            return List.of(entry(usual));
        }
        return locRib.paths(membership).stream()
                .filter(path -> path.from == this && path.inFilter)
                .map(this::entry)
                .toList();
    }

    /** Has each later change to the paths that it announced reported, in place of any earlier observer. */
    public void observeLearned(MembershipObserver next) {
        observer = next;
    }

    /** Reports the paths that it announced, and that were accepted. */
    public void replayLearned(MembershipObserver to) {
        for (MembershipPath path : adjRibIn.all()) {
            if (!path.isStatic()) {
                to.path(path.membership, (int) path.pathId, path.attributes.raw());
            }
        }
    }

    /** Announces to the sink each path that is advertised to it. */
    public void replayAdvertised(MembershipSink sink) {
        advertiser.adjRibOut().replay(sink);
    }

    /** Returns the memberships advertised to it, in no order. */
    public List<Membership> advertised() {
        return advertiser.adjRibOut().advertised();
    }

    /**
     * Returns, sorted, its memberships that cannot be advertised to some neighbor with {@code advertise = "targets"}.
     * If it is unfiltered, they include the default membership.
     */
    public List<Membership> unadvertisable() {
        List<Membership> unadvertisable = new ArrayList<>();
        if (isUnfilteredAndUnderserved()) {
            unadvertisable.add(Membership.defaultOf(Form.RTC));
        }
        if (unadvertisablePaths > 0) {
            adjRibIn.all().stream()
                    .filter(path -> path.unadvertisable)
                    .forEach(path -> unadvertisable.add(path.membership));
        }
        return unadvertisable.stream().distinct().sorted().toList();
    }

    /** Removes the neighbor, its engine peer and all its paths. Closing it again does nothing. */
    public void close() {
        if (!closed) {
            peer.close();
            closed = true;
            locRib.disconnect(this);
            for (MembershipPath path : adjRibIn.all()) {
                adjRibIn.remove(path);
                countAttributes(path.attributes, -1);
                locRib.remove(path);
            }
            filterPathCounts.clear();
        }
    }

    void start() {
        addStaticPaths();
        advertiser.start();
    }

    MembershipAdvertiser advertiser() {
        return advertiser;
    }

    /** Returns its cluster ID if one of its paths has revealed that, or 0. */
    int clusterId() {
        return clusterId;
    }

    /** Adds a path to the filter, or removes it. Only an NLRI's first and last path are reported to the engine. */
    void setInFilter(MembershipPath path, boolean inFilter) {
        if (path.inFilter == inFilter) {
            return;
        }
        path.inFilter = inFilter;
        int paths = filterPathCounts.addToValue(path.membership, inFilter ? 1 : -1);
        if (inFilter && paths == 1) {
            peer.setInFilter(path.membership, true);
        } else if (paths == 0) {
            filterPathCounts.remove(path.membership);
            peer.setInFilter(path.membership, false);
        }
    }

    /** Returns true if that is a change. */
    boolean markUnadvertisable(MembershipPath path, boolean unadvertisable) {
        if (path.unadvertisable == unadvertisable) {
            return false;
        }
        path.unadvertisable = unadvertisable;
        unadvertisablePaths += unadvertisable ? 1 : -1;
        return true;
    }

    /** Calls back if it has unadvertisable memberships, and had none at the last call. */
    void reportUnadvertisable() {
        boolean has = !closed && (unadvertisablePaths > 0 || isUnfilteredAndUnderserved());
        if (has && !hadUnadvertisable) {
            onUnadvertisable.run();
        }
        hadUnadvertisable = has;
    }

    private boolean isUnfilteredAndUnderserved() {
        return !closed && locRib.wholeTargetNeighbors().cannotServeUnfiltered(this);
    }

    private void addStaticPaths() {
        for (Membership membership : terms.staticList()) {
            var path = new MembershipPath(this, membership, MembershipPath.STATIC);
            if (adjRibIn.get(path) == null) {
                locRib.put(adjRibIn.put(path), MembershipAttributes.LOCAL);
            }
        }
    }

    private void removeOutdatedPaths() {
        Set<Membership> listed = Set.copyOf(terms.staticList());
        for (MembershipPath path : adjRibIn.all()) {
            if (path.isStatic()
                    ? !listed.contains(path.membership)
                    : terms.policyIn().refusal(path.membership).isPresent()) {
                drop(path);
            }
        }
    }

    private FilterEntry entry(MembershipPath path) {
        Source source = path.isStatic() ? Source.STATIC : adjRibIn.isStale(path) ? Source.STALE : Source.LEARNED;
        return new FilterEntry(path.membership, source, path.sinceNanos);
    }

    private void drop(MembershipPath path) {
        if (observer != null && !path.isStatic()) {
            observer.path(path.membership, (int) path.pathId, null);
        }
        adjRibIn.remove(path);
        countAttributes(path.attributes, -1);
        setInFilter(path, false);
        locRib.remove(path);
    }

    /** Attributes take memory from their first path to their last. */
    private void countAttributes(MembershipAttributes attributes, int change) {
        if (attributes.equals(MembershipAttributes.LOCAL)) {
            return;
        }
        attributes.paths += change;
        if (attributes.paths == (change > 0 ? 1 : 0)) {
            attributeBytes += change * attributes.bytes();
            locRib.countAttributeBytes(this, change * attributes.bytes());
        }
    }

    private void parseAttributes(PathAttributes attributes) {
        if (!attributes.equals(lastAttributes.raw())) {
            var parsed = MembershipAttributes.received(attributes);
            lastWasLoop = locRib.speaker().isLoop(attributes);
            lastAttributes = parsed;
        }
    }

    /** No OPEN names a cluster, but a reflector puts its own at the head of what it reflects. */
    private void learnCluster() {
        if (clusterId == 0 && lastAttributes.lastCluster() != 0) {
            clusterId = lastAttributes.lastCluster();
            locRib.recomputeAdvertised(this);
        }
    }

    private void checkOpen() {
        if (closed) {
            throw new IllegalStateException("the session with " + peer + " is closed; open a new one");
        }
    }
}
