package io.xrtc.server.launch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server that the launcher runs, watched through its log. */
public record LaunchedServer(Process process, Path logFile) implements AutoCloseable {
    public String log() throws IOException {
        return Files.readString(logFile);
    }

    /** Waits for the log to match, and returns the first group. Fails at once if the process ends without that. */
    public String awaitLog(String regex) throws IOException {
        Pattern pattern = Pattern.compile(regex);
        await(regex)
                .atMost(Duration.ofSeconds(60))
                .pollDelay(Duration.ZERO)
                .until(() -> !process.isAlive() || pattern.matcher(log()).find());
        Matcher match = pattern.matcher(log());
        assertThat(match.find()).as("%s in the log:%n%s", regex, log()).isTrue();
        return match.group(1);
    }

    /** Waits until it listens for BGP. */
    public InetSocketAddress bgpAddress() throws IOException {
        return new InetSocketAddress("127.0.0.1", Integer.parseInt(awaitLog("BGP on 127.0.0.1:(\\d+)")));
    }

    /** Waits until its API listens, and returns the option that points a command at it. */
    public String apiOption() throws IOException {
        return "--api=" + awaitLog("API on (127[0-9.:]+\\d)");
    }

    /** Sends SIGHUP, on which it reloads its config. */
    public void hangUp() throws IOException, InterruptedException {
        Process kill = new ProcessBuilder("sh", "-c", "kill -HUP " + process.pid()).start();
        assertThat(kill.waitFor()).isZero();
    }

    /** Sends SIGKILL, and waits for its end. */
    @Override
    public void close() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }
}
