package io.xrtc.server.query;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.routing.NeighborSnapshot;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@code show advertised}. The memberships are those of the peer's Adj-RIB-Out. That keeps no causes, so each
 * entry of the other filters is traced to the membership that stands for it: itself, an aggregate or the default.
 */
public final class AdvertisedQuery {
    private static final int MAX_ASKERS = 5;

    /** Of several reasons for one membership, the first here is given. */
    private enum AdvertisedReason {
        DEFAULT,
        LISTED,
        AGGREGATE,
        ASKED,
        WIDENED,
        EXPORTED,
        KEPT,
        GONE
    }

    /** A membership before it is turned into text, which is done a page at a time. */
    public static final class TracedMembership {
        private final Membership membership;
        private final List<NeighborSnapshot> askers = new ArrayList<>(0);
        private AdvertisedReason reason;
        private String detail;
        private int askerCount;
        private @Nullable NeighborSnapshot lastAsker;

        private TracedMembership(Membership membership, AdvertisedReason reason, String detail) {
            this.membership = membership;
            this.reason = reason;
            this.detail = detail;
        }

        public AdvertisedView view() {
            return new AdvertisedView(
                    membership.toString(),
                    MembershipText.of(membership),
                    membership.form().toString(),
                    reason.name().toLowerCase(Locale.ROOT),
                    detail,
                    askers.stream().map(NeighborSnapshot::toString).toList(),
                    askerCount);
        }

        /** The causes of one asker come in a row. */
        private void addCause(@Nullable NeighborSnapshot asker, AdvertisedReason why, String text) {
            if (why.compareTo(reason) < 0) {
                reason = why;
                detail = text;
            }
            if (asker != null && !asker.equals(lastAsker) && ++askerCount <= MAX_ASKERS) {
                askers.add(asker);
            }
            lastAsker = asker;
        }
    }

    private final NeighborSnapshot to;
    private final Advertising advertising;
    private final boolean targetsOnly;
    private final Map<Membership, TracedMembership> traced = new HashMap<>();

    /** With {@code advertise = "targets"}, an entry may be advertised under another origin, or in the other form. */
    private final Map<CommunityPrefix, List<TracedMembership>> byTarget = new HashMap<>();

    private final Set<Integer> lengths = new TreeSet<>();

    private AdvertisedQuery(NeighborSnapshot to, List<Membership> advertised) {
        this.to = to;
        this.advertising = to.settings().advertising();
        this.targetsOnly = to.settings().advertisesTargets();
        for (Membership membership : advertised) {
            TracedMembership each = untraced(membership);
            traced.put(membership, each);
            lengths.add(membership.length());
            if (targetsOnly) {
                byTarget.computeIfAbsent(membership.community(), first -> new ArrayList<>(1))
                        .add(each);
            }
        }
    }

    /** Returns the memberships that are advertised to a peer, in order; none if it has no session. */
    public static List<TracedMembership> list(Routing routing, InetAddress address) {
        FilterSnapshot current = FilterSnapshot.of(routing);
        return current.peers().stream()
                .filter(peer -> peer.address().equals(address))
                .findFirst()
                .map(peer -> new AdvertisedQuery(peer, advertised(routing, peer)).trace(current))
                .orElse(List.of());
    }

    /** Returns the value of {@code advertise}, or {@code list} for a list. */
    static String setting(NeighborConfig neighbor) {
        return neighbor.advertisesTargets()
                ? "targets"
                : neighbor.advertising().mode().name().toLowerCase(Locale.ROOT);
    }

    static List<Membership> advertised(Routing routing, NeighborSnapshot peer) {
        return peer.isUp()
                ? routing.ask(reflector -> reflector.advertisedMemberships(peer.address()))
                        .orElse(List.of())
                : List.of();
    }

