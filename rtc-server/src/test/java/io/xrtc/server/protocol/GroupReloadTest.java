package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.AfiSafi.VPNV4;
import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.B;
import static io.xrtc.bgp.testpeer.Attributes.extended;
import static io.xrtc.bgp.testpeer.Nlri.vpnv4;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.server.control.ReloadPlan;
import io.xrtc.server.control.Reloader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupReloadTest {
    @AutoClose
    private final SocketLab lab = new SocketLab();

    @Test
    void aChangedGroupChangesTheNeighborsThatTakeTheValue(@TempDir Path directory) throws IOException {
        LabPeer source = lab.client().speaks(VPNV4);
        LabPeer member = lab.client("group = 'pe'").speaks(VPNV4);
        LabPeer overriding = lab.client("group = 'pe'", "static-membership = 'target:65000:1'")
                .speaks(VPNV4);
        lab.start("[[group]]", "name = 'pe'", "static-membership = 'target:65000:1' # shared");
        source.announce(vpnv4(1), extended(A));
        source.announce(vpnv4(2), extended(B));
        Reloader reloader = new Operator(lab).edit(directory);
        Files.writeString(directory.resolve("lab.toml"), lab.toml().replace(":1' # shared", ":2'\n\n"));

        ReloadPlan plan = reloader.reload();
        lab.stir();

        assertThat(plan.changed()).containsExactly(member.address);
        assertThat(member.routes()).containsExactly(vpnv4(2));
        assertThat(overriding.routes()).containsExactly(vpnv4(1));
    }
}
