package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;
import static io.netty.handler.codec.http.HttpResponseStatus.CONFLICT;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;

import io.netty.handler.codec.http.HttpMethod;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.FamilyNames;
import io.xrtc.server.control.ManualRefresh;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.mrt.TableDump;
import io.xrtc.server.query.AdvertisedQuery;
import io.xrtc.server.query.Audit;
import io.xrtc.server.query.ExplainQuery;
import io.xrtc.server.query.Explanation;
import io.xrtc.server.query.FilterChanges;
import io.xrtc.server.query.FilterQuery;
import io.xrtc.server.query.FilterQuery.CountedEntry;
import io.xrtc.server.query.NotFoundException;
import io.xrtc.server.query.Pager;
import io.xrtc.server.query.PeerDetail;
import io.xrtc.server.query.PeerDetailQuery;
import io.xrtc.server.query.PeerQuery;
import io.xrtc.server.query.PreviewQuery;
import io.xrtc.server.query.RecentEvents;
import io.xrtc.server.query.RouteDelta;
import io.xrtc.server.query.RouteQuery;
import io.xrtc.server.query.RouteQuery.TextCondition;
import io.xrtc.server.query.ServerView;
import io.xrtc.server.query.TruncatedList;
import io.xrtc.server.query.VpnQuery;
import io.xrtc.server.query.VpnView;
import io.xrtc.server.routing.ChangeLog;
import io.xrtc.server.routing.RoutingLoop;
import io.xrtc.server.session.Sessions;
import java.net.InetAddress;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The routes of the API under {@code /v1/}. Each reads its parameters and calls one query. Several threads may call at
 * once.
 */
