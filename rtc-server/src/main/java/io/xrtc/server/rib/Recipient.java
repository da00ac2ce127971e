package io.xrtc.server.rib;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Peering;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A neighbor as the routes see it: its filter, its export, and an outbox for each family. */
public final class Recipient {
    /** Who sends what a recipient has to be told. */
    public interface Owner {
        /** Routes are pending. */
        void routesWait();

        /** Memberships are. */
        void membershipsWait();

        /** The first routes of a family are all pending or sent, and End-of-RIB may follow them. */
        void routesComplete(Family family);

        /** It wants routes that {@code advertise = "targets"} does not draw from another neighbor. */
        void demandUndrawn();

        /** A route's attributes do not fit in a message, so it was withdrawn instead. */
        void tooLong(String route);
    }

    private final Rib rib;
    private final Peering peering;
    private final RtcSession<Recipient, RouteGroup> rtc;

    /** By the number of their table; none while the session is down. */
    private final List<@Nullable Outbox> outboxes = new ArrayList<>();

    private Owner owner;
    private Export export;
    private int exportId;

    Recipient(Rib rib, SessionTerms terms, Export export, Owner owner) {
        this.rib = rib;
        this.owner = owner;
        this.peering = terms.peering();
        this.export = export;
        this.exportId = rib.exportId(export);
        this.rtc = rib.rtc().open(this, terms);
        openOutboxes();
    }

    /** Returns its session in the RTC module, to which its memberships are reported. */
    public RtcSession<Recipient, RouteGroup> rtc() {
        return rtc;
    }

    public Export export() {
        return export;
    }

    /** Tells whether {@link #writeRoutes} has anything to do in a family. */
    public boolean hasWork(Family family) {
        return outbox(family).hasWork();
    }

    /** Writes the UPDATEs for a slice of a family's pending routes, which count as sent from then on. */
    public void writeRoutes(Family family, ByteBuf out) {
        Outbox outbox = outbox(family);
        outbox.table.packer.pack(outbox, this, out);
    }

    /** Has all that it holds of a family sent again. */
    public void resend(Family family) {
        outbox(family).resend();
    }

    /** Starts to watch for all that is pending now to have been written. */
    public void beginSweep(Family family) {
        outbox(family).beginSweep();
    }

    /** Tells whether some of what was pending at {@link #beginSweep} may still be. */
    public boolean isSweeping(Family family) {
        return outbox(family).isSweeping();
    }

    /** Returns the number of routes that it holds from us. */
    public long sent() {
        return open().stream().mapToLong(Outbox::heldCount).sum();
    }

    /** Returns the number of others' routes that its filter keeps from it, given the sources of its own. */
    public long spared(List<Source> own) {
        long spared = 0;
        for (Outbox outbox : open()) {
            spared += outbox.table.routes() - outbox.wantedCount();
            for (Source source : own) {
                spared -= source.table == outbox.table ? blockedBest(source) : 0;
            }
        }
        return spared;
    }

    /** Has all that it holds decided and sent anew. {@link Survey#offerAgain} finds what the old export withheld. */
    public void reexport(Export newExport) {
        export = newExport;
        exportId = rib.exportId(newExport);
        open().forEach(Outbox::resend);
        wake();
    }

    /** Forgets what it was sent, as its session is down, and keeps its memberships. */
    public void suspend() {
        rtc.suspend();
        open().forEach(Outbox::close);
        outboxes.clear();
    }

    /** Starts afresh with a new session on the same terms. */
    public void resume(Export newExport, Owner newOwner) {
        owner = newOwner;
        export = newExport;
        exportId = rib.exportId(newExport);
        openOutboxes();
        rtc.resume();
    }

    public void close() {
        suspend();
        rtc.close();
    }

    /** The one place that decides whether a best path goes to this neighbor. Returns why not, or null. */
    @Nullable
    Withheld barrier(AttributeSet set) {
        if (set.source.peering.address().equals(peering.address()) && !export.goesBack(set)) {
            return Withheld.OWN_ROUTE;
        }
        return rtc.wants(set.group.indexed) ? export.barrier(set) : Withheld.FILTER;
    }

    /** The same for the path in a row, whose NLRI may keep it back too. */
    @Nullable
    Withheld barrier(RouteTable table, int row) {
        Withheld barrier = barrier(table.set(table.rows.set(row)));
        return barrier == null && !export.takesNlri(table, row) ? Withheld.ENCODING : barrier;
    }

    Outbox outbox(RouteTable table) {
        return Objects.requireNonNull(outboxes.get(table.number));
    }

    int exportId() {
        return exportId;
    }

    Owner owner() {
        return owner;
    }

    void wake() {
        owner.routesWait();
    }

    void tooLong(String route) {
        owner.tooLong(route);
    }

    private Outbox outbox(Family family) {
        return outbox(rib.table(family));
    }

    private void openOutboxes() {
        for (Family family : rtc.terms().families()) {
            RouteTable table = rib.table(family);
            while (outboxes.size() <= table.number) {
                outboxes.add(null);
            }
            outboxes.set(table.number, new Outbox(this, table));
        }
    }

    private List<Outbox> open() {
        return outboxes.stream().filter(Objects::nonNull).toList();
    }

    private long blockedBest(Source source) {
        long blocked = 0;
        for (AttributeSet set : source.sets.values()) {
            blocked += rtc.wants(set.group.indexed) ? 0 : set.best;
        }
        return blocked;
    }
}
