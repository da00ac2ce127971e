package io.xrtc.examples.opendaylight;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;

/** Runs the reflector until it is interrupted. */
public final class Main {
    private static final String USAGE = "arguments: AS ROUTER-ID ADDRESS:PORT CLIENT[=MEMBERSHIP,...]...";

    private Main() {}

    /** Takes, for example, {@code 65000 192.0.2.254 127.0.0.1:1790 127.0.1.1 127.0.1.2=target:65000:*}. */
    public static void main(String[] arguments) throws InterruptedException {
        try {
            run(List.of(arguments));
        } catch (IllegalArgumentException wrong) {
            System.err.println(wrong.getMessage() + "\n" + USAGE);
            System.exit(2);
        } catch (IOException failed) {
            System.err.println(failed.getMessage());
            System.exit(1);
        }
    }

    private static void run(List<String> arguments) throws IOException, InterruptedException {
        if (arguments.size() < 4) {
            throw new IllegalArgumentException("too few arguments");
        }
        long localAs = Long.parseLong(arguments.get(0));
        HostAndPort listen = HostAndPort.fromString(arguments.get(2)).withDefaultPort(179);
        var address = new InetSocketAddress(InetAddresses.forString(listen.getHost()), listen.getPort());
        List<Client> clients = arguments.stream()
                .skip(3)
                .map(text -> Client.parse(text, localAs))
                .toList();

        try (var reflector = new Reflector(localAs, arguments.get(1), clients)) {
            System.out.println(
                    "OpenDaylight listens on port " + reflector.listen(address).getPort());
            Thread.currentThread().join();
        }
    }
}
