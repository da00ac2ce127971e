package io.xrtc.examples.embedding;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.netty.util.Version;
import io.xrtc.bgp.netty.NettyRtc;
import io.xrtc.core.RtcEngine;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The other tests run where the build says that they do. */
class PlatformTest {
    @Test
    void theLibrariesAreModulesOnTheModulePathAlone() {
        for (Class<?> type : List.of(RtcEngine.class, NettyRtc.class, RtcReflector.class)) {
            assertEquals(Boolean.getBoolean("on.module.path"), type.getModule().isNamed(), type.getName());
        }
    }

    @Test
    void nettyIsTheChosenOne() {
        for (String artifact : List.of("netty-buffer", "netty-transport")) {
            assertEquals(
                    System.getProperty("chosen.netty"),
                    Version.identify().get(artifact).artifactVersion());
        }
    }
}
