package io.xrtc.bench.soak;

import static java.util.stream.Collectors.toSet;

import io.xrtc.bench.load.MessageWriter;
import io.xrtc.bench.load.PeBehavior;
import io.xrtc.bench.load.PeMessages;
import io.xrtc.bench.load.PeSession;
import io.xrtc.bench.load.RunFailed;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One PE of the soak. What it announces goes into the model, and what it receives is held to the model. */
final class SoakPe implements PeBehavior {
    final PeProfile profile;

    /** The VPNs that it may ever ask for. */
    final List<Integer> imports;

    private final PeSession session;
    private final RouteModel model;
    private final SoakMessages messages;
    private final Map<Integer, HeldVpn> vpns = new LinkedHashMap<>();
    private final Set<Integer> targets = new HashSet<>();

    private boolean away;
    private boolean restarted;
    private boolean reflectorAsksToKeep;

    SoakPe(PeProfile profile, List<Integer> imports, PeSession session, RouteModel model) {
        this.profile = profile;
        this.imports = imports;
        this.session = session;
        this.model = model;
        this.messages = new SoakMessages(profile);
        imports.forEach(vpn -> vpns.put(vpn, new HeldVpn(profile, vpn)));
    }

    @Override
    public ByteBuffer open(int routerId, int holdSeconds) {
        return messages.open(routerId, holdSeconds, restarted);
    }

    /** RFC 4724 4.2: routes are kept for a speaker that names a restart time and the family, and kept its state. */
    @Override
    public void receiveOpen(ByteBuffer in, int body, int end) {
        reflectorAsksToKeep = false;
        for (int parameter = body + 10; parameter < end; parameter = next(in, parameter)) {
            for (int at = parameter + 2; at < next(in, parameter); at = next(in, at)) {
                if (in.get(at) == SoakMessages.GRACEFUL_RESTART && (in.getChar(at + 2) & 0xFFF) > 0) {
                    reflectorAsksToKeep = keepsVpnv4(in, at + 4, next(in, at));
                }
            }
        }
    }

    @Override
    public void established(PeSession same) {
        targets.forEach(target -> session.send(messages.membership(target, true)));
        model.pathsFrom(profile.number()).forEach(path -> session.send(messages.announce(path)));
        messages.safis().forEach(safi -> session.send(PeMessages.endOfRib(safi)));
    }

    @Override
    public void receiveUpdate(ByteBuffer in, int body, int end) {
        var update = new UpdateReader(in, body, end, profile.receivesPathIds());
        if (update.isEndOfRib()) {
            vpns.values().forEach(HeldVpn::dropKept);
        } else {
            update.applyTo(this::held);
        }
    }

    void toggleMembership(int target) {
        boolean joined = targets.add(target);
        if (!joined) {
            targets.remove(target);
        }
        sendIfUp(messages.membership(target, joined));
    }

    void announce(VpnPath path) {
        model.put(path);
        sendIfUp(messages.announce(path));
    }

    void withdraw(VpnPath path) {
        model.remove(path);
        sendIfUp(messages.withdraw(path));
    }

    /** Ends its session with a NOTIFICATION, so that nothing of it is kept. */
    void shutDown() {
        session.send(messages.cease());
        leave(false);
        model.pathsFrom(profile.number()).forEach(model::remove);
    }

    /** Loses its session and its routes. The reflector keeps what the PE's capabilities ask for. */
    void crash() {
        leave(true);
        for (VpnPath path : model.pathsFrom(profile.number())) {
            switch (profile.restart()) {
                case NOTHING -> model.remove(path);
                case GRACEFUL -> model.put(path);
                case LONG_LIVED -> model.put(path.withStale(true));
            }
        }
    }

    /** Loses its session with the reflector's end, and keeps its routes. */
    void loseReflector() {
        if (!reflectorAsksToKeep) {
            throw new RunFailed(this + " lost its routes, as the reflector's OPEN did not ask that they be kept");
        }
        disconnect(false);
        vpns.values().forEach(HeldVpn::keep);
    }

    /** Connects again, and announces its memberships and paths as they are then. */
    void comeBack() {
        away = false;
        session.setAway(false);
    }

    boolean isAway() {
        return away;
    }

    /** Takes from the model what it should come to hold. */
    void expect() {
        imports.forEach(this::expectIn);
    }

    void expectIn(int vpn) {
        Set<Integer> joined =
                Stream.of(2 * vpn, 2 * vpn + 1).filter(targets::contains).collect(toSet());
        held(vpn).expect(model.paths(vpn), joined);
    }

    /** Says what it still lacks, or has too much of. */
    Optional<String> difference() {
        if (away) {
            return Optional.empty();
        }
        if (!session.isEstablished()) {
            return Optional.of(session.toString());
        }
        return vpns.values().stream().filter(vpn -> !vpn.isExact()).findFirst().map(vpn -> this + " holds " + vpn);
    }

    private void leave(boolean restarts) {
        disconnect(restarts);
        vpns.values().forEach(HeldVpn::clear);
    }

    private void disconnect(boolean restarts) {
        restarted = restarts;
        away = true;
        session.setAway(true);
        session.drop();
    }

    private void sendIfUp(ByteBuffer message) {
        if (session.isEstablished()) {
            session.send(message);
        }
    }

    private HeldVpn held(int vpn) {
        HeldVpn held = vpns.get(vpn);
        if (held == null) {
            throw new RunFailed("got routes of VPN " + vpn + ", which it never asked for");
        }
        return held;
    }

    /** Skips a type, a length of one octet, and a value. */
    private static int next(ByteBuffer in, int at) {
        return at + 2 + (in.get(at + 1) & 0xFF);
    }

    private static boolean keepsVpnv4(ByteBuffer in, int from, int to) {
        int vpnv4Kept = 1 << 16 | MessageWriter.SAFI_VPN << 8 | SoakMessages.FORWARDING_KEPT;
        return Stream.iterate(from, at -> at < to, at -> at + 4).anyMatch(at -> in.getInt(at) == vpnv4Kept);
    }

    @Override
    public String toString() {
        return "%s (%s, %s, %s)"
                .formatted(PeSession.address(profile.number()), profile.form(), profile.selection(), profile.restart());
    }
}
