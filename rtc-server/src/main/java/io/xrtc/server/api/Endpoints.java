package io.xrtc.server.api;

import static io.netty.handler.codec.http.HttpMethod.GET;
import static io.netty.handler.codec.http.HttpMethod.POST;

import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.ConfigException;
import io.xrtc.server.config.Families;
import io.xrtc.server.control.Impossible;
import io.xrtc.server.control.Refresh;
import io.xrtc.server.control.Reloader;
import io.xrtc.server.inspect.Audit;
import io.xrtc.server.inspect.Entry;
import io.xrtc.server.inspect.Explainer;
import io.xrtc.server.inspect.Explanation;
import io.xrtc.server.inspect.Filters;
import io.xrtc.server.inspect.Forecast;
import io.xrtc.server.inspect.Missing;
import io.xrtc.server.inspect.Move;
import io.xrtc.server.inspect.Routes;
import io.xrtc.server.inspect.Sample;
import io.xrtc.server.routing.ChangeLog;
import io.xrtc.server.routing.Router;
import io.xrtc.server.routing.Routing;
import io.xrtc.server.session.Sessions;
import io.xrtc.server.text.MembershipText;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** What the API answers under {@code /v1/}, and whom it asks. Several threads may call at once. */
public final class Endpoints {
    private final Sessions sessions;
    private final Routing routing;
    private final ChangeLog changes;
    private final Reloader reloader;
    private final Peers peers;
    private final Filters filters;
    private final Listings listings = new Listings();

    public Endpoints(Sessions sessions, Router router, Reloader reloader) {
        this.sessions = sessions;
        this.routing = Routing.of(router);
        this.changes = router.changes();
        this.reloader = reloader;
        this.peers = new Peers(sessions, routing);
        this.filters = new Filters(routing, sessions.config());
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

    private Page<?> peers(Arguments asked) {
        return listings.page("peers", asked, () -> Sample.whole(peers.list(asked.search())), view -> view);
    }

    private Page<?> entries(Arguments asked) {
        Optional<InetAddress> peer = peer(asked, "peer");
        Predicate<String> search = asked.search();
        Predicate<Entry> wanted = entry -> asked.optional("search").isEmpty()
                || search.test(entry.membership().toString())
                || search.test(MembershipText.of(entry.membership()))
                || search.test(EntryView.sourceOf(entry));
        return listings.page(
                "filter " + peer,
                asked,
                () -> Sample.whole(filters.entries(peer).stream().filter(wanted).toList()),
                EntryView::of);
    }

    private Page<?> askers(Arguments asked) {
        return listings.page(
                "askers", asked, () -> Sample.whole(filters.askers(asked.required("community"))), asker -> asker);
    }

    private Page<?> routes(Arguments asked) {
        var query = new Routes.Query(
                peer(asked, "to"),
                peer(asked, "from"),
                family(asked),
                asked.optional("community"),
                asked.optional("prefix"));
        var routes = new Routes(routing, sessions.config());
        return listings.page("routes", asked, () -> routes.list(query), routes::view);
    }

    private Explanation explain(Arguments asked) {
        return new Explainer(routing, sessions.config())
                .explain(subject(asked), asked.required("route"), family(asked));
    }

    private Move previewEntries(Arguments asked) {
        return new Forecast(routing, sessions.config())
                .ofEntries(
                        subject(asked),
                        asked.optional("gain").orElse(""),
                        asked.optional("lose").orElse(""));
    }

    private Changes changes(Arguments asked) {
        return Changes.of(changes.after(asked.number("after").orElse(Long.MAX_VALUE)), peer(asked, "peer"));
    }

    private Reset reset(Arguments asked) {
        InetAddress peer = subject(asked);
        String message = asked.optional("message").orElse("");
        sessions.reset(peer, message);
        return Reset.of(Addresses.text(peer), message);
    }

    private Refresh refresh(Arguments asked) {
        String direction = asked.oneOf("direction", List.of("both", "in", "out"));
        return Refresh.order(
                routing,
                sessions.config().codePoints(),
                subject(asked),
                !direction.equals("out"),
                !direction.equals("in"));
    }

    private InetAddress subject(Arguments asked) {
        return peers.named(asked.required("peer")).address();
    }

    private Optional<InetAddress> peer(Arguments asked, String name) {
        return asked.optional(name).map(text -> peers.named(text).address());
    }

    private Optional<Family> family(Arguments asked) {
        return asked.optional("family").map(name -> {
            Family family = Families.parse(name, sessions.config().codePoints());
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
            } catch (Missing e) {
                throw new Refusal(HttpResponseStatus.NOT_FOUND, String.valueOf(e.getMessage()));
            } catch (Impossible e) {
                throw new Refusal(HttpResponseStatus.CONFLICT, String.valueOf(e.getMessage()));
            } catch (ConfigException e) {
                throw new Refusal(HttpResponseStatus.UNPROCESSABLE_ENTITY, String.valueOf(e.getMessage()));
            }
        });
    }
}
