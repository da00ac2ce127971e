package io.xrtc.server.daemons;

import static io.xrtc.server.daemons.InteropLab.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;

/** A network and mounts of a test's own, in which it is root. */
final class Namespace {
    private final Process holder;

    /** Skips the test if this user may not make one. */
    Namespace(InteropLab lab) throws IOException {
        String script = InteropLab.program("ip") + " link set lo up && echo ready && exec sleep 120";
        holder = lab.start("namespace", InteropLab.program("unshare"), "-rnm", "sh", "-c", script);
        eventually(() -> assertThat(lab.log("namespace")).isNotEmpty());
        assumeTrue(lab.log("namespace").contains("ready"), "this user may not make namespaces");
    }

    /** Returns the command that runs a shell script in it. */
    String[] inside(String script) {
        String pid = Long.toString(holder.pid());
        return new String[] {
            InteropLab.program("nsenter"), "-t", pid, "-U", "-n", "-m", "--preserve-credentials", "sh", "-c", script
        };
    }
}
