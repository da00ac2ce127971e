package io.xrtc.server.rib;

import io.xrtc.bgp.RtcModule;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.core.Route;
import io.xrtc.core.path.PathAttributes;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All paths of one family, with the best of each route in the route's own row. */
final class RouteTable {
    private static final int MAC_IP_ROUTE = 2;

    final Family family;
    final int number;
    final NlriLayout layout;
    final Rows rows;
    final Packer packer = new Packer(this);

    private final KeyIndex index;
    private final AttributeSets sets;
    private final Journal journal = new Journal(this);

    /** The NLRI of the best path before the change in hand. */
    private final byte[] oldNlri;

    private int routes;
    private long version;

    RouteTable(Family family, int number, RtcModule<Recipient, RouteGroup> rtc) {
        this.family = family;
        this.number = number;
        this.layout = NlriLayout.of(family);
        this.rows = new Rows(layout.maxLength());
        this.index = new KeyIndex(layout, rows);
        this.sets = new AttributeSets(rtc);
        this.oldNlri = new byte[layout.maxLength()];
    }

    void announce(Source source, PathAttributes attributes, Route route, byte[] nlri, int start, int end) {
        AttributeSet set = sets.intern(source, attributes, route);
        for (int at = start; at < end; at += layout.length(nlri, at)) {
            announce(set, nlri, at);
        }
        releaseIfEmpty(set);
        commit();
    }

    void withdraw(InetAddress neighbor, byte[] nlri, int start, int end) {
        for (int at = start; at < end; at += layout.length(nlri, at)) {
            int route = index.find(nlri, at);
            if (route != Rows.NONE) {
                withdraw(route, neighbor);
            }
        }
        commit();
    }

    /** Removes one path of the set. The caller must {@link #commit}. */
    void withdrawFirst(AttributeSet set) {
        int row = set.firstRow;
        withdraw(rows.isRoute(row) ? row : find(rows.octets(row), rows.offset(row)), set.source.peering.address());
    }

    void commit() {
        journal.flush();
        version++;
    }

    /** Returns the row of a route, or {@link Rows#NONE}. */
    int find(byte[] nlri, int at) {
        return index.find(nlri, at);
    }

    /** Returns the attributes of the path in a row, or null if it has none. */
    @Nullable
    AttributeSet setAt(int row) {
        int id = rows.set(row);
        return id == Rows.NO_SET ? null : sets.get(id);
    }

    AttributeSet set(int id) {
        return sets.get(id);
    }

    /** Notes that a neighbor no longer holds a route, which goes when it has neither a holder nor a path. */
    void release(int route) {
        rows.addHolders(route, -1);
        freeIfUnused(route);
    }

    /** Returns the number of routes that have a path. */
    int routes() {
        return routes;
    }

    /** Returns a number that changes whenever a row does. */
    long version() {
        return version;
    }

    /** Returns the row of the best of those paths of a route that are eligible, or {@link Rows#NONE}. */
    int bestOf(int route, Predicate<AttributeSet> eligible) {
        List<Decision.Candidate> paths = new ArrayList<>();
        for (int row = route; row != Rows.NONE; row = rows.otherPath(row)) {
            AttributeSet set = sets.get(rows.set(row));
            if (eligible.test(set)) {
                paths.add(new Decision.Candidate(row, set));
            }
        }
        boolean macRoute = family.equals(Family.EVPN) && rows.octets(route)[rows.offset(route)] == MAC_IP_ROUTE;
        return paths.isEmpty() ? Rows.NONE : Decision.best(paths, macRoute).row();
    }

    void countRoutes(int change) {
        routes += change;
    }

    private void announce(AttributeSet set, byte[] nlri, int at) {
        int route = index.find(nlri, at);
        if (route == Rows.NONE) {
            route = rows.allocate(true);
            index.addFound(route);
        }
        AttributeSet oldBest = setAt(route);
        if (oldBest == null) {
            addPath(route, set, nlri, at);
            journal.changed(route, null, set, false);
            return;
        }
        rememberNlri(route);
        int row = pathFrom(route, set.source.peering.address());
        AttributeSet replaced = row == Rows.NONE ? null : removePath(row);
        if (row == Rows.NONE) {
            row = rows.allocate(false);
            rows.setOtherPath(row, rows.otherPath(route));
            rows.setOtherPath(route, row);
        }
        addPath(row, set, nlri, at);
        decide(route, oldBest);
        if (replaced != null) {
            releaseIfEmpty(replaced);
        }
    }

    private void withdraw(int route, InetAddress neighbor) {
        AttributeSet oldBest = setAt(route);
        int row = oldBest == null ? Rows.NONE : pathFrom(route, neighbor);
        if (oldBest == null || row == Rows.NONE) {
            return;
        }
        rememberNlri(route);
        int other = rows.otherPath(route);
        if (row == route && other != Rows.NONE) {
            swap(route, other);
            row = other;
        }
        AttributeSet removed = removePath(row);
        if (row != route) {
            unchain(route, row);
        }
        // Even a path that was not best may have kept another out by its MED.
        decide(route, oldBest);
        freeIfUnused(route);
        releaseIfEmpty(removed);
    }

    /** Moves the best path into the route's row, and notes it if that is news. */
    private void decide(int route, AttributeSet oldBest) {
        if (rows.otherPath(route) != Rows.NONE) {
            swap(route, bestOf(route, set -> true));
        }
        AttributeSet best = setAt(route);
        int length = layout.length(oldNlri, 0);
        int at = rows.offset(route);
        boolean sameNlri = Arrays.equals(oldNlri, 0, length, rows.octets(route), at, at + length);
        if (best != oldBest || !sameNlri) {
            journal.changed(route, oldBest, best, sameNlri);
        }
    }

    private int pathFrom(int route, InetAddress neighbor) {
        int row = route;
        while (row != Rows.NONE
                && !sets.get(rows.set(row)).source.peering.address().equals(neighbor)) {
            row = rows.otherPath(row);
        }
        return row;
    }

    private void addPath(int row, AttributeSet set, byte[] nlri, int at) {
        rows.link(row, set, nlri, at, layout.length(nlri, at));
        set.source.paths++;
    }

    private AttributeSet removePath(int row) {
        AttributeSet set = sets.get(rows.set(row));
        rows.unlink(row, set);
        set.source.paths--;
        return set;
    }

    private void swap(int row, int other) {
        if (row != other) {
            byte[] nlri = Arrays.copyOfRange(rows.octets(row), rows.offset(row), rows.offset(row) + oldNlri.length);
            AttributeSet set = removePath(row);
            addPath(row, removePath(other), rows.octets(other), rows.offset(other));
            addPath(other, set, nlri, 0);
        }
    }

    private void unchain(int route, int row) {
        int previous = route;
        while (rows.otherPath(previous) != row) {
            previous = rows.otherPath(previous);
        }
        rows.setOtherPath(previous, rows.otherPath(row));
        rows.free(row);
    }

    private void rememberNlri(int route) {
        System.arraycopy(rows.octets(route), rows.offset(route), oldNlri, 0, oldNlri.length);
    }

    private void freeIfUnused(int route) {
        if (rows.set(route) == Rows.NO_SET && rows.addHolders(route, 0) == 0) {
            index.find(rows.octets(route), rows.offset(route));
            index.removeFound();
            rows.free(route);
        }
    }

    private void releaseIfEmpty(AttributeSet set) {
        if (set.firstRow == Rows.NONE) {
            journal.flush();
            sets.release(set);
        }
    }
}
