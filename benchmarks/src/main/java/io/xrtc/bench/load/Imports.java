package io.xrtc.bench.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The VPNs that one PE imports, and a spare one that it may join later. */
public final class Imports {
    private final int[] vpns;
    private final int spare;

    public Imports(int spare, int... vpns) {
        this.vpns = vpns;
        this.spare = spare;
    }

    /**
     * Draws each PE's imports evenly from the first {@code vpns} VPNs, the same for every daemon and run. Spares are
     * odd, which leaves the even VPNs for flaps that disturb no join.
     */
    public static List<Imports> draw(int pes, int each, int vpns) {
        var random = new Random(4684);
        List<Imports> all = new ArrayList<>();
        for (int pe = 0; pe < pes; pe++) {
            int spare = 2 * random.nextInt(vpns / 2) + 1;
            IntStream others = random.ints(0, vpns).filter(vpn -> vpn != spare);
            all.add(new Imports(spare, others.distinct().limit(each).toArray()));
        }
        return all;
    }

    /** Draws each PE's targets evenly from those that the table's VPNs share. It imports every VPN that has one. */
    public static List<Imports> drawTargets(int pes, int each, VpnTable table) {
        var random = new Random(4684);
        List<Imports> all = new ArrayList<>();
        for (int pe = 0; pe < pes; pe++) {
            var chosen = new BitSet();
            random.ints(0, table.targets()).distinct().limit(each).forEach(chosen::set);
            IntStream imported = IntStream.range(0, table.vpns()).filter(vpn -> chosen.get(table.targetNumber(vpn)));
            all.add(new Imports(table.vpns(), imported.toArray()));
        }
        return all;
    }

    /** The local parts of the targets to ask for. */
    public IntStream targets(VpnTable table) {
        return vpns().map(table::targetNumber).distinct();
    }

    public IntStream vpns() {
        return Arrays.stream(vpns);
    }

    public int spare() {
        return spare;
    }
}
