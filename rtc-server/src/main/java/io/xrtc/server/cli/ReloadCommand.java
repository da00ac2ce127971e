package io.xrtc.server.cli;

import io.xrtc.server.cli.print.TextFormat;
import io.xrtc.server.control.ReloadPlan;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
        ReloadPlan plan = options.client().post("/v1/reload", Map.of(), "", ReloadPlan.class);
        options.print(plan, ReloadCommand::print);
        options.warn(plan.warnings());
        return ExitCode.OK;
    }

    private static void print(PrintWriter out, ReloadPlan plan) {
        out.println("The config is loaded.");
        printPlan(out, plan);
    }

    static void printPlan(PrintWriter out, ReloadPlan plan) {
        Map<String, List<String>> lines = new LinkedHashMap<>();
        lines.put("neighbors added", plan.added());
        lines.put("neighbors removed", plan.removed());
        lines.put("neighbors changed", plan.changed());
        lines.put("sessions reset", plan.reset());
        lines.put("sessions updated", plan.updated());
        lines.values().removeIf(List::isEmpty);
        lines.forEach((label, names) -> out.printf("  %-19s%s%n", label, TextFormat.list(names)));
        if (lines.isEmpty()) {
            out.println("  no neighbor changes");
        }
    }
}
