package io.xrtc.server.config;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.regex.Pattern;

/** Addresses as text. No name is ever looked up, and bad text is an {@link IllegalArgumentException}. */
public final class Addresses {
    /** IPv4 before IPv6, and each by number. */
    public static final Comparator<InetAddress> ORDER = Comparator.comparing(
            InetAddress::getAddress,
            Comparator.<byte[]>comparingInt(octets -> octets.length).thenComparing(Arrays::compareUnsigned));

    private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[.+]|[^:]+):(\\d{1,5})");
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
    private static final Pattern DOTTED = Pattern.compile(String.join("\\.", OCTET, OCTET, OCTET, OCTET));

    private Addresses() {}

    /** Reads an IPv4 or IPv6 address. */
    public static InetAddress parse(String text) {
        String literal = text.strip();
        if (literal.contains("%")) {
            throw new IllegalArgumentException("\"" + text + "\" has a zone; use an address that needs none");
        }
        // NetUtil lists the host's interfaces as it loads, which a short command would feel.
        var dotted = DOTTED.matcher(literal);
        if (dotted.matches()) {
            byte[] octets = new byte[Integer.BYTES];
            for (int i = 0; i < octets.length; i++) {
                octets[i] = (byte) Integer.parseInt(dotted.group(i + 1));
            }
            return of(octets);
        }
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(literal);
        if (address == null) {
            throw noAddress(text);
        }
        return of(address.getAddress());
    }

    /** As {@link #parse}, but text with colons is IPv6, even where it maps or embeds an IPv4 address (RFC 4291 2.2). */
    static InetAddress parseAsWritten(String text) {
        int tail = text.lastIndexOf(':') + 1;
        if (tail == 0) {
            return parse(text);
        }
        String groups = text;
        if (DOTTED.matcher(text.substring(tail)).matches()) {
            ByteBuffer ipv4 = ByteBuffer.wrap(parse(text.substring(tail)).getAddress());
            groups = text.substring(0, tail) + "%x:%x".formatted(ipv4.getShort(), ipv4.getShort());
        }
        Inet6Address address = NetUtil.getByName(groups, false);
        if (address == null) {
            throw noAddress(text);
        }
        return address;
    }

    /** Reads {@code 127.0.0.1:179}, {@code [::1]:179} or {@code localhost:179}. */
    public static InetSocketAddress parseWithPort(String text) {
        var parts = HOST_AND_PORT.matcher(text.strip());
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
            throw new IllegalArgumentException("\"" + text
                    + "\" is not an address and a port up to 65535; write it as 127.0.0.1:1790 or [::1]:1790");
        }
        String host = parts.group(1).equalsIgnoreCase("localhost") ? "127.0.0.1" : parts.group(1);
        return new InetSocketAddress(parse(host), Integer.parseInt(parts.group(2)));
    }

    private static IllegalArgumentException noAddress(String text) {
        return new IllegalArgumentException(
                "\"" + text + "\" is no IP address; write one such as 192.0.2.1 or 2001:db8::1");
    }

    /** Returns the address that has these 4 or 16 octets. */
    public static InetAddress of(byte[] octets) {
        try {
            return InetAddress.getByAddress(octets);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("an IP address has 4 or 16 octets, not " + octets.length, e);
        }
    }

    /** Prints an address in its shortest form (RFC 5952). */
    public static String text(InetAddress address) {
        return address instanceof Inet6Address ? NetUtil.toAddressString(address) : address.getHostAddress();
    }

    /** Prints the form that {@link #parseWithPort} reads. */
    public static String text(InetSocketAddress socket) {
        String host = text(socket.getAddress());
        return (socket.getAddress() instanceof Inet6Address ? "[" + host + "]" : host) + ":" + socket.getPort();
    }

    /** Prints a router or cluster ID. */
    public static String dotted(int id) {
        return text(of(ByteBuffer.allocate(Integer.BYTES).putInt(id).array()));
    }
}
