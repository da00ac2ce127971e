package io.xrtc.bench.soak;

import io.xrtc.bench.load.PeSession;
import java.util.ArrayList;
import java.util.List;

/**
 * What one PE of the soak speaks, and how the reflector is configured for it.
 *
 * @param number gives its address and router ID; of two equal paths, that from the lower number wins
 * @param pathsSent how many paths it may announce to a destination; more than one takes ADD-PATH
 */
record PeProfile(int number, Form form, Selection selection, Restart restart, int pathsSent) {
    /** More than any step takes, so that no timer ends what the model keeps. */
    static final int KEEP_SECONDS = 600;

    /** How it asks for routes. */
    enum Form {
        UNFILTERED,
        RTC,
        EXTRA_RTC
    }

    /** Which paths of a destination it is sent. */
    enum Selection {
        BEST(1, ""),
        BEST_PER_FILTER(1, "best-per-filter = true"),
        BEST_TWO(2, "add-path-send = 2"),
        ALL(Integer.MAX_VALUE, "add-path-send = \"all\"");

        final int limit;
        final String setting;

        Selection(int limit, String setting) {
            this.limit = limit;
            this.setting = setting;
        }
    }

    /** What it asks the reflector to keep when its session is lost. Each keeps the routes of a restarting reflector. */
    enum Restart {
        NOTHING(0),
        GRACEFUL(KEEP_SECONDS),
        LONG_LIVED(1);

        final int seconds;

        Restart(int seconds) {
            this.seconds = seconds;
        }
    }

    static final List<PeProfile> SOURCES = List.of(
            new PeProfile(0, Form.RTC, Selection.BEST, Restart.NOTHING, 1),
            new PeProfile(1, Form.RTC, Selection.BEST, Restart.GRACEFUL, 2),
            new PeProfile(2, Form.EXTRA_RTC, Selection.BEST, Restart.LONG_LIVED, 2));

    /** It announces the beacon VPN, and gets the best path of every other route. */
    static final PeProfile BEACON_SOURCE = new PeProfile(3, Form.UNFILTERED, Selection.BEST, Restart.NOTHING, 1);

    /** It gets every path, so once its routes are right the reflector's are. */
    static final PeProfile OBSERVER = new PeProfile(4, Form.UNFILTERED, Selection.ALL, Restart.LONG_LIVED, 0);

    /** Two of each combination. */
    static final List<PeProfile> CLIENTS = clients();

    private static List<PeProfile> clients() {
        List<PeProfile> clients = new ArrayList<>();
        for (Form form : List.of(Form.RTC, Form.EXTRA_RTC, Form.RTC, Form.EXTRA_RTC)) {
            for (Selection selection : Selection.values()) {
                for (Restart restart : Restart.values()) {
                    clients.add(new PeProfile(OBSERVER.number + 1 + clients.size(), form, selection, restart, 0));
                }
            }
        }
        return List.copyOf(clients);
    }

    static List<PeProfile> all() {
        List<PeProfile> all = new ArrayList<>(SOURCES);
        all.addAll(List.of(BEACON_SOURCE, OBSERVER));
        all.addAll(CLIENTS);
        return all;
    }

    boolean sendsPathIds() {
        return pathsSent > 1;
    }

    boolean receivesPathIds() {
        return selection.limit > 1;
    }

    /** Each PE has a table of its own, since a range would have the reflector wait out its whole restart time. */
    String neighborTable() {
        return """
                [[neighbor]]
                address = "%s"
                group = "pe"
                add-path-receive = %b
                %s
                """.formatted(PeSession.address(number), sendsPathIds(), selection.setting);
    }
}
