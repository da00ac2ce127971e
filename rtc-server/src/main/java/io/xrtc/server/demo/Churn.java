package io.xrtc.server.demo;

import io.xrtc.core.Membership;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** What happens after the story: the first PE opens sites in more VPNs, and the next two join and leave those. */
final class Churn {
    private static final int FIRST_VPN = 100;
    private static final int VPNS_OF_EACH_FORM = 16;

    /** With more than this a PE is likely to leave one, and with fewer to join one. */
    private static final int USUAL_VPNS = 4;

    private static final int MAX_STEPS = 4;

    private record Guest(Pe pe, List<Membership> joined, List<Membership> others) {}

    private final Random random = new Random();
    private final Network network;
    private final List<Guest> guests;

    Churn(Network network) {
        this.network = network;
        List<Pe> pes = network.pes();
        this.guests = List.of(
                guest(pes.get(1), "target:65000:", FIRST_VPN),
                guest(pes.get(2), "xtarget:as:65000:", FIRST_VPN + VPNS_OF_EACH_FORM));
    }

    private Guest guest(Pe pe, String kind, int firstVpn) {
        var guest = new Guest(pe, new ArrayList<>(), new ArrayList<>());
        for (int vpn = firstVpn; vpn < firstVpn + VPNS_OF_EACH_FORM; vpn++) {
            network.pes().get(0).announce(Demo.site(1, vpn, kind + vpn));
            guest.others.add(Demo.membership(kind + vpn));
        }
        return guest;
    }

    /** Makes a few changes, or none. */
    void stir() {
        for (int steps = random.nextInt(MAX_STEPS + 1); steps > 0; steps--) {
            Guest guest = guests.get(random.nextInt(guests.size()));
            if (random.nextInt(2 * USUAL_VPNS) < guest.joined.size()) {
                guest.pe.leave(moveOne(guest.joined, guest.others));
            } else {
                guest.pe.join(moveOne(guest.others, guest.joined));
            }
        }
        network.takeTraffic();
    }

    private Membership moveOne(List<Membership> from, List<Membership> to) {
        Membership chosen = from.remove(random.nextInt(from.size()));
        to.add(chosen);
        return chosen;
    }
}
