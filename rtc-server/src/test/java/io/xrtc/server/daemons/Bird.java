package io.xrtc.server.daemons;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;

/** A BIRD 2 whose session with us is the protocol "reflector". */
final class Bird {
    private final InteropLab lab;
    private final Process process;

    Bird(InteropLab lab, String config) throws IOException {
        this.lab = lab;
        this.process = lab.start(
                "bird", InteropLab.program("bird"), "-f", "-c", lab.config("bird.conf", config), "-s", "bird.ctl");
    }

    void kill() throws InterruptedException {
        InteropLab.kill(process);
    }

    String ask(String command) throws Exception {
        return lab.run(InteropLab.program("birdc"), "-s", "bird.ctl", command);
    }

    /** Returns all that it shows of the VPNv4 routes from us. */
    String details() throws Exception {
        return show("route table vpns4 protocol reflector all");
    }

    String show(String what) throws Exception {
        return ask("show " + what);
    }

    /** Returns the VPNv4 and VPNv6 routes that it has from us. */
    List<String> routes() throws Exception {
        String shown = show("route table all protocol reflector");
        return Pattern.compile("(?m)^(\\d+:\\d+) (\\S+/\\d+) ")
                .matcher(shown)
                .results()
                .map(route -> route.group(1) + ":" + route.group(2))
                .toList();
    }
}
