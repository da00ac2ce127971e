package io.xrtc.server.protocol;

import static io.xrtc.bgp.testpeer.Attributes.A;
import static io.xrtc.bgp.testpeer.Attributes.attribute;
import static io.xrtc.bgp.testpeer.Attributes.xtarget;
import static io.xrtc.bgp.testpeer.Octets.u8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.testpeer.AfiSafi;
import io.xrtc.bgp.testpeer.Attributes;
import io.xrtc.bgp.testpeer.MessageBuilder;
import io.xrtc.bgp.testpeer.Nlri;
import io.xrtc.bgp.testpeer.Octets;
import io.xrtc.bgp.testpeer.PeerAdjRibIn;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.bgp.wire.UpdateContext;
import io.xrtc.bgp.wire.UpdateDecoder;
import io.xrtc.core.Family;
import io.xrtc.core.path.Relation;
import io.xrtc.server.fuzz.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Neighbors of every kind send the reflector any UPDATEs, and leave. The routing code throws nothing, no other session
 * ends, all that the others are sent is well formed, and afterwards they hold what they held before.
 *
 * <p>An input is UPDATEs with {@code <>} between them. The first octet of each picks its sender. With the top bit set
 * the rest is the body; otherwise it is attributes without their lengths, with {@code ||} between them, which lets a
 * mutation change a length and stay well framed.
 */
public final class UpdateTarget implements Target {
    private static final HexFormat HEX = HexFormat.of();
    private static final String NEXT_UPDATE = "3c3e";
    private static final String NEXT_ATTRIBUTE = "7c7c";
    private static final Set<Family> FAMILIES =
            Stream.of(AfiSafi.values()).map(NlriTarget::family).collect(Collectors.toSet());

    /** A lab keeps its log, so it is not used for ever. */
    private static final int INPUTS_PER_LAB = 500;

    /** Attributes without their lengths, in sets that may follow the usual ones. */
    private static final List<List<String>> EXTRAS = List.of(
            List.of("400500000064", "c010" + A, "c0ff" + xtarget(0, 1) + xtarget(3, 2)),
            List.of("800400000001", "4006", "c0070000fde8c0000201", "c008ffffff01", "8009c0000201", "800ac0000202"),
            List.of("c010" + A + "4300000000000001", "c0160006000101c0000201", "c0190002" + "01".repeat(18)),
            List.of(
                    "c0075ba0c0000201",
                    "c011020100010000",
                    "c01200010000c0000201",
                    "c020" + "01".repeat(12),
                    "e06301"));

    /** An AS_PATH that each sender may send. */
    private static final List<String> PATHS = List.of("", "02015ba0", "02010000fbf0", "03010000fde9", "");

    private ClockLab lab;
    private List<LabPeer> senders;
    private Map<LabPeer, Relation> listeners;
    private int inputs;

    /** Returns well-formed UPDATEs with every family and attribute, in hex. */
    public static Stream<String> messages() {
        return IntStream.range(0, NlriTarget.SAMPLES.size()).mapToObj(i -> framed(attributes(i, 0)));
    }

    @Override
    public Stream<byte[]> seeds() {
        List<String> seeds = new ArrayList<>();
        for (int i = 0; i < NlriTarget.SAMPLES.size(); i++) {
            Nlri nlri = NlriTarget.SAMPLES.get(i);
            String withdrawal = "800f" + nlri.family().code + nlri.withdrawalOctets();
            seeds.add("80" + framed(attributes(i, 0)).substring(38));
            for (int sender = 0; sender < PATHS.size(); sender++) {
                seeds.add(String.join(
                        NEXT_UPDATE,
                        "00" + String.join(NEXT_ATTRIBUTE, attributes(i, 0)),
                        u8(sender) + String.join(NEXT_ATTRIBUTE, attributes(i, sender)),
                        "00" + withdrawal));
            }
        }
        seeds.add("80"
                + MessageBuilder.update("080b", "40010100400200400304c0000201", "080a")
                        .substring(38));
        return seeds.stream().map(HEX::parseHex);
    }

    @Override
    public Stream<String> words() {
        return Stream.of("<>", "||");
    }

    @Override
    public void check(byte[] input) {
        if (inputs++ % INPUTS_PER_LAB == 0) {
            openLab();
        }
        try {
            Map<LabPeer, Map<String, PeerAdjRibIn.Path>> before = tables();
            Set<LabPeer> connected = new LinkedHashSet<>();
            for (String update : new String(input, ISO_8859_1).split("<>")) {
                send(update, connected);
            }
            connected.stream().filter(pe -> pe.notification() == null).forEach(LabPeer::vanish);
            lab.settle();
            listeners.keySet().forEach(UpdateTarget::checkTypedRoutesAreGone);
            listeners.forEach(UpdateTarget::checkWhatItHeard);
            assertThat(tables()).isEqualTo(before);
        } catch (RuntimeException | AssertionError find) {
            // The lab gives standard error back, for the report.
            lab.close();
            throw find;
        }
    }

