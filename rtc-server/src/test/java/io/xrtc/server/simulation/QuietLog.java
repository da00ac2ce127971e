package io.xrtc.server.simulation;

import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.event.Level;

/** Keeps thousands of simulated flaps out of the build's output. */
final class QuietLog implements BeforeAllCallback, AfterAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) {
        LogProvider.configure(LogFormat.TEXT, Level.ERROR);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        LogProvider.configure(LogFormat.TEXT, Level.INFO);
    }
}
