package io.xrtc.server.rib;

import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.distribution.SessionTerms;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One neighbor's Adj-RIB-Out (RFC 4271 3.2): its RTC filter, its update group, and the paths advertised to it in each
 * family. {@link #reasonToWithhold} is where the filter is asked.
 */
public final class AdjRibOut {
    /** Sends the neighbor's UPDATEs. */
    public interface UpdateListener {
        void routesPending();

        void membershipsPending();

        /** The initial routes of a family are all pending or sent, and End-of-RIB may follow them. */
        void initialRoutesQueued(Family family);

        /** The neighbor imports targets that {@code advertise = "targets"} does not request from another neighbor. */
        void mayLackRoutes();

        /** A route's attributes do not fit in a message, so it was withdrawn instead. */
        void tooLong(String route);
    }

    /** Why a path is not advertised to a neighbor, even if it is best. */
    public enum Withheld {
        /** The neighbor sent it. */
        OWN_ROUTE,
        /** No membership in the neighbor's filter matches it. */
        FILTER,
        /** Neither the sender nor the neighbor is a client (RFC 4456 section 6). */
        REFLECTION,
        /** NO_EXPORT, NO_ADVERTISE or NO_EXPORT_SUBCONFED forbids it (RFC 1997). */
        WELL_KNOWN_COMMUNITY,
        /** It is long-lived stale, and the session lacks that capability (RFC 9494). */
        LONG_LIVED_STALE,
        /** Its next hop is IPv6, which the neighbor does not take in this family (RFC 8950). */
        NEXT_HOP,
        /** The neighbor takes only basic encodings, and the route has another. */
        ENCODING,
        /** The neighbor's outbound policy rejects it. */
        POLICY,
        /** It has an Extra Extended Community, the neighbor lacks that capability, and {@code xxc-mode} is strict. */
        XXC_CAPABILITY
    }

    private final Rib rib;
    private final InetAddress address;
    private final RtcSession<AdjRibOut, RouteGroup> rtc;

    /** By the number of their Loc-RIB; none while the session is down. */
    private final List<@Nullable AdvertisedPaths> families = new ArrayList<>();

    private UpdateListener listener;
    private UpdateGroup updateGroup;
    private int updateGroupId;

    /** Only where the update group's policy judges each route. */
    private @Nullable ExportVerdicts verdicts;

    public AdjRibOut(Rib rib, SessionTerms terms, UpdateGroup updateGroup, UpdateListener listener) {
        this.rib = rib;
        this.listener = listener;
        this.address = terms.peering().address();
        join(updateGroup);
        this.rtc = rib.rtc().open(this, terms);
        openFamilies();
    }

    /** Returns the neighbor's session in the RTC module, which holds its filter and the memberships advertised to it. */
    public RtcSession<AdjRibOut, RouteGroup> rtc() {
        return rtc;
    }

    public UpdateGroup updateGroup() {
        return updateGroup;
    }

    public AdvertisedPaths paths(Family family) {
        return paths(rib.locRib(family));
    }

    /** Returns the number of paths that are advertised. */
    public long advertised() {
        return allFamilies().mapToLong(AdvertisedPaths::advertisedCount).sum();
    }

    /** Returns roughly how much memory the marks on paths take, and the memberships that are advertised. */
    public long bytes() {
        long bytes = rtc.bytesOut();
        for (AdvertisedPaths family : families) {
            bytes += family == null ? 0 : family.bytes();
        }
        return bytes;
    }

    /** Returns the number of other neighbors' best paths that the filter denies. */
    public long denied() {
        return allFamilies().mapToLong(AdvertisedPaths::deniedCount).sum();
    }

    /** Joins another update group, and marks every advertised path pending. {@link RibWalk#markWithheld} marks the rest. */
    public void moveTo(UpdateGroup group) {
        join(group);
        allFamilies().forEach(AdvertisedPaths::followSelection);
        allFamilies().forEach(AdvertisedPaths::resend);
    }

    /** Forgets what was advertised, as the session is down, and keeps the neighbor's memberships. */
    public void suspend() {
        rtc.suspend();
        allFamilies().forEach(AdvertisedPaths::close);
        families.clear();
    }

    /** Starts afresh with a new session on the same terms. */
    public void resume(UpdateGroup group, UpdateListener newListener) {
        listener = newListener;
        join(group);
        openFamilies();
        rtc.resume();
    }

    public void close() {
        suspend();
        rtc.close();
    }

    /** Checks a path's sender, this neighbor's RTC filter, and its update group's rules. Returns null if it may go. */
    @Nullable
    Withheld reasonToWithhold(AttributeSet set) {
        if (set.from().equals(address) && !updateGroup.returnsToSender(set)) {
            return Withheld.OWN_ROUTE;
        }
        return rtc.wants(set.group.indexEntry) ? updateGroup.reasonToWithhold(set) : Withheld.FILTER;
    }

    /** The same for the path in a row, whose NLRI may keep it back too. */
    @Nullable
    Withheld reasonToWithhold(LocRib locRib, int row) {
        Withheld reason = reasonToWithhold(locRib.setOf(row));
        return reason == null ? reasonToWithholdNlri(locRib, row) : reason;
    }

    /** Checks what is left to check of a path whose attribute set may go. */
    @Nullable
    Withheld reasonToWithholdNlri(LocRib locRib, int row) {
        if (!updateGroup.takesNlri(locRib, row)) {
            return Withheld.ENCODING;
        }
        return verdicts == null ? null : verdicts.reasonToWithhold(locRib, row);
    }

    /** Returns those of some rows of a word, whose attribute set may go, that their NLRI does not keep back. */
    long passingByNlri(LocRib locRib, int word, long bits) {
        if (verdicts == null && !updateGroup.basicEncodingsOnly()) {
            return bits;
        }
        long passing = 0;
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            passing |= reasonToWithholdNlri(locRib, RowSet.firstRow(word, rest)) == null ? rest & -rest : 0;
        }
        return passing;
    }

    boolean carries(LocRib locRib) {
        return rtc.terms().families().contains(locRib.family);
    }

    AdvertisedPaths paths(LocRib locRib) {
        return Objects.requireNonNull(families.get(locRib.number));
    }

    InetAddress address() {
        return address;
    }

    int updateGroupId() {
        return updateGroupId;
    }

    UpdateListener listener() {
        return listener;
    }

    private void join(UpdateGroup group) {
        updateGroup = group;
        updateGroupId = rib.idOf(group);
        verdicts = group.judgesEachRoute() ? new ExportVerdicts(address, group) : null;
    }

    private void openFamilies() {
        for (Family family : rtc.terms().families()) {
            LocRib locRib = rib.locRib(family);
            while (families.size() <= locRib.number) {
                families.add(null);
            }
            families.set(locRib.number, new AdvertisedPaths(this, locRib));
        }
    }

    private Stream<AdvertisedPaths> allFamilies() {
        return families.stream().filter(Objects::nonNull);
    }
}
