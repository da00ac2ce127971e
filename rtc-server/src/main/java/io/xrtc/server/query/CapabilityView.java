package io.xrtc.server.query;

import io.netty.buffer.Unpooled;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.Capability.ExtendedNextHop;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.LongLivedRestartCapability;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.session.NegotiatedCapabilities;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A capability that either side offers. ADD-PATH is named from our side: in {@code add-path send} we send path IDs.
 *
 * @param ours whether our OPEN offers it
 * @param theirs whether the peer's does; null if it has sent none
 * @param agreed whether the session that is up uses it
 */
public record CapabilityView(
        String name, boolean ours, @Nullable Boolean theirs, boolean agreed) {

    /** Sets two OPENs side by side. */
    static final class OpenComparison {
        private final Open ours;
        private final Optional<Open> theirs;
        private final List<Integer> theirCodes;
        private final Optional<NegotiatedCapabilities> session;
        private final CodePoints codePoints;
        private final List<CapabilityView> rows = new ArrayList<>();

        /** An OPEN that is absent or cannot be read offers nothing that we know of. */
        OpenComparison(Open ours, byte[] theirBody, Optional<NegotiatedCapabilities> session, CodePoints codePoints) {
            Optional<Open> open;
            List<Integer> codes;
            try {
                open = Optional.of(Open.decodeUnchecked(Unpooled.wrappedBuffer(theirBody)));
                codes = Open.capabilityCodes(Unpooled.wrappedBuffer(theirBody));
            } catch (MessageException unreadable) {
                open = Optional.empty();
                codes = List.of();
            }
            this.ours = ours;
            this.theirs = open;
            this.theirCodes = codes;
            this.session = session;
            this.codePoints = codePoints;
            addFamilies("multiprotocol", Open::families, Open::families, NegotiatedCapabilities::families);
            addPlain();
            addPerFamily();
            addRestart();
            addUnknown();
        }

        Optional<Open> theirs() {
            return theirs;
        }

        List<CapabilityView> rows() {
            return List.copyOf(rows);
        }

        private void addPlain() {
            add("four-octet-as", Open::hasFourOctetAs, NegotiatedCapabilities::fourOctetAs);
            add("route-refresh", open -> open.has(CodeOnly.ROUTE_REFRESH), NegotiatedCapabilities::routeRefresh);
            add(
                    "enhanced-route-refresh",
                    open -> open.has(CodeOnly.ENHANCED_REFRESH),
                    NegotiatedCapabilities::enhancedRefresh);
            add(
                    "extended-messages",
                    open -> open.has(CodeOnly.EXTENDED_MESSAGES),
                    NegotiatedCapabilities::extendedMessages);
            add("xxc", open -> open.has(new CodeOnly(codePoints.xxcCapability())), NegotiatedCapabilities::xxc);
        }

        private void addPerFamily() {
            Function<Open, Set<Family>> sends = families(AddPath.class, AddPath::send);
            Function<Open, Set<Family>> receives = families(AddPath.class, AddPath::receive);
            Function<Open, Set<Family>> nextHops = families(ExtendedNextHop.class, ExtendedNextHop::families);
            addFamilies("add-path send", sends, receives, NegotiatedCapabilities::addPathSend);
            addFamilies("add-path receive", receives, sends, NegotiatedCapabilities::addPathReceive);
            addFamilies("extended-next-hop", nextHops, nextHops, NegotiatedCapabilities::extendedNextHop);
        }

        private void addRestart() {
            add(
                    "graceful-restart",
                    open -> open.all(GracefulRestartCapability.class).findAny().isPresent(),
                    agreed -> agreed.gracefulRestart().isPresent());
            add(
                    "graceful-notification",
                    open -> open.all(GracefulRestartCapability.class).anyMatch(GracefulRestartCapability::notification),
                    NegotiatedCapabilities::gracefulNotification);
            add(
                    "long-lived-graceful-restart",
                    open -> open.all(LongLivedRestartCapability.class).findAny().isPresent(),
                    NegotiatedCapabilities::longLivedRestart);
        }

        private void addUnknown() {
            theirCodes.stream()
                    .filter(code -> code != codePoints.xxcCapability())
                    .map(Capability::name)
                    .distinct()
                    .filter(name -> rows.stream().noneMatch(row -> row.name.split(" ", -1)[0].equals(name)))
                    .toList()
                    .forEach(name -> rows.add(new CapabilityView(name, false, true, false)));
        }

        private void add(String name, Predicate<Open> offers, Predicate<NegotiatedCapabilities> agreed) {
            add(name, offers.test(ours), offers, agreed);
        }

        private void add(String name, boolean we, Predicate<Open> they, Predicate<NegotiatedCapabilities> agreed) {
            if (we || theirs.filter(they).isPresent()) {
                rows.add(new CapabilityView(
                        name,
                        we,
                        theirs.map(they::test).orElse(null),
                        session.filter(agreed).isPresent()));
            }
        }

        private void addFamilies(
                String name,
                Function<Open, Set<Family>> inOurs,
                Function<Open, Set<Family>> inTheirs,
                Function<NegotiatedCapabilities, Set<Family>> agreed) {
            Set<Family> all = new HashSet<>(inOurs.apply(ours));
            theirs.map(inTheirs).ifPresent(all::addAll);
            for (Family family : FamilyNames.inOrder(all, codePoints)) {
                add(
                        name + " " + FamilyNames.name(family, codePoints),
                        inOurs.apply(ours).contains(family),
                        open -> inTheirs.apply(open).contains(family),
                        terms -> agreed.apply(terms).contains(family));
            }
        }

        private static <C extends Capability> Function<Open, Set<Family>> families(
                Class<C> kind, Function<C, Set<Family>> part) {
            return open -> open.all(kind).map(part).flatMap(Collection::stream).collect(Collectors.toSet());
        }
    }
}
