package io.xrtc.server.cli;

import io.xrtc.server.demo.Demo;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Run a reflector and four PEs on loopback, and show what each one gets.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws IOException, InterruptedException {
        LogProvider.configure(LogFormat.TEXT, Level.ERROR);
        Demo.run(spec.commandLine().getOut());
        return ExitCode.OK;
    }
}
