package io.xrtc.server.daemons;

import static io.xrtc.bgp.testpeer.Attributes.asPath;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.localPref;
import static io.xrtc.bgp.testpeer.Octets.u16;
import static io.xrtc.server.daemons.ExaBgp.raw;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.testpeer.Attributes;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.bgp.testpeer.TcpPeer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What crosses each kind of session: sections 3, 4 and 16 of the XXC draft, cell by cell. ExaBGP sends the attributes
 * raw, and a socket reads the octets that arrive.
 *
 * <p>ExaBGP cannot offer the XXC capability. Where a cell needs that, its session has {@code xxc-mode = "pass"}, and a
 * socket that does offer it sends the same octets.
 */
class TransitivityIT {
    private static final int CONFEDERATION_ID = 64500;
    private static final String XXC_CAPABILITY = "ef00";
    private static final int XXC = 255;
    private static final int EXTENDED_COMMUNITIES = 16;

    private static final String WITHDRAWN = "withdrawn";
    private static final String STRIPPED = "stripped";

    @RegisterExtension
    static final InteropLab LAB = new InteropLab();

    private static final Map<Kind, TcpPeer> SOCKETS = new EnumMap<>(Kind.class);
    private static Xrtc reflector;
    private static ExaBgp exabgp;
    private static int routes;

    /** A kind of neighbor. Each has one session with ExaBGP, and one with a socket. */
    enum Kind {
        INTERNAL(65000, "route-reflector-client = true"),
        CONFEDERATION(65001, ""),
        SAME_ADMINISTRATION(64501, "same-administration = true"),
        OTHER_ADMINISTRATION(64502, ""),
        ROUTE_SERVER_CLIENT(64503, "keep-one-time-xxc = true"),
        INCAPABLE(65000, "route-reflector-client = true"),
        INCAPABLE_STRICT(65000, "route-reflector-client = true\nxxc-mode = 'strict'"),
        INCAPABLE_PASS(65000, "route-reflector-client = true\nxxc-mode = 'pass'");

        final int asn;
        final String keys;

        Kind(int asn, String keys) {
            this.asn = asn;
            this.keys = keys;
        }

        boolean isCapable() {
            return !name().startsWith("INCAPABLE");
        }

        boolean isInside() {
            return asn == 65000 || this == CONFEDERATION;
        }

        String exabgp() {
            return "127.0.1." + (ordinal() + 1);
        }

        String socket() {
            return "127.0.2." + (ordinal() + 1);
        }

        /** The value of its AS_PATH: empty, an AS_CONFED_SEQUENCE or an AS_SEQUENCE. */
        String asPath() {
            return asn == 65000 ? "" : "%s01%08x".formatted(isInside() ? "03" : "02", asn);
        }

        String tables() {
            String table = "[[neighbor]]\naddress = '%s'\nasn = " + asn + "\npassive = true\n" + keys + "\n";
            return table.formatted(socket()) + table.formatted(exabgp()) + (isCapable() ? "xxc-mode = 'pass'\n" : "");
        }
    }

    /** Sends a route with the community 65000:MARKER, and one more optional transitive attribute unless its value is null. */
    private interface Sender {
        void send(String prefix, int marker, int type, String value) throws IOException;
    }

    /** Reads what the neighbors send; it is not among them, so no route is its own. */
    private static TcpPeer witness;

