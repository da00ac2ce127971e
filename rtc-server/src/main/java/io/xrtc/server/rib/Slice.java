package io.xrtc.server.rib;

import java.util.Arrays;

/** The routes that one neighbor is told in one turn. Its size bounds the turn, and what waits in the socket. */
final class Slice {
    private static final int OCTETS = 64 * 1024;

    /** An UPDATE's header and what we add to a path's attributes, roughly. */
    private static final int OVERHEAD = 48;

    private static final int ROUTES = 4096;

    /** A slice takes whole words, so it may run over by one. */
    static final int CAPACITY = ROUTES + 64;

    /** The attribute set above the row, so that sorting brings a set's routes together. */
    private final long[] announced = new long[CAPACITY];

    private final int[] withdrawn = new int[CAPACITY];
    private final RouteTable table;
    private int announcements;
    private int withdrawals;
    private int lastSet;
    private boolean sorted;
    private int octets;

    Slice(RouteTable table) {
        this.table = table;
    }

    void clear() {
        announcements = 0;
        withdrawals = 0;
        lastSet = Rows.NO_SET;
        sorted = true;
        octets = 0;
    }

    boolean isFull() {
        return announcements + withdrawals >= ROUTES || octets >= OCTETS;
    }

    void announce(int set, int row) {
        if (set != lastSet) {
            sorted &= set > lastSet;
            lastSet = set;
            octets += OVERHEAD + table.set(set).attributes.length();
        }
        announced[announcements++] = ((long) set << 32) | row;
    }

    void withdraw(int row) {
        withdrawn[withdrawals++] = row;
    }

    /** Returns the announcements, those of one attribute set side by side. */
    long[] announced() {
        if (!sorted) {
            Arrays.sort(announced, 0, announcements);
            sorted = true;
        }
        return announced;
    }

    int announcements() {
        return announcements;
    }

    int withdrawn(int index) {
        return withdrawn[index];
    }

    int withdrawals() {
        return withdrawals;
    }

    static int setOf(long announcement) {
        return (int) (announcement >>> 32);
    }

    static int rowOf(long announcement) {
        return (int) announcement;
    }
}
