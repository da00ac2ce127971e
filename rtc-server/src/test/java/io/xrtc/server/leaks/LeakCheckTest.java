package io.xrtc.server.leaks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.RegisterExtension;

class LeakCheckTest {
    private boolean detecting;

    @RegisterExtension
    final BeforeEachCallback settings = context -> detecting = context.getConfigurationParameter(
                    "junit.jupiter.extensions.autodetection.enabled", Boolean::valueOf)
            .orElse(false);

    @Test
    void everyBufferOfEveryTestClassIsWatched() {
        assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
        assertThat(detecting).isTrue();
        assertThat(ServiceLoader.load(Extension.class)).hasAtLeastOneElementOfType(LeakCheck.class);
    }

    @Test
    void oneLostBufferIsAFailureThatSaysWhereItWasMade() {
        ByteBufAllocator.DEFAULT.ioBuffer();

        assertThatThrownBy(() -> new LeakCheck().afterAll(null))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("oneLostBufferIsAFailure");
    }
}
