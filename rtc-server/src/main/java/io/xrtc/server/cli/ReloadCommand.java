package io.xrtc.server.cli;

import io.xrtc.server.cli.print.Effects;
import io.xrtc.server.control.ReloadPlan;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
        name = "reload",
        description = "Have the server read its config again, as SIGHUP does. It takes all of it, or nothing.",
        footer = {"", "Example:", "  rtc preview && rtc reload --token-file /etc/xrtc/token"})
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReloadCommand implements Callable<Integer> {
    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        ReloadPlan plan = options.client().reload();
        options.print(plan, Effects::reloaded);
        options.warn(plan.warnings());
        return ExitCode.OK;
    }
}
