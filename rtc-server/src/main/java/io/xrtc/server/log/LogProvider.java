package io.xrtc.server.log;

import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** Where SLF4J finds our loggers. */
public final class LogProvider implements SLF4JServiceProvider {
    private static volatile LogFormat format = LogFormat.TEXT;
    private static volatile Level threshold = Level.INFO;

    private final IMarkerFactory markers = new BasicMarkerFactory();
    private final MDCAdapter context = new NOPMDCAdapter();

    /** Sets, for the whole process, the log format and the lowest level that is logged. */
    public static void configure(LogFormat lineFormat, Level least) {
        format = lineFormat;
        threshold = least;
    }

    static LogFormat format() {
        return format;
    }

    static Level threshold() {
        return threshold;
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return LineLogger::new;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return markers;
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return context;
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    @Override
    public void initialize() {}
}
