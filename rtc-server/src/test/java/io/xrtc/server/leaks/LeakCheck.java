package io.xrtc.server.leaks;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBufAllocator;
import io.netty.util.ResourceLeakDetector;
import io.netty.util.ResourceLeakDetectorFactory;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Fails a test class that has lost a buffer, of which Netty would only log. JUnit finds it for every class. */
public final class LeakCheck implements AfterAllCallback {
    private static final Queue<String> LEAKS = new ConcurrentLinkedQueue<>();

    static {
        ResourceLeakDetectorFactory.setResourceLeakDetectorFactory(new ResourceLeakDetectorFactory() {
            @Override
            @SuppressWarnings("deprecation") // The one abstract method.
            public <T> ResourceLeakDetector<T> newResourceLeakDetector(Class<T> type, int interval, long maxActive) {
                var detector = new ResourceLeakDetector<T>(type, interval);
                detector.setLeakListener((name, records) -> LEAKS.add(name + records));
                return detector;
            }
        });
    }

    @Override
    public void afterAll(ExtensionContext context) throws InterruptedException {
        // The JVM hands over what one collection found before anything of the next.
        collect();
        collect();
        // Netty looks for leaks when it makes a buffer.
        ByteBufAllocator.DEFAULT.buffer().release();
        List<String> found = List.copyOf(LEAKS);
        LEAKS.removeAll(found);
        assertThat(found).as("buffers that were never released").isEmpty();
    }

    private static void collect() throws InterruptedException {
        var cleared = new ReferenceQueue<Object>();
        var garbage = new WeakReference<>(new Object(), cleared);
        System.gc();
        assertThat(cleared.remove(60_000)).isSameAs(garbage);
    }
}