    private TracedMembership untraced(Membership membership) {
        if (targetsOnly) {
            return new TracedMembership(
                    membership, AdvertisedReason.EXPORTED, "a route that we hold carries it (advertise = \"targets\")");
        }
        if (membership.isDefault() && advertising.mode() == Advertising.Mode.DEFAULT) {
            return new TracedMembership(
                    membership, AdvertisedReason.DEFAULT, "we ask for all its routes (advertise = \"default\")");
        }
        return membership.isDefault() && advertising.wholeTargetsOnly()
                ? new TracedMembership(
                        membership, AdvertisedReason.KEPT, "it stays until the session ends (whole-targets-only)")
                : new TracedMembership(membership, AdvertisedReason.GONE, "its withdrawal is still to be sent");
    }

    private List<TracedMembership> trace(FilterSnapshot current) {
        if (targetsOnly || advertising.mode() == Advertising.Mode.LEARNED) {
            current.peers().stream().filter(this::isHeard).forEach(peer -> traceFilter(peer, current.entries(peer)));
        } else {
            advertising.list().forEach(entry -> traceEntry(null, entry));
        }
        return traced.keySet().stream().sorted().map(traced::get).toList();
    }

    /** A whole target is originated anew where it may not be reflected, even toward its own asker. */
    private boolean isHeard(NeighborSnapshot asker) {
        return targetsOnly
                || (!asker.address().equals(to.address())
                        && asker.peering().relation().exchangesWith(to.peering().relation()));
    }

    private void traceFilter(NeighborSnapshot asker, List<Membership> entries) {
        if (targetsOnly) {
            entries.forEach(entry -> byTarget.getOrDefault(entry.community(), List.of())
                    .forEach(each -> each.addCause(
                            asker, AdvertisedReason.ASKED, "a peer asks for it (advertise = \"targets\")")));
            return;
        }
        entries.forEach(entry -> traceEntry(asker, entry));
        for (Form form : to.forms()) {
            boolean unfiltered = to.families().stream()
                    .filter(family -> family.isVpn()
                            || (form == Form.EXTRA_RTC && to.profile().constrains(family)))
                    .anyMatch(family -> asker.families().contains(family)
                            && !asker.profile().constrains(family));
            if (unfiltered) {
                widen(asker, form, "a peer is not filtered, and so needs every route");
            }
        }
    }

    /** Without an asker, the entry is one of the {@code advertise} list. */
    private void traceEntry(@Nullable NeighborSnapshot asker, Membership entry) {
        if (to.settings().membershipsOut().refusal(entry).isPresent()) {
            return;
        }
        boolean range = !entry.isDefault() && entry.length() < entry.form().maxLength();
        TracedMembership same = traced.get(entry);
        if (same != null && asker == null) {
            same.addCause(null, AdvertisedReason.LISTED, "it is in the list of advertise");
        } else if (same != null) {
            same.addCause(asker, AdvertisedReason.ASKED, "a peer asks for it (advertise = \"learned\")");
        } else if (!to.forms().contains(entry.form())) {
            if (entry.family().map(Family::isVpn).orElse(true)) {
                String text = "it stands for entries of " + entry.form() + ", which the session lacks";
                to.forms().forEach(form -> widen(asker, form, text));
            }
        } else if (range && advertising.wholeTargetsOnly()) {
            widen(asker, entry.form(), "it stands for a range (whole-targets-only)");
        } else if (advertising.aggregate()) {
            traceToAggregates(asker, entry);
        }
    }

    private void traceToAggregates(@Nullable NeighborSnapshot asker, Membership entry) {
        for (int length : lengths) {
            TracedMembership covering = length >= entry.form().minLength() && length < entry.length()
                    ? traced.get(Membership.of(entry.form(), entry.nlri().truncate(length)))
                    : null;
            if (covering != null) {
                covering.addCause(asker, AdvertisedReason.AGGREGATE, "it covers longer entries (aggregate)");
            }
        }
    }

    private void widen(@Nullable NeighborSnapshot asker, Form form, String text) {
        TracedMembership wildcard = traced.get(Membership.defaultOf(form));
        if (wildcard != null) {
            wildcard.addCause(asker, AdvertisedReason.WIDENED, text);
        }
    }
}
