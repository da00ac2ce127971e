package io.xrtc.server.cli;

import io.xrtc.server.api.ApiClient;
import io.xrtc.server.cli.print.PeerReport;
import io.xrtc.server.query.AdvertisedView;
import io.xrtc.server.query.PeerDetail;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "advertised",
        description = "List the memberships that we advertise to a peer, and who or which setting causes each.",
        footer = {
            "",
            "They say which routes we ask of it. \"rtc show routes PEER\" lists the routes that we send it.",
            "",
            "Examples:",
            "  rtc show advertised 192.0.2.1"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ShowAdvertisedCommand implements Callable<Integer> {
    @Parameters(paramLabel = "PEER", description = "An address.")
    private String peer;

    @Mixin
    private ApiOptions options;

    @Override
    public Integer call() throws IOException {
        ApiClient api = options.client();
        String path = ApiClient.pathOf(peer);
        List<AdvertisedView> memberships =
                api.list(path + "/advertised", Map.of(), AdvertisedView.class).items();
        String ifEmpty = memberships.isEmpty()
                ? PeerReport.whyNothingIsAdvertised(
                        api.get(path + "/detail", Map.of(), PeerDetail.class).peer())
                : "";
        options.print(memberships, ifEmpty, PeerReport::advertised);
        return ExitCode.OK;
    }
}