    @BeforeAll
    static void connectEveryKind() throws IOException {
        InteropLab.program("exabgp");
        var tables = new StringBuilder("""
                confederation = { id = 64500, members = [65001] }
                [[neighbor]]
                address = "127.0.3.0/24"
                asn = 65000
                route-reflector-client = true
                """);
        List<ExaBgp.Session> sessions = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            tables.append(kind.tables());
            sessions.add(new ExaBgp.Session(kind.exabgp(), kind.asn, kind.isInside() ? 65000 : CONFEDERATION_ID));
        }
        reflector = Xrtc.serve(LAB, tables.toString());
        exabgp = new ExaBgp(LAB, sessions);
        witness = reflector.connect("127.0.3.1", 65000, XXC_CAPABILITY);
        for (Kind kind : Kind.values()) {
            String offers = kind.isCapable() ? XXC_CAPABILITY : "";
            SOCKETS.put(kind, reflector.connect(kind.socket(), kind.asn, offers));
            reflector.awaitPeer(kind.exabgp(), "state", "Established");
        }
    }

    @ParameterizedTest(name = "toward {0}")
    @CsvSource(delimiter = '|', textBlock = """
            # toward             | T = 0     | T = 1     | T = 2     | T = 3
            INTERNAL             | 0         | 1         | 2         | 3
            CONFEDERATION        | 0         | 1         | 2         | 3
            SAME_ADMINISTRATION  | 0         | stripped  | 2         | 3
            OTHER_ADMINISTRATION | 0         | stripped  | stripped  | 3
            INCAPABLE            | 0         | stripped  | stripped  | stripped
            INCAPABLE_STRICT     | withdrawn | withdrawn | withdrawn | withdrawn
            INCAPABLE_PASS       | 0         | 1         | 2         | 3
            """)
    void anXxcLeavesOnlyWhereItsTransitivityAllows(Kind to, String zero, String one, String two, String three)
            throws IOException {
        assertThat(row(fromExabgp(Kind.INTERNAL), SOCKETS.get(to))).containsExactly(zero, one, two, three);
    }

    @ParameterizedTest(name = "from {0}")
    @CsvSource(delimiter = '|', textBlock = """
            # from               | T = 0     | T = 1     | T = 2     | T = 3
            INTERNAL             | 0         | 1         | 2         | 3
            CONFEDERATION        | 0         | 1         | 2         | 3
            SAME_ADMINISTRATION  | 0         | withdrawn | 2         | 3
            OTHER_ADMINISTRATION | 0         | withdrawn | withdrawn | 2
            ROUTE_SERVER_CLIENT  | 0         | withdrawn | withdrawn | 3
            INCAPABLE            | 0         | withdrawn | withdrawn | withdrawn
            INCAPABLE_STRICT     | withdrawn | withdrawn | withdrawn | withdrawn
            INCAPABLE_PASS       | 0         | 1         | 2         | 3
            """)
    void anXxcEntersOnlyWhereItsTransitivityAllows(Kind from, String zero, String one, String two, String three)
            throws IOException {
        assertThat(row(fromExabgp(from), witness)).as("from ExaBGP").containsExactly(zero, one, two, three);
        assertThat(row(fromSocket(from), witness)).as("from a socket").containsExactly(zero, one, two, three);
    }

    @Test
    void aOneTimeXxcEntersTheNextAdministrationAndNoFurther() throws IOException {
        Sender neighbor = fromExabgp(Kind.OTHER_ADMINISTRATION);
        assertThat(fate(neighbor, SOCKETS.get(Kind.SAME_ADMINISTRATION), XXC, xxc(3)))
                .isEqualTo(xxc(2));
        assertThat(fate(neighbor, SOCKETS.get(Kind.ROUTE_SERVER_CLIENT), XXC, xxc(3)))
                .isEqualTo(STRIPPED);
    }

    @Test
    void ofDuplicatesTheOneThatTravelsFurthestIsKept() throws IOException {
        Sender sender = fromExabgp(Kind.INTERNAL);
        assertThat(fate(sender, witness, XXC, xxc(1) + xxc(3) + xxc(2))).isEqualTo(xxc(3));
        assertThat(fate(sender, witness, XXC, xxc(3) + xxc(0))).isEqualTo(xxc(0));
    }

    @Test
    void anXxcOfAnUnknownTypePassesUnchanged() throws IOException {
        String unknown = "3f7e" + "a5".repeat(22);
        assertThat(fate(fromExabgp(Kind.INTERNAL), SOCKETS.get(Kind.OTHER_ADMINISTRATION), XXC, unknown))
                .isEqualTo(unknown);
    }

    @Test
    void aLengthThatIsNoMultipleOf24WithdrawsTheRouteAndKeepsTheSession() throws IOException {
        assertThat(fate(fromExabgp(Kind.INTERNAL), witness, XXC, xxc(0) + "00")).isEqualTo(WITHDRAWN);
        assertThat(reflector.peer(Kind.INTERNAL.exabgp()).get("lastError").isNull())
                .isTrue();
    }

    @Test
    void aNonTransitiveExtendedCommunityStaysInTheConfederation() throws IOException {
        String target = "0002fde800000001";
        String both = target + "4004fde84e6e6b28";
        Sender sender = fromExabgp(Kind.INTERNAL);
        assertThat(fate(sender, SOCKETS.get(Kind.CONFEDERATION), EXTENDED_COMMUNITIES, both))
                .isEqualTo(both);
        assertThat(fate(sender, SOCKETS.get(Kind.SAME_ADMINISTRATION), EXTENDED_COMMUNITIES, both))
                .isEqualTo(target);
    }

    /** Section 8: T, the AS-specific type, the Route Target sub-type, AS 65000 and the local number 7. */
    private static String xxc(int transitivity) {
        return "%02x02%08x%036x".formatted(transitivity << 6 | 2, 65000, 7);
    }

    /** Returns, for each T, the T with which the XXC arrives, or what else becomes of it. */
    private static List<String> row(Sender sender, TcpPeer receiver) throws IOException {
        List<String> whole = List.of(xxc(0), xxc(1), xxc(2), xxc(3));
        List<String> cells = new ArrayList<>();
        for (String sent : whole) {
            String fate = fate(sender, receiver, XXC, sent);
            cells.add(whole.contains(fate) ? "" + whole.indexOf(fate) : fate);
        }
        return cells;
    }

    /**
     * Sends a new route without the attribute, and then with it. The marker changes too, so the receiver must hear of
     * the second, whatever becomes of the attribute.
     */
    private static String fate(Sender sender, TcpPeer receiver, int type, String value) throws IOException {
        String prefix = "10.0.%d.0/24".formatted(routes++);
        sender.send(prefix, 1, type, null);
        Nlri route = Nlri.vpnv4(prefix);
        receiver.awaitRoute(route);
        PeerAdjRibIn.Path before = receiver.adjRibIn.path(route);
        sender.send(prefix, 2, type, value);
        receiver.readUntil("a change of " + prefix, () -> !before.equals(receiver.adjRibIn.path(route)));
        PeerAdjRibIn.Path after = receiver.adjRibIn.path(route);
        return after == null ? WITHDRAWN : Objects.requireNonNullElse(after.value(type), STRIPPED);
    }

    private static Sender fromExabgp(Kind kind) {
        String path = kind == Kind.CONFEDERATION ? raw("40", "02", kind.asPath()) : "";
        return (prefix, marker, type, value) -> exabgp.announce(
                kind.exabgp(),
                prefix,
                "community 65000:" + marker + path + (value == null ? "" : raw("c0", "%02x".formatted(type), value)));
    }

    private static Sender fromSocket(Kind kind) {
        return (prefix, marker, type, value) -> SOCKETS.get(kind)
                .announce(
                        Nlri.vpnv4(prefix),
                        asPath(kind.asPath()),
                        kind.isInside() ? localPref(100) : "",
                        Attributes.standard("fde8" + u16(marker)),
                        value == null ? "" : attribute(0xC0, type, value));
    }
}
