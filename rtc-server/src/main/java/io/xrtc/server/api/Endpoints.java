package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.control.ManualRefresh;
import io.xrtc.server.control.RefusedException;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.query.Audit;
import io.xrtc.server.query.CountedEntry;
import io.xrtc.server.query.EntryView;
import io.xrtc.server.query.ExplainQuery;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.FilterChanges;
import io.xrtc.server.query.FilterQuery;
import io.xrtc.server.query.NotFoundException;
import io.xrtc.server.query.Pager;
import io.xrtc.server.query.PeerQuery;
import io.xrtc.server.query.PreviewQuery;
import io.xrtc.server.query.RouteDelta;
import io.xrtc.server.query.RouteQuery;
import io.xrtc.server.query.TruncatedList;
import io.xrtc.server.routing.ChangeLog;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.Sessions;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What the API answers under {@code /v1/}, and whom it asks. Several threads may call at once. */
public final class Endpoints {
    private final Sessions sessions;
    private final Routing routing;
    private final ChangeLog changes;
    private final Reloader reloader;
    private final PeerQuery peers;
    private final FilterQuery filters;
    private final Pager pager = new Pager();

    public Endpoints(Sessions sessions, RoutingLoop router, Reloader reloader) {
        this.sessions = sessions;
        this.routing = router;
        this.changes = router.changes();
        this.reloader = reloader;
        this.peers = new PeerQuery(sessions, routing);
        this.filters = new FilterQuery(routing, sessions.config());
    }

    List<Endpoint> all() {
        return List.of(
                row(GET, "/v1/peers", this::peers, "search", "limit", "cursor"),
                row(GET, "/v1/peers/{peer}", asked -> peers.view(asked.required("peer"))),
                row(GET, "/v1/peers/{peer}/filter", this::entries, "search", "limit", "cursor"),
                row(GET, "/v1/peers/{peer}/explain", this::explain, "route", "family"),
                row(GET, "/v1/peers/{peer}/preview", this::previewEntries, "gain", "lose"),
                row(POST, "/v1/peers/{peer}/reset", this::reset, "message"),
                row(POST, "/v1/peers/{peer}/refresh", this::refresh, "direction"),
                row(GET, "/v1/filters", this::entries, "search", "limit", "cursor"),
                row(GET, "/v1/askers", this::askers, "community", "limit", "cursor"),
                row(GET, "/v1/routes", this::routes, "to", "from", "family", "community", "prefix", "limit", "cursor"),
                row(GET, "/v1/trie", asked -> filters.trie(asked.required("key"), peer(asked, "peer")), "key", "peer"),
                row(GET, "/v1/audit", asked -> Audit.of(routing, sessions.config(), asked.limit()), "limit"),
                row(GET, "/v1/changes", this::changes, "after", "peer"),
                row(GET, "/v1/churn", asked -> changes.churn()),
                row(GET, "/v1/preview", asked -> reloader.preview(Optional.empty())),
                row(POST, "/v1/preview", asked -> reloader.preview(asked.optional(Endpoint.BODY))),
                row(POST, "/v1/reload", asked -> reloader.reload()));
    }

    private Pager.Page<?> peers(Arguments asked) {
        return page("peers", asked, () -> TruncatedList.whole(peers.list(asked.search())), view -> view);
    }

    private Pager.Page<?> entries(Arguments asked) {
        Optional<InetAddress> peer = peer(asked, "peer");
        Predicate<String> search = asked.search();
        Predicate<CountedEntry> wanted = entry -> asked.optional("search").isEmpty()
                || search.test(entry.membership().toString())
                || search.test(MembershipText.of(entry.membership()))
                || search.test(EntryView.sourceOf(entry));
        return page(
                "filter " + peer,
                asked,
                () -> TruncatedList.whole(
                        filters.entries(peer).stream().filter(wanted).toList()),
                EntryView::of);
    }

    private Pager.Page<?> askers(Arguments asked) {
        return page(
                "askers",
                asked,
                () -> TruncatedList.whole(filters.askers(asked.required("community"))),
                asker -> asker);
    }

    private Pager.Page<?> routes(Arguments asked) {
        var query = new RouteQuery.Query(
                peer(asked, "to"),
                peer(asked, "from"),
                family(asked),
                asked.optional("community"),
                asked.optional("prefix"));
        var routes = new RouteQuery(routing, sessions.config());
        return page("routes", asked, () -> routes.list(query), routes::view);
    }

    private Explanation explain(Arguments asked) {
        return new ExplainQuery(routing, sessions.config())
                .explain(subject(asked), asked.required("route"), family(asked));
    }

    private RouteDelta previewEntries(Arguments asked) {
        return new PreviewQuery(routing, sessions.config())
                .ofEntries(
                        subject(asked),
                        asked.optional("gain").orElse(""),
                        asked.optional("lose").orElse(""));
    }

    private FilterChanges changes(Arguments asked) {
        return FilterChanges.of(changes.after(asked.number("after").orElse(Long.MAX_VALUE)), peer(asked, "peer"));
    }

    private ResetResult reset(Arguments asked) {
        InetAddress peer = subject(asked);
        String message = asked.optional("message").orElse("");
        sessions.reset(peer, message);
        return ResetResult.of(Addresses.text(peer), message);
    }

    private ManualRefresh refresh(Arguments asked) {
        String direction = asked.oneOf("direction", List.of("both", "in", "out"));
        return ManualRefresh.perform(
                routing,
                sessions.config().codePoints(),
                subject(asked),
                !direction.equals("out"),
                !direction.equals("in"));
    }

    private <T> Pager.Page<?> page(String name, Arguments asked, Supplier<TruncatedList<T>> list, Function<T, ?> view) {
        return pager.page(name, asked.limit(), asked.optional("cursor"), list, view);
    }

    private InetAddress subject(Arguments asked) {
        return peers.named(asked.required("peer")).address();
    }

    private Optional<InetAddress> peer(Arguments asked, String name) {
        return asked.optional(name).map(text -> peers.named(text).address());
    }

    private Optional<Family> family(Arguments asked) {
        return asked.optional("family").map(name -> {
            Family family = FamilyNames.parse(name, sessions.config().codePoints());
            if (!NlriLayout.families().contains(family)) {
                throw new IllegalArgumentException(
                        name + " has memberships, not routes; \"rtc show filters\" lists them");
            }
            return family;
        });
    }

    private static Endpoint row(HttpMethod method, String path, Function<Arguments, Object> answer, String... query) {
        return new Endpoint(method, path, Set.of(query), values -> {
            try {
                return answer.apply(new Arguments(values));
            } catch (NotFoundException e) {
                throw new ApiException(HttpResponseStatus.NOT_FOUND, String.valueOf(e.getMessage()));
            } catch (RefusedException e) {
                throw new ApiException(HttpResponseStatus.CONFLICT, String.valueOf(e.getMessage()));
            } catch (Pager.ExpiredCursorException e) {
                throw new ApiException(HttpResponseStatus.GONE, String.valueOf(e.getMessage()));
            } catch (ConfigException e) {
                throw new ApiException(HttpResponseStatus.UNPROCESSABLE_ENTITY, String.valueOf(e.getMessage()));
            }
        });
    }
}
