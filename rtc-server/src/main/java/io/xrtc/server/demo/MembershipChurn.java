package io.xrtc.server.demo;

import io.xrtc.core.Membership;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The changes that {@code --serve} keeps making: the first PE opens sites in more VPNs, and the next two join and leave those. */
final class MembershipChurn {
    private static final int FIRST_VPN = 100;
    private static final int VPNS_OF_EACH_FORM = 16;

    /** With more than this a PE is likely to leave one, and with fewer to join one. */
    private static final int USUAL_VPNS = 4;

    private static final int MAX_STEPS = 4;

    private record ChurningPe(DemoPe pe, List<Membership> joined, List<Membership> others) {}

    private final Random random = new Random();
    private final DemoNetwork network;
    private final List<ChurningPe> churningPes;

    MembershipChurn(DemoNetwork network) {
        this.network = network;
        List<DemoPe> pes = network.pes();
        this.churningPes = List.of(
                churning(pes.get(1), "target:65000:", FIRST_VPN),
                churning(pes.get(2), "xtarget:as:65000:", FIRST_VPN + VPNS_OF_EACH_FORM));
    }

    private ChurningPe churning(DemoPe pe, String kind, int firstVpn) {
        var churning = new ChurningPe(pe, new ArrayList<>(), new ArrayList<>());
        for (int vpn = firstVpn; vpn < firstVpn + VPNS_OF_EACH_FORM; vpn++) {
            network.pes().get(0).announce(Demo.site(1, vpn, kind + vpn));
            churning.others.add(Demo.membership(kind + vpn));
        }
        return churning;
    }

    /** Makes a few changes, or none. */
    void changeMemberships() {
        for (int steps = random.nextInt(MAX_STEPS + 1); steps > 0; steps--) {
            ChurningPe churning = churningPes.get(random.nextInt(churningPes.size()));
            if (random.nextInt(2 * USUAL_VPNS) < churning.joined.size()) {
                churning.pe.leave(moveOne(churning.joined, churning.others));
            } else {
                churning.pe.join(moveOne(churning.others, churning.joined));
            }
        }
        network.takeUpdateLog();
    }

    private Membership moveOne(List<Membership> from, List<Membership> to) {
        Membership chosen = from.remove(random.nextInt(from.size()));
        to.add(chosen);
        return chosen;
    }
}