    private void send(String update, Set<LabPeer> connected) {
        if (update.length() < 5) {
            return;
        }
        LabPeer sender = senders.get((update.charAt(0) & 0x7F) % senders.size());
        if (connected.add(sender) || sender.notification() != null) {
            sender.join();
        }
        String rest = update.substring(1);
        sender.send(
                update.charAt(0) >= 0x80
                        ? MessageBuilder.message(2, hex(rest))
                        : framed(Stream.of(rest.split("\\|\\|"))
                                .map(UpdateTarget::hex)
                                .toList()));
        lab.settle();
    }

    /** The peer's Adj-RIB-In knows a route by all its octets, but some fields of these are no part of the key. */
    private static void checkTypedRoutesAreGone(LabPeer pe) {
        Set<String> held = new HashSet<>();
        for (String news : pe.adjRibIn.news) {
            String[] words = news.substring(1).split(" ");
            if (news.matches("[+-].*") && AfiSafi.valueOf(words[0]).isTyped()) {
                NlriLayout layout = NlriLayout.of(NlriTarget.family(AfiSafi.valueOf(words[0])));
                String route = words[0] + layout.describe(HEX.parseHex(words[1]), 0);
                if (news.startsWith("+")) {
                    held.add(route);
                } else {
                    assertThat(held.remove(route)).as("%s was announced", route).isTrue();
                }
            }
        }
        assertThat(held).isEmpty();
        pe.adjRibIn.table.values().removeIf(path -> path.nlri().family().isTyped());
    }

    private static void checkWhatItHeard(LabPeer pe, Relation relation) {
        Set<Family> addPath = pe.capabilities.addPath ? Set.of(Family.RTC, CodePoints.DEFAULT.extraRtc()) : Set.of();
        var dialect = new UpdateContext(CodePoints.DEFAULT, relation, pe.capabilities.fourOctetAs, FAMILIES, addPath);
        assertThat(pe.notification()).isNull();
        for (String update : pe.updates()) {
            var outcome = UpdateDecoder.decode(dialect, HEX.parseHex(update, 38, update.length()));
            if (!(outcome instanceof UpdateDecoder.AcceptedUpdate accept)
                    || accept.update().fault() != null
                    || !accept.update().dropped().isEmpty()) {
                throw new AssertionError(pe.address + " was sent " + update + ", which reads as " + outcome);
            }
        }
    }

    private Map<LabPeer, Map<String, PeerAdjRibIn.Path>> tables() {
        return listeners.keySet().stream().collect(Collectors.toMap(pe -> pe, pe -> Map.copyOf(pe.adjRibIn.table)));
    }

    private void openLab() {
        if (lab != null) {
            lab.close();
        }
        lab = new ClockLab();
        senders = List.of(
                lab.client(),
                lab.client("policy-in = [{attach-derived = true, add = 'large:1:2:3'}]")
                        .offers(offer -> offer.fourOctetAs = false),
                lab.external(64_496, "strip-non-transitive = true"),
                lab.memberAs(65_001),
                lab.nonClient().offers(offer -> offer.addPath = true));
        LabPeer modern = lab.client("advertise = 'learned'").offers(offer -> offer.addPath = true);
        LabPeer old = lab.external(64_497, "aggregate = true").offers(offer -> offer.fourOctetAs = offer.xxc = false);
        LabPeer member = lab.memberAs(65_002);
        listeners = Map.of(modern, Relation.CLIENT, old, Relation.OTHER_ADMINISTRATION, member, Relation.CONFEDERATION);
        senders.forEach(pe -> pe.speaks(AfiSafi.values()).late());
        listeners.keySet().forEach(pe -> pe.speaks(AfiSafi.values()));
        lab.start(Lab.CONFEDERATION);
        modern.ask(Nlri.RTC_DEFAULT.withPathId(1));
        old.ask(Nlri.member(A));
        member.ask(Nlri.EXTRA_DEFAULT);
        modern.announce(Nlri.vpnv4(1), Attributes.extended(A));
        lab.forgetNews();
    }

    private static List<String> attributes(int sample, int sender) {
        Nlri nlri = NlriTarget.SAMPLES.get(sample);
        String pathId = sender == 4 && nlri.family().isMembership() ? "00000001" : "";
        String reach = nlri.family().code + Octets.sized(nlri.family().nextHop) + "00" + pathId + nlri.octets();
        List<String> all = new ArrayList<>(List.of("800e" + reach, "400100", "4002" + PATHS.get(sender)));
        all.addAll(EXTRAS.get((sample + sender) % EXTRAS.size()));
        return all;
    }

    private static String framed(List<String> attributes) {
        return MessageBuilder.update(attributes.stream()
                .filter(each -> each.length() >= 4)
                .map(each -> attribute(
                        HexFormat.fromHexDigits(each, 0, 2) & ~0x10,
                        HexFormat.fromHexDigits(each, 2, 4),
                        each.substring(4)))
                .collect(Collectors.joining()));
    }

    private static String hex(String octets) {
        return HEX.formatHex(octets.getBytes(ISO_8859_1));
    }
}
