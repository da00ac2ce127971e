package io.xrtc.server.session;

import static io.xrtc.bgp.testpeer.MessageBuilder.KEEPALIVE;
import static io.xrtc.bgp.testpeer.MessageBuilder.message;
import static io.xrtc.bgp.testpeer.MessageBuilder.open;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.epoll.Epoll;
import io.xrtc.bgp.testpeer.BgpSocket;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.log.LogFormat;
import io.xrtc.server.log.LogProvider;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.event.Level;

/** Real sockets, from several loopback addresses. */
@EnabledOnOs(OS.LINUX)
class SessionsTest {
    private static final String HELLO = open(65_000, 0, 1, "0104 00010080") + KEEPALIVE;
    private static final String RANGE = neighbor("127.1.0.0/16", "");

    private final Recorder recorder = new Recorder();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private Sessions server;

    @BeforeEach
    void quiet() {
        LogProvider.configure(LogFormat.TEXT, Level.ERROR);
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable each : opened) {
            each.close();
        }
        LogProvider.configure(LogFormat.TEXT, Level.INFO);
    }

    private static ConditionFactory await() {
        return Awaitility.await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30));
    }

    private static String neighbor(String address, String keys) {
        return "[[neighbor]]\naddress = '%s'\nasn = 65000\n%s\n".formatted(address, keys);
    }

    private static Config config(int routerId, String listen, String rest) {
        return ConfigFile.parse(
                "test", "asn = 65000\nrouter-id = %d\nlisten = '%s'\n%s".formatted(routerId, listen, rest));
    }

    private Sessions start(Config config, Recorder listener) {
        Sessions sessions = Sessions.start(config, listener);
        opened.push(sessions);
        return sessions;
    }

    private void serve(String rest) {
        server = start(config(100, "127.0.0.1:0", rest), recorder);
    }

    /** Starts a second speaker that dials the first. */
    private Sessions dial(String from, String keys) {
        String dialing = "port = %d\nlocal-address = '%s'\n"
                .formatted(server.localAddress().getPort(), from);
        String to = Addresses.text(server.localAddress().getAddress());
        return start(config(1, "127.0.0.1:0", neighbor(to, dialing + keys)), new Recorder());
    }

    private BgpSocket connect(String from) throws IOException {
        var socket = BgpSocket.connect(from, server.localAddress());
        opened.push(socket);

        return socket;
    }

    private BgpSocket establish(String from) throws IOException {
        int before = recorder.events().size();
        BgpSocket socket = connect(from);
        socket.write(HELLO);
        socket.next();
        assertThat(socket.next()).isEqualTo(KEEPALIVE);
        await().until(() -> recorder.events().size() > before);
        return socket;
    }

    /** Keeps an address's event loop from all other work, until the latch is counted down. */
    private CountDownLatch occupyLoopOf(InetAddress address) throws InterruptedException {
        var started = new CountDownLatch(1);
        var busy = new CountDownLatch(1);
        server.transport().loopFor(address).submit(() -> {
            started.countDown();
            busy.await();
            return null;
        });
        started.await();
        return busy;
    }

    private static void assumeConfigured(String address) throws IOException {
        assumeTrue(!address.contains(":") || NetworkInterface.getByInetAddress(Addresses.parse(address)) != null);
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1:0, 127.1.0.1", "[::1]:0, ::1"})
    void twoSpeakersMeetOverEitherIpVersion(String listen, String from) throws IOException {
        assumeConfigured(from);
        server = start(config(100, listen, neighbor(from, "passive = true")), recorder);
        dial(from, "");

        await().until(() -> recorder.events().contains("up"));
        assertThat(recorder.last.remoteAddress()).isEqualTo(Addresses.parse(from));
        assertThat(recorder.last.localAddress()).isEqualTo(server.localAddress().getAddress());
        assertThat(recorder.last.negotiated().xxc()).isTrue();
    }

    @Test
    void anAddressThatIsNotConfiguredHearsNothing() throws IOException {
        serve(RANGE);

        assertThat(connect("127.2.0.1").readOctet()).isEqualTo(-1);
        assertThat(server.status()).isEmpty();
    }

    @Test
    void aWrongAsIsToldSoAndShowsInTheStatus() throws IOException {
        serve(RANGE);
        BgpSocket socket = connect("127.1.0.1");
        socket.write(open(7, 0, 1, "") + KEEPALIVE);
        socket.next();

        assertThat(socket.next()).isEqualTo(message(3, "0202"));
        assertThat(socket.readOctet()).isEqualTo(-1);
        await().untilAsserted(
                        () -> assertThat(server.status().get(0).lastError().orElse(""))
                                .startsWith("the peer is in AS 7, but the config says 65000"));
        assertThat(recorder.events()).isEmpty();
    }

    @Test
    void aPortInUseIsOneLine() {
        serve("");
        String taken = Addresses.text(server.localAddress());

        assertThatThrownBy(() -> start(config(1, taken, ""), recorder))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessage("cannot listen on " + taken
                        + ": Address already in use; stop the program that has the port, or change listen");
    }

    @Test
    void octetsFromAnotherThreadCountAgainstWritabilityAtOnce() throws Exception {
        serve(RANGE);
        BgpSocket socket = establish("127.1.0.1");
        Session session = recorder.last;
        CountDownLatch busy = occupyLoopOf(session.remoteAddress());
        session.send(session.alloc().ioBuffer().writeZero(40_000));
        boolean writableAfterOne = session.isWritable();
        session.send(session.alloc().ioBuffer().writeZero(40_000));
        boolean writableAfterTwo = session.isWritable();
        busy.countDown();

        assertThat(List.of(writableAfterOne, writableAfterTwo)).containsExactly(true, false);
        socket.skip(80_000);
        await().until(() -> session.isWritable() && recorder.events().contains("writable"));
    }

    @Test
    void aStreamThatIsPausedAtEveryMessageArrivesWholeAndInOrder() throws IOException {
        serve(RANGE);
        BgpSocket socket = establish("127.1.0.1");
        recorder.onUpdate = session -> {
            session.pauseReading();
            ForkJoinPool.commonPool().execute(session::resumeReading);
        };
        var expected = new ArrayList<>(List.of("up"));
        for (int i = 0; i < 500; i++) {
            String body = "%08x".formatted(i).repeat(i % 100 == 0 ? 16_000 : 100);
            socket.write(message(2, body));
            expected.add("update " + body);
        }
        await().until(() -> recorder.events().size() == expected.size());
        assertThat(recorder.events()).isEqualTo(expected);
    }

    @Test
    void aFewUpdatesDoNotWaitForATableOnTheSameEventLoop() throws Exception {
        serve(RANGE);
        BgpSocket flooding = establish("127.1.0.1");
        InetAddress address = recorder.last.remoteAddress();
        Transport transport = server.transport();
        BgpSocket quiet = establish(IntStream.range(2, 60_000)
                .mapToObj(host -> "127.1." + host / 256 + "." + host % 256)
                .filter(other -> transport.loopFor(Addresses.parse(other)) == transport.loopFor(address))
                .findFirst()
                .orElseThrow());

        CountDownLatch busy = occupyLoopOf(address);
        flooding.write(message(2, "00".repeat(1024 - 19)).repeat(48));
        quiet.write(message(2, "01010101"));
        busy.countDown();

        await().until(() -> recorder.events().size() == 2 + 48 + 1);
        assertThat(recorder.events().indexOf("update 01010101")).isLessThanOrEqualTo(2 + 32);
    }

    @Test
    void resetAndShutdownTellThePeerWhy() throws IOException {
        serve(RANGE);
        BgpSocket first = establish("127.1.0.1");
        BgpSocket second = establish("127.1.0.2");

        assertThat(server.reset(Addresses.parse("127.1.0.3"), "")).isFalse();
        assertThat(server.reset(Addresses.parse("127.1.0.1"), "hi")).isTrue();
        assertThat(first.next()).isEqualTo(message(3, "0604 02 6869"));
        server.close();
        assertThat(second.next()).isEqualTo(message(3, "0602"));
        assertThat(recorder.events()).containsExactly("up", "up", "closed", "closed");
    }

    @Test
    void aNewConfigEndsOnlyTheSessionsThatItMust() throws IOException {
        serve(RANGE);
        BgpSocket removed = establish("127.1.1.1");
        BgpSocket renegotiated = establish("127.1.0.1");
        BgpSocket rejected = establish("127.1.0.2");
        establish("127.1.0.3");

        String next = neighbor("127.1.0.0/24", "description = 'renamed'")
                + neighbor("127.1.0.1", "passive = true\nfamilies = 'vpnv4'")
                + neighbor("127.1.0.2", "passive = true\nroute-reflector-client = true")
                + neighbor("127.1.2.1", "passive = true");
        server.reconfigure(config(100, "127.0.0.1:0", next), (old, fresh) -> old.relation() != fresh.relation());

        assertThat(removed.next()).isEqualTo(message(3, "0603"));
        assertThat(renegotiated.next()).isEqualTo(message(3, "0606"));
        assertThat(rejected.next()).isEqualTo(message(3, "0606"));
        assertThat(server.status())
                .map(peer -> Addresses.text(peer.address()) + " " + peer.state() + " " + peer.description())
                .containsExactly(
                        "127.1.0.1 Active ", "127.1.0.2 Active ", "127.1.0.3 Established renamed", "127.1.2.1 Active ");
    }

    @Test
    void aRangeIsRememberedOnlyUpToTheBoundOnSessions() throws IOException {
        serve("max-sessions = 3\n" + RANGE);
        for (int i = 1; i <= 20; i++) {
            try (BgpSocket socket = connect("127.1.0." + i)) {
                socket.next();
            }
        }
        await().until(() -> server.status().size() <= 3);
    }

    @Test
    void fourThousandPeersConnectAtOnce() throws IOException {
        serve(RANGE);
        var sockets = new ArrayList<BgpSocket>();
        for (int i = 0; i < 4000; i++) {
            sockets.add(connect("127.1." + i / 250 + "." + (1 + i % 250)));
        }
        for (BgpSocket socket : sockets) {
            socket.write(HELLO);
        }
        await().until(() -> recorder.events().size() == 4000);
        assertThat(server.status()).hasSize(4000).allMatch(peer -> peer.state() == FsmState.ESTABLISHED);
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1:0, 127.1.0.0/16, 127.1.0.1", "[::1]:0, ::1, ::1"})
    void guardedSpeakersMeet(String listen, String range, String from) throws IOException {
        assumeConfigured(from);
        String guards = "password = 'sesame'\nttl-security = 1\n";
        serveGuarded(config(100, listen, neighbor(range, guards + "passive = true")));
        dial(from, guards);

        await().until(() -> recorder.events().contains("up"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ttl-security = 1", "ttl-security = 1\npassword = 'wrong'", "password = 'sesame'"})
    void aSpeakerThatFailsAGuardStaysOutWhileALaterOneGetsIn(String keys) {
        String guards = "password = 'sesame'\nttl-security = 1";
        serveGuarded(config(100, "127.0.0.1:0", neighbor("127.1.0.0/16", guards)));
        dial("127.1.0.1", keys);
        dial("127.1.0.2", guards);

        await().until(() -> recorder.events().contains("up"));
        assertThat(server.status())
                .filteredOn(peer -> peer.state() == FsmState.ESTABLISHED)
                .map(PeerStatus::address)
                .containsExactly(Addresses.parse("127.1.0.2"));
    }

    @ParameterizedTest
    @CsvSource({"127.0.0.1:0, 127.1.0.1", "[::1]:0, ::1"})
    void aDistantSpeakerCannotSlipItsHandshakeInBeforeItIsAccepted(String listen, String from) throws Exception {
        assumeConfigured(from);
        serveGuarded(config(100, listen, neighbor(from, "passive = true\nttl-security = 1")));
        CountDownLatch busy = occupyLoopOf(Addresses.parse(from));

        BgpSocket socket = connect(from);
        socket.write(HELLO);
        busy.countDown();

        assertThatThrownBy(socket::next).cause().isInstanceOfAny(EOFException.class, SocketException.class);
        assertThat(recorder.events()).isEmpty();
    }

    @Test
    void aHandshakeHasNoRoomForAnExtendedMessage() throws IOException {
        serve(RANGE);
        BgpSocket socket = connect("127.1.0.1");
        socket.next();

        socket.write("ff".repeat(16) + "1001 02");

        assertThat(socket.next()).isEqualTo(message(3, "0102 1001"));
    }

    private void serveGuarded(Config config) {
        assumeGuards();
        server = start(config, recorder);
    }

    static void assumeGuards() {
        assumeTrue(Epoll.isAvailable(), "guards need the native transport");
        try {
            Sessions.start(config(1, "127.0.0.1:0", neighbor("127.1.0.0/16", "password = 'x'")), new Recorder())
                    .close();
        } catch (UncheckedIOException e) {
            assumeTrue(!e.getMessage().contains("Protocol not available"), "this kernel has no TCP MD5");
            throw e;
        }
    }
}
