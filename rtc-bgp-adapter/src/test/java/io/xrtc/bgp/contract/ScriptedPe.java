package io.xrtc.bgp.contract;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/**
 * A PE in AS 65000 that says what a test tells it to, on a real BGP session. Route {@code n} is 65000:1:10.0.n.0/24. For
 * one thread; a wait that is not met in 20 seconds throws {@link AssertionError}.
 */
public final class ScriptedPe implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int ROUTES_PER_UPDATE = 200;

    final Heard heard = new Heard();
    final List<Form> forms;

    private final Socket socket = new Socket();
    private final byte[] address;

    ScriptedPe(InetSocketAddress host, int number, Form... forms) {
        this.forms = List.of(forms);
        this.address = new byte[] {127, 0, 1, (byte) number};
        try {
            socket.setTcpNoDelay(true);
            socket.bind(new InetSocketAddress(InetAddress.getByAddress(address), 0));
            socket.connect(host);
        } catch (IOException e) {
            throw new UncheckedIOException(this + " cannot connect to " + host, e);
        }
        send(Octets.open(address, Set.of(forms)));
        await("the host's OPEN and KEEPALIVE", () -> heard.keepalive);
        send(Octets.message(Octets.KEEPALIVE, ""));
    }

    /** Announces a membership, such as {@code target:65000:*}. Its origin is 65000 unless it names one. */
    public void ask(String membership) {
        Membership parsed = Membership.parse(membership, 65000);
        ask(parsed.form(), nlri(parsed));
    }

    /** Withdraws a membership. */
    public void stopAsking(String membership) {
        Membership parsed = Membership.parse(membership, 65000);
        send(Octets.withdrawal(Octets.family(parsed.form()), nlri(parsed)));
    }

    /** Announces a route with these communities. */
    public void announce(int route, String... communities) {
        announce(List.of(route), communities);
    }

    /** Withdraws a route. */
    public void withdraw(int route) {
        send(Octets.withdrawal(Family.VPNV4, Octets.route(route)));
    }

    /** Drops the connection. */
    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return "the PE at 127.0.1." + address[3];
    }

    void ask(Form form, String nlri) {
        send(Octets.announcement(Octets.family(form), Octets.HEX.formatHex(address), nlri, Communities.NONE));
    }

    void announce(List<Integer> routes, String... communities) {
        String nextHop = "00".repeat(8) + Octets.HEX.formatHex(address);
        for (int i = 0; i < routes.size(); i += ROUTES_PER_UPDATE) {
            String nlri = routes.subList(i, Math.min(routes.size(), i + ROUTES_PER_UPDATE)).stream()
                    .map(Octets::route)
                    .collect(Collectors.joining());
            send(Octets.announcement(Family.VPNV4, nextHop, nlri, Communities.parse(communities)));
        }
    }

    void send(byte[] message) {
        try {
            socket.getOutputStream().write(message);
        } catch (IOException e) {
            throw new AssertionError("the host has dropped " + this, e);
        }
    }

    /** Reads messages until the condition holds. */
    void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            assertEquals(0, heard.error, () -> "the code of a NOTIFICATION to " + this + ", waiting for " + what);
            try {
                socket.setSoTimeout((int) Math.max(1, (deadline - System.nanoTime()) / 1_000_000));
                read(new DataInputStream(socket.getInputStream()));
            } catch (IOException e) {
                throw new AssertionError(this + " waited in vain for " + what + "; it has routes " + heard.routes, e);
            }
        }
    }

    private void read(DataInputStream in) throws IOException {
        byte[] header = new byte[19];
        in.readFully(header);
        int length = ByteBuffer.wrap(header).getShort(16) & 0xFFFF;
        if (length < header.length || length > 4096) {
            throw new AssertionError("the host sent a message with the header " + Arrays.toString(header));
        }
        byte[] body = new byte[length - header.length];
        in.readFully(body);
        heard.take(header[18], ByteBuffer.wrap(body));
    }

    private static String nlri(Membership membership) {
        return "%02x".formatted(membership.length())
                + Octets.HEX.formatHex(membership.nlri().toBytes());
    }
}
