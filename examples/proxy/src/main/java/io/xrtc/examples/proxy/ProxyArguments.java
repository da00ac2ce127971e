package io.xrtc.examples.proxy;

import io.xrtc.core.path.Speaker;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The command line. */
record ProxyArguments(Speaker speaker, InetSocketAddress listen, InetSocketAddress daemon, List<PeRange> ranges) {
    static final String USAGE = """
            usage: java -jar rtc-proxy.jar AS ROUTER-ID LISTEN DAEMON RANGE...

              AS, ROUTER-ID   the daemon's own
              LISTEN          where the PEs connect, such as 192.0.2.254:179
              DAEMON          where the daemon listens, such as 127.0.0.1:1179
              RANGE           PEs, and their addresses toward the daemon: with 198.51.100.0/24=127.1.0.0,
                              198.51.100.7 connects from 127.1.0.7. Append ",targets" for GoBGP.""";

    private static final Pattern ENDPOINT = Pattern.compile("(.+):(\\d{1,5})");

    /** Throws an {@link IllegalArgumentException} that names the wrong word. */
    static ProxyArguments parse(String... words) {
        if (words.length < 5) {
            throw new IllegalArgumentException("it takes five arguments or more");
        }
        List<PeRange> ranges = new ArrayList<>();
        for (String word : List.of(words).subList(4, words.length)) {
            PeRange range = PeRange.parse(word);
            if (ranges.stream().anyMatch(range::sharesSourcesWith)) {
                throw new IllegalArgumentException(word + ": an earlier range has some of these source addresses");
            }
            ranges.add(range);
        }
        return new ProxyArguments(speaker(words[0], words[1]), endpoint(words[2]), endpoint(words[3]), ranges);
    }

    /** Returns the first range that has the PE. */
    Optional<PeRange> rangeOf(InetAddress pe) {
        return ranges.stream().filter(range -> range.contains(pe)).findFirst();
    }

    private static Speaker speaker(String asn, String routerId) {
        byte[] octets = PeRange.address(routerId).getAddress();
        if (!asn.matches("\\d{1,10}") || octets.length != 4) {
            throw new IllegalArgumentException(asn + " " + routerId + " is no AS number and IPv4 router ID");
        }
        return Speaker.of(Long.parseLong(asn), ByteBuffer.wrap(octets).getInt());
    }

    private static InetSocketAddress endpoint(String text) {
        Matcher parts = ENDPOINT.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(text + " is no address and port, such as 127.0.0.1:1179");
        }
        return new InetSocketAddress(PeRange.address(parts.group(1)), Integer.parseInt(parts.group(2)));
    }
}
