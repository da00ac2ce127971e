package io.xrtc.bench.load;

import static io.xrtc.bench.load.VpnTable.ROUTES_PER_VPN;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Where a provider's VPNs attach: each has 10 sites of 10 routes on different PEs, and each PE as many VRFs. */
public final class Sites {
    public static final int PER_VPN = 10;

    static final int ROUTES_PER_SITE = ROUTES_PER_VPN / PER_VPN;

    /** The routes of one VPN that one PE announces: those from one index up to another. */
    public record Site(int vpn, int from, int to) {}

    private final List<List<Site>> byPe = new ArrayList<>();
    private final int[] peOfSite;

    /** Draws the sites, the same for every daemon and run. Each shuffle of the PEs gives every one of them a VRF. */
    public Sites(int pes, int vrfsPerPe) {
        if (pes % PER_VPN != 0) {
            throw new IllegalArgumentException("the number of PEs is a multiple of " + PER_VPN);
        }
        var random = new Random(4364);
        List<Integer> order = new ArrayList<>(IntStream.range(0, pes).boxed().toList());
        order.forEach(pe -> byPe.add(new ArrayList<>()));
        peOfSite = new int[pes * vrfsPerPe];
        for (int site = 0; site < peOfSite.length; site++) {
            if (site % pes == 0) {
                Collections.shuffle(order, random);
            }
            peOfSite[site] = order.get(site % pes);
            int from = site % PER_VPN * ROUTES_PER_SITE;
            byPe.get(peOfSite[site]).add(new Site(site / PER_VPN, from, from + ROUTES_PER_SITE));
        }
    }

    public int pes() {
        return byPe.size();
    }

    public List<Site> of(int pe) {
        return byPe.get(pe);
    }

    /** The PEs of a VPN. */
    public IntStream pesOf(int vpn) {
        return IntStream.range(vpn * PER_VPN, (vpn + 1) * PER_VPN).map(site -> peOfSite[site]);
    }

    /** Each PE imports the VPNs that it has a site of. */
    public List<Imports> imports() {
        int beyondTheTable = routes() / ROUTES_PER_VPN;
        return byPe.stream()
                .map(sites -> sites.stream().mapToInt(Site::vpn).toArray())
                .map(vpns -> new Imports(beyondTheTable, vpns))
                .toList();
    }

    int routes() {
        return peOfSite.length * ROUTES_PER_SITE;
    }

    /** The PEs count up from 10.0.0.1. */
    int nextHop(int vpn, int index) {
        return (10 << 24) + 1 + peOfSite[vpn * PER_VPN + index / ROUTES_PER_SITE];
    }
}
