package io.xrtc.server.rib;

import io.xrtc.bgp.RtcHost;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Family;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Peering;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** The tables of all families, as the host of an RTC module. */
public final class Rib {
    /** How many paths of ended sessions go in one round; a millisecond or two. */
    private static final int PURGE_SLICE = 8192;

    private final RtcModule<Recipient, RouteGroup> rtc;
    private final Map<Family, RouteTable> tables = new HashMap<>();
    private final Map<Export, Integer> exportIds = new HashMap<>();
    private final Deque<Source> retired = new ArrayDeque<>();

    /** The rows in use when the purge began, or had its last slice. */
    private long rowsAtPurge;

    public Rib(RtcModule.Builder settings) {
        rtc = settings.build(new Host());
    }

    public RtcModule<Recipient, RouteGroup> rtc() {
        return rtc;
    }

    /** Returns a new source for a neighbor's paths. */
    public Source source(Peering from, Family family, boolean acceptOwn) {
        return new Source(table(family), from, acceptOwn);
    }

    /** Withdraws all of a source's paths, over the next rounds. It must be given no more. */
    public void retire(Source source) {
        if (retired.isEmpty()) {
            rowsAtPurge = rows();
        }
        source.retire();
        retired.addLast(source);
    }

    /** Starts to work out what a neighbor is to be sent. */
    public Recipient open(SessionTerms terms, Export export, Recipient.Owner owner) {
        return new Recipient(this, terms, export, owner);
    }

    /** Does a slice of the work that input has left, and returns true if there is more. */
    public boolean doWork() {
        if (!retired.isEmpty()) {
            purge();
        }
        boolean reviewing = rtc.doWork();
        return reviewing || !retired.isEmpty();
    }

    /** Returns the number of routes of each family that has had a neighbor. */
    public Map<Family, Integer> routes() {
        Map<Family, Integer> routes = new HashMap<>();
        tables.forEach((family, table) -> routes.put(family, table.routes()));
        return routes;
    }

    /** Returns the number of rows in use: paths, and routes whose withdrawal is still to be sent. */
    public long rows() {
        return tables.values().stream().mapToLong(table -> table.rows.used()).sum();
    }

    RouteTable table(Family family) {
        return tables.computeIfAbsent(family, first -> new RouteTable(family, tables.size(), rtc));
    }

    /** Numbers the distinct exports, which are as few as the kinds of neighbor, so that they compare at no cost. */
    int exportId(Export export) {
        return exportIds.computeIfAbsent(export, first -> exportIds.size());
    }

    /** Retired paths count toward no limit, so they must go faster than new ones come. */
    private void purge() {
        int gained = (int) Math.max(0, rows() - rowsAtPurge);
        for (int left = PURGE_SLICE + gained; left > 0 && !retired.isEmpty(); ) {
            Source source = retired.removeFirst();
            left -= source.purge(left);
            source.table.commit();
            if (source.paths() > 0) {
                retired.addLast(source);
            }
        }
        rowsAtPurge = rows();
    }

    private static final class Host implements RtcHost<Recipient, RouteGroup> {
        @Override
        public void announce(Recipient recipient, RouteGroup group) {
            reconsider(recipient.outbox(group.table), group, group.best);
        }

        @Override
        public void withdraw(Recipient recipient, RouteGroup group) {
            reconsider(recipient.outbox(group.table), group, -group.best);
        }

        @Override
        public void membershipsWait(Recipient recipient) {
            recipient.owner().membershipsWait();
        }

        @Override
        public void routesComplete(Recipient recipient) {
            // Each family has had its own call.
        }

        @Override
        public void familyComplete(Recipient recipient, Family family) {
            recipient.owner().routesComplete(family);
        }

        @Override
        public void demandUndrawn(Recipient recipient) {
            recipient.owner().demandUndrawn();
        }

        private static void reconsider(Outbox outbox, RouteGroup group, int wanted) {
            outbox.countWanted(wanted);
            outbox.reconsider(group);
        }
    }
}
