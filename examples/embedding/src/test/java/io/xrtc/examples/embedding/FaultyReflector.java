package io.xrtc.examples.embedding;

import io.xrtc.bgp.RtcSession;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.distribution.SessionTerms;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ScheduledExecutorService;

/** The example's host with one mistake of the kind that a host's author makes. */
final class FaultyReflector extends ExportingReflector {
    enum Mistake {
        NONE,
        FILTERS_NOTHING,
        SENDS_ONLY_WHEN_A_FILTER_CHANGES,
        SENDS_NO_WITHDRAWAL,
        SENDS_NO_MEMBERSHIP,
        SENDS_A_PREFIX_ONCE,
        WITHDRAWS_BEFORE_EACH_ANNOUNCEMENT,
        ENDS_THE_RIB_AT_ONCE,
        IGNORES_ROUTE_REFRESH,
        KEEPS_THE_ROUTES_OF_A_CLOSED_SESSION,
        READS_ONE_TARGET,
        TAKES_A_ROUTE_ORIGIN_FOR_A_TARGET,
        TAKES_THE_FIRST_AS_FOR_THE_ORIGIN,
        READS_NO_XXC,
        ASSUMES_THE_XXC_CAPABILITY
    }

    private final Mistake mistake;
    private final Map<ClientSession, Set<String>> sent = new HashMap<>();

    /** The prefixes that have changed since the last slice of work. */
    private final Set<String> changed = new HashSet<>();

    FaultyReflector(Mistake mistake) {
        this.mistake = mistake;
    }

    @Override
    RtcSession<?, ?> open(ClientSession client, SessionTerms terms) {
        sent.put(client, new HashSet<>());
        var wrong = SessionTerms.builder(terms.peering(), terms.families())
                .forms(mistake == Mistake.FILTERS_NOTHING ? Set.<Form>of() : terms.forms())
                .crossing(
                        mistake == Mistake.ASSUMES_THE_XXC_CAPABILITY
                                ? Crossing.INTERNAL
                                : terms.profile().crossing());
        RtcSession<?, ?> session = super.open(client, wrong.build());
        if (mistake == Mistake.ENDS_THE_RIB_AT_ONCE) {
            session.stopWaiting();
        }
        return session;
    }

    @Override
    void update(ClientSession from, String prefix, ClientPath path) {
        changed.add(prefix);
        super.update(from, prefix, path);
    }

    @Override
    Route routeOf(ClientPath path) {
        Route right = super.routeOf(path);
        Communities all = right.communities();
        Communities seen = switch (mistake) {
            case READS_ONE_TARGET -> Communities.of(all.all().stream().limit(1).toList());
            case READS_NO_XXC -> Communities.of(all.extended());
            case TAKES_A_ROUTE_ORIGIN_FOR_A_TARGET ->
                Communities.of(all.all().stream()
                        .map(each -> Community.parse(each.toString().replace("origin:", "target:")))
                        .toList());
            default -> all;
        };
        long first = path.attributes().asPath().neighbor(SPEAKER.asn());
        return Route.of(
                Family.VPNV4, mistake == Mistake.TAKES_THE_FIRST_AS_FOR_THE_ORIGIN ? first : right.originAs(), seen);
    }

    @Override
    void refresh(ClientSession client) {
        if (mistake != Mistake.IGNORES_ROUTE_REFRESH) {
            super.refresh(client);
        }
    }

    @Override
    void close(ClientSession client) {
        if (mistake == Mistake.KEEPS_THE_ROUTES_OF_A_CLOSED_SESSION) {
            client.rtc().close();
        } else {
            super.close(client);
        }
    }

    @Override
    void work(ScheduledExecutorService loop) {
        super.work(loop);
        changed.clear();
    }

    @Override
    public void announce(ClientSession client, String prefix) {
        boolean again = !sent.get(client).add(prefix);
        if (again && mistake == Mistake.WITHDRAWS_BEFORE_EACH_ANNOUNCEMENT) {
            super.withdraw(client, prefix);
        }
        if (!(again && mistake == Mistake.SENDS_A_PREFIX_ONCE)
                && !(changed.contains(prefix) && mistake == Mistake.SENDS_ONLY_WHEN_A_FILTER_CHANGES)) {
            super.announce(client, prefix);
        }
    }

    @Override
    public void withdraw(ClientSession client, String prefix) {
        if (mistake != Mistake.SENDS_NO_WITHDRAWAL) {
            super.withdraw(client, prefix);
        }
    }

    @Override
    public void membershipsWait(ClientSession client) {
        if (mistake != Mistake.SENDS_NO_MEMBERSHIP) {
            super.membershipsWait(client);
        }
    }
}