public final class Endpoints {
    private final Sessions sessions;
    private final RoutingLoop routing;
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
                row(GET, "/v1/peers/{peer}", request -> peers.view(request.required("peer"))),
                row(GET, "/v1/peers/{peer}/detail", this::detail),
                row(GET, "/v1/peers/{peer}/advertised", this::advertised, "limit", "cursor"),
                row(GET, "/v1/peers/{peer}/filter", this::entries, "search", "limit", "cursor"),
                row(GET, "/v1/peers/{peer}/explain", this::explain, "route", "family", "detail"),
                row(GET, "/v1/peers/{peer}/preview", this::previewEntries, "gain", "lose"),
                row(POST, "/v1/peers/{peer}/reset", this::reset, "message"),
                row(POST, "/v1/peers/{peer}/refresh", this::refresh, "direction"),
                row(GET, "/v1/filters", this::entries, "search", "limit", "cursor"),
                row(GET, "/v1/vpn", this::vpn, "target", "limit"),
                row(GET, "/v1/events", this::events, "after", "peer", "limit"),
                row(GET, "/v1/server", request -> ServerView.of(sessions)),
                row(GET, "/v1/askers", this::askers, "community", "limit", "cursor"),
                row(
                        GET,
                        "/v1/routes",
                        this::routes,
                        "to",
                        "from",
                        "family",
                        "community",
                        "prefix",
                        "mac",
                        "vni",
                        "rd",
                        "next-hop",
                        "search",
                        "detail",
                        "limit",
                        "cursor"),
                row(
                        GET,
                        "/v1/trie",
                        request -> filters.trie(request.required("key"), peer(request, "peer")),
                        "key",
                        "peer"),
                row(GET, "/v1/audit", this::audit, "limit"),
                row(GET, "/v1/dump", request -> new ApiResponse(new TableDump(routing, sessions.config()))),
                row(GET, "/v1/changes", this::changes, "after", "peer"),
                row(GET, "/v1/churn", request -> changes.churn()),
                row(GET, "/v1/preview", request -> reloader.preview(Optional.empty())),
                row(POST, "/v1/preview", request -> reloader.preview(request.optional(Endpoint.BODY))),
                row(POST, "/v1/reload", request -> reloader.reload()));
    }

    private Pager.Page<?> peers(ApiRequest request) {
        return page("peers", request, () -> TruncatedList.whole(peers.list(request.search())), view -> view);
    }

    private PeerDetail detail(ApiRequest request) {
        return new PeerDetailQuery(sessions, routing).detail(request.required("peer"));
    }

    private Pager.Page<?> advertised(ApiRequest request) {
        InetAddress peer = peers.findConfigured(request.required("peer"));
        return page(
                "advertised " + peer,
                request,
                () -> TruncatedList.whole(AdvertisedQuery.list(routing, peer)),
                AdvertisedQuery.TracedMembership::view);
    }

    private VpnView vpn(ApiRequest request) {
        String target = request.optional("target")
                .orElseThrow(
                        () -> new IllegalArgumentException("the target is missing; give one such as target:65000:1"));
        return VpnQuery.view(sessions, routing, target, request.limit());
    }

    /** A refused connection is an event too, so its peer may be in no config. */
    private RecentEvents events(ApiRequest request) {
        return RecentEvents.of(
                sessions.history().events(),
                request.number("after").orElse(0L),
                request.optional("peer").map(peers::parse),
                request.limit());
    }

    private Audit audit(ApiRequest request) {
        return Audit.of(routing, sessions.config(), peers.findings(), request.limit());
    }

    private Pager.Page<?> entries(ApiRequest request) {
        Optional<InetAddress> peer = peer(request, "peer");
        Predicate<String> search = request.search();
        Predicate<CountedEntry> wanted = entry -> request.optional("search").isEmpty() || entry.matches(search);
        return page(
                "filter " + peer,
                request,
                () -> TruncatedList.whole(
                        filters.entries(peer).stream().filter(wanted).toList()),
                CountedEntry::view);
    }

    private Pager.Page<?> askers(ApiRequest request) {
        return page(
                "askers",
                request,
                () -> TruncatedList.whole(filters.interestedPeers(request.required("community"))),
                asker -> asker);
    }

    private Pager.Page<?> routes(ApiRequest request) {
        Map<TextCondition, String> texts = new EnumMap<>(TextCondition.class);
        for (TextCondition condition : TextCondition.values()) {
            request.optional(condition.toString()).ifPresent(text -> texts.put(condition, text));
        }
        var criteria = new RouteQuery.RouteCriteria(recipient(request), peer(request, "from"), family(request), texts);
        boolean detail = request.flag("detail");
        return pager.page(
                "routes",
                request.limit(),
                request.optional("cursor"),
                () -> new RouteQuery(routing, sessions.config()).list(criteria, detail));
    }

    /** The command takes the peer where an operator may well put a customer's address. */
    private Optional<InetAddress> recipient(ApiRequest request) {
        try {
            return peer(request, "to");
        } catch (NotFoundException noPeer) {
            throw new ApiException(NOT_FOUND, noPeer.getMessage() + " (for the routes to an address, use --prefix)");
        }
    }

    private Explanation explain(ApiRequest request) {
        return new ExplainQuery(routing, sessions.config())
                .explain(requiredPeer(request), request.required("route"), family(request), request.flag("detail"));
    }

    private RouteDelta previewEntries(ApiRequest request) {
        return new PreviewQuery(routing, sessions.config())
                .ofEntries(
                        requiredPeer(request),
                        request.optional("gain").orElse(""),
                        request.optional("lose").orElse(""));
    }

    private FilterChanges changes(ApiRequest request) {
        return FilterChanges.of(changes.after(request.number("after").orElse(Long.MAX_VALUE)), peer(request, "peer"));
    }

    private ResetResult reset(ApiRequest request) {
        InetAddress peer = requiredPeer(request);
        String message = request.optional("message").orElse("");
        if (sessions.isShutDown(peer)) {
            String name = Addresses.text(peer);
            throw new ApiException(CONFLICT, "peer " + name + " is shut down; \"rtc enable " + name + "\" ends that");
        }
        sessions.reset(peer, message);
        // A peer that is restarting has no session to end, and its stale routes go all the same.
        routing.order(reflector -> reflector.abandonRestart(peer));
        return ResetResult.of(Addresses.text(peer), message);
    }

    private ManualRefresh refresh(ApiRequest request) {
        String direction = request.oneOf("direction", List.of("both", "in", "out"));
        return ManualRefresh.perform(
                routing,
                sessions.config().codePoints(),
                requiredPeer(request),
                !direction.equals("out"),
                !direction.equals("in"));
    }

    private <T> Pager.Page<?> page(
            String name, ApiRequest request, Supplier<TruncatedList<T>> list, Function<T, ?> view) {
        return pager.page(name, request.limit(), request.optional("cursor"), list, view);
    }

    private InetAddress requiredPeer(ApiRequest request) {
        return peers.find(request.required("peer")).address();
    }

    private Optional<InetAddress> peer(ApiRequest request, String name) {
        return request.optional(name).map(text -> peers.find(text).address());
    }

    private Optional<Family> family(ApiRequest request) {
        return request.optional("family").map(name -> {
            Family family = FamilyNames.parseAnySpelling(name, sessions.config().codePoints());
            if (!NlriLayout.families().contains(family)) {
                throw new IllegalArgumentException(
                        name + " has memberships, not routes; \"rtc show filters\" lists them");
            }
            return family;
        });
    }

    private static Endpoint row(HttpMethod method, String path, Function<ApiRequest, Object> answer, String... query) {
        return new Endpoint(method, path, Set.of(query), answer);
    }
}
