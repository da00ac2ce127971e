package io.xrtc.bgp.netty;

import static io.xrtc.bgp.netty.RowFlags.RowFlag.HELD;
import static io.xrtc.bgp.netty.RowFlags.RowFlag.OUTDATED;
import static io.xrtc.bgp.netty.RowFlags.RowFlag.QUEUED;
import static io.xrtc.bgp.netty.RowFlags.RowFlag.SENT;
import static io.xrtc.bgp.netty.RowFlags.RowFlag.STALE;
import static io.xrtc.bgp.netty.RowFlags.RowFlag.WITHDRAWN;

import io.xrtc.bgp.netty.PendingOutput.PendingBorr;
import io.xrtc.bgp.netty.PendingOutput.PendingEorr;
import io.xrtc.bgp.netty.PendingOutput.PendingMessage;
import io.xrtc.bgp.netty.PendingOutput.PendingRow;
import io.xrtc.bgp.netty.RowFlags.RowFlag;
import io.xrtc.bgp.wire.RouteRefresh.Subtype;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Which of the {@link SharedRoutes} the speaker has written to one neighbor, and which of those were sent. A route is
 * pending once, however often it changes, and what to send is decided when the channel is writable: so only real changes
 * are sent.
 */
final class HeldRoutes {
    /** About a millisecond under the lock. */
    private static final int ROUTES_PER_FLUSH = 4096;

    /** As much as Netty buffers before it calls a channel unwritable. */
    private static final int OCTETS_PER_FLUSH = 64 << 10;

    private final SharedRoutes shared;
    private final int holder;
    private final Predicate<HeldRouteGroup> isWanted;
    private final RowFlags flags = new RowFlags();
    private final Deque<PendingOutput> pending = new ArrayDeque<>();

    HeldRoutes(SharedRoutes shared, Predicate<HeldRouteGroup> isWanted) {
        this.shared = shared;
        this.holder = shared.addHolder();
        this.isWanted = isWanted;
    }

    /** Takes announcements, one at least. One that only repeats the last is sent too, as a route refresh needs. */
    void put(List<HeldNlri> announced, PathAttributes attributes, HeldRouteGroup group) {
        boolean wanted = isWanted.test(group);
        for (HeldNlri nlri : announced) {
            int row = shared.hold(holder, nlri, attributes, group);
            boolean sent = flags.has(row, SENT);
            flags.set(row, HELD, true);
            flags.set(row, WITHDRAWN, false);
            flags.set(row, STALE, false);
            flags.set(row, OUTDATED, sent);
            if (sent || wanted) {
                queue(row);
            }
        }
    }

    void remove(HeldNlri nlri) {
        HeldPath path = shared.path(holder, nlri);
        if (path != null) {
            remove(path);
        }
    }

    /** Takes the speaker's BoRR. */
    void markStale(Family family) {
        paths(HELD, family).forEach(path -> flags.set(path.row, STALE, true));
    }

    /** Takes the speaker's EoRR, which withdraws what it has not written again (RFC 7313 section 4). */
    void dropStale(Family family) {
        paths(STALE, family).forEach(this::remove);
    }

    /** Notes that the filter's answer for a group has changed, and tells whether anything is pending. */
    boolean filterChanged(HeldRouteGroup group) {
        for (HeldPath path : group.paths()) {
            if (path.holders.get(holder)) {
                queue(path.row);
            }
        }
        return !pending.isEmpty();
    }

    /** Queues a marker behind all that is pending now. */
    void thenSend(PendingOutput marker) {
        pending.add(marker);
    }

    /** Adds as much of what is pending as one flush takes. Returns true if more is left. */
    boolean send(UpdateBatch out) {
        int full = out.size() + OCTETS_PER_FLUSH;
        for (int left = ROUTES_PER_FLUSH; left > 0 && !pending.isEmpty() && out.size() < full; left--) {
            PendingOutput next = pending.remove();
            if (next instanceof PendingRow route) {
                send(route.row(), out);
            } else if (next instanceof PendingBorr borr) {
                beginRefresh(borr.family(), out);
            } else if (next instanceof PendingEorr eorr) {
                endRefresh(eorr.family());
            } else {
                out.message(((PendingMessage) next).octets());
            }
        }
        return !pending.isEmpty();
    }

    void close() {
        flags.rowsWith(HELD).forEach(row -> release(path(row)));
        pending.clear();
        shared.removeHolder(holder);
    }

    private void send(int row, UpdateBatch out) {
        flags.set(row, QUEUED, false);
        if (!flags.has(row, HELD)) {
            return;
        }
        HeldPath path = path(row);
        boolean sent = flags.has(row, SENT);
        boolean stays = !flags.has(row, WITHDRAWN)
                && isWanted.test(path.group)
                && ((sent && !flags.has(row, OUTDATED))
                        || out.announce(path.nlri.family, path.attributes, path.nlri.octets));
        if (sent && !stays) {
            out.withdraw(path.nlri.family, path.nlri.withdrawal());
        }
        flags.set(row, SENT, stays);
        flags.set(row, OUTDATED, false);
        if (flags.has(row, WITHDRAWN)) {
            release(path);
        }
    }

    private void beginRefresh(Family family, UpdateBatch out) {
        out.message(UpdateBatch.refreshMarker(family, Subtype.BEGIN));
        paths(SENT, family).forEach(path -> flags.set(path.row, OUTDATED, true));
    }

    /**
     * A route of the refresh may have left before the BoRR: it was pending already, or the BoRR waited behind an
     * End-of-RIB. The neighbor would drop it at the EoRR, so it is sent again first.
     */
    private void endRefresh(Family family) {
        pending.addFirst(new PendingMessage(UpdateBatch.refreshMarker(family, Subtype.END)));
        paths(OUTDATED, family).forEach(path -> pending.addFirst(new PendingRow(path.row)));
    }

    private void remove(HeldPath path) {
        if (flags.has(path.row, SENT)) {
            flags.set(path.row, WITHDRAWN, true);
            queue(path.row);
        } else {
            release(path);
        }
    }

    private void release(HeldPath path) {
        flags.forgetPath(path.row);
        shared.release(holder, path);
    }

    private void queue(int row) {
        if (!flags.has(row, QUEUED)) {
            flags.set(row, QUEUED, true);
            pending.add(new PendingRow(row));
        }
    }

    private List<HeldPath> paths(RowFlag flag, Family family) {
        return flags.rowsWith(flag)
                .mapToObj(this::path)
                .filter(path -> path.nlri.family.equals(family))
                .toList();
    }

    private HeldPath path(int row) {
        return Objects.requireNonNull(shared.path(holder, row));
    }
}
