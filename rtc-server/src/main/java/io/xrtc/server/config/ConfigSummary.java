package io.xrtc.server.config;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.xrtc.bgp.CodePoints;
import io.xrtc.core.Form;
import io.xrtc.core.distribution.Advertising;
import io.xrtc.core.distribution.MembershipPolicy;
import io.xrtc.core.path.Speaker;
import io.xrtc.server.policy.RoutePolicy;
import io.xrtc.server.policy.RouteRule;
import io.xrtc.server.text.MembershipText;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a config means, for a person to read: settings under their keys, as text, numbers and lists, and no secret. */
public record ConfigSummary(
        Map<String, Object> reflector,
        List<Map<String, Object>> neighbors,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Map<String, Object>> bmp,
        List<String> warnings) {
    /** Under this key a neighbor has its lists of memberships again, as text for people. */
    public static final String RANGES = "ranges";

    /** Under this key a neighbor has the rules of each policy, whose own key lists only their names. */
    public static final String RULES = "rules";

    /** Under this key a neighbor in a group has a list of {@link ValueSource}s for each key that is given. */
    public static final String SOURCES = "sources";

    public static ConfigSummary of(Config config) {
        return new ConfigSummary(
                reflector(config),
                config.neighbors().stream()
                        .map(neighbor -> withSources(neighbor, config))
                        .toList(),
                config.bmp().stream().map(BmpConfig::summary).toList(),
                config.warnings());
    }

    private static Map<String, Object> withSources(NeighborConfig neighbor, Config config) {
        Map<String, Object> settings = neighbor(neighbor, config.codePoints());
        NeighborSources sources = config.sources().get(neighbor.address());
        if (sources != null) {
            sources.addTo(settings);
        }
        return settings;
    }

    private static Map<String, Object> reflector(Config config) {
        Speaker speaker = config.speaker();
        var settings = new LinkedHashMap<String, Object>();
        settings.put("asn", speaker.asn());
        if (speaker.publicAsn() != speaker.asn()) {
            settings.put("confederation.id", speaker.publicAsn());
        }
        settings.put("router-id", Addresses.dotted(speaker.routerId()));
        settings.put("cluster-id", Addresses.dotted(speaker.clusterId()));
        settings.put("listen", Addresses.text(config.listen()));
        settings.put("api.listen", Addresses.text(config.api().listen()));
        config.api().token().ifPresent(secret -> settings.put("api.token", secret.toString()));
        addIfAny(settings, "api.hosts", config.api().hosts());
        config.api().tls().ifPresent(tls -> {
            settings.put("api.tls-certificate", tls.certificateFile().toString());
            settings.put("api.tls-key", tls.keyFile().toString());
            settings.put("api.tls-expires", tls.expires().toString());
        });
        settings.put("max-sessions", config.maxSessions());
        settings.put("max-handshakes", config.maxHandshakes());
        config.memoryBudgetMib().ifPresent(mib -> settings.put("memory-budget-mib", mib));
        settings.put("extra-rtc-afi", config.codePoints().extraRtc().afi());
        settings.put("extra-rtc-safi", config.codePoints().extraRtc().safi());
        settings.put("xxc-attribute", config.codePoints().xxcAttribute());
        settings.put("xxc-capability", config.codePoints().xxcCapability());
        settings.put("ignore-origin", config.rtc().ignoreOrigin());
        settings.put("block-ipv6-targets", config.rtc().blockIpv6Targets());
        settings.put("external-paths", config.rtc().externalPaths());
        settings.put("end-of-rib-wait", config.rtc().endOfRibWait().toSeconds());
        settings.put("routes-wait-for-end-of-rib", config.rtc().routesWaitForEndOfRib());
        TargetLimitParser.summarize(config.targetLimits(), settings);
        return settings;
    }

    private static Map<String, Object> neighbor(NeighborConfig neighbor, CodePoints codePoints) {
        var settings = new LinkedHashMap<String, Object>();
        settings.put("address", neighbor.address().toString());
        if (!neighbor.description().isEmpty()) {
            settings.put("description", neighbor.description());
        }
        settings.put("asn", neighbor.asn());
        settings.put("relation", word(neighbor.relation()));
        settings.put("families", FamilyNames.names(neighbor.families(), codePoints));
        addSession(settings, neighbor);
        settings.put("basic-encodings-only", neighbor.basicEncodingsOnly());
        settings.put("allow-own-as", neighbor.allowOwnAs());
        settings.put("accept-own", neighbor.acceptOwn());
        settings.put("accept-graceful-shutdown", neighbor.acceptGracefulShutdown());
        settings.put("xxc", neighbor.xxc());
        settings.put("xxc-mode", word(neighbor.xxcMode()));
        settings.put("keep-one-time-xxc", neighbor.keepOneTimeXxc());
        settings.put("strip-non-transitive", neighbor.stripNonTransitive());
        neighbor.staticMembership().ifPresent(list -> settings.put("static-membership", texts(list)));
        addIfAny(settings, "extra-rtc-families", FamilyNames.names(neighbor.extraRtcFamilies(), codePoints));
        Advertising advertising = neighbor.advertising();
        String mode = neighbor.advertisesTargets() ? "targets" : word(advertising.mode());
        settings.put("advertise", advertising.mode() == Advertising.Mode.LIST ? texts(advertising.list()) : mode);
        settings.put("aggregate", advertising.aggregate());
        settings.put("whole-targets-only", advertising.wholeTargetsOnly());
        addIfAny(settings, "memberships-in", names(neighbor.membershipsIn()));
        addIfAny(settings, "memberships-out", names(neighbor.membershipsOut()));
        addIfAny(settings, "policy-in", names(neighbor.policyIn()));
        addIfAny(settings, "policy-out", names(neighbor.policyOut()));
        settings.put("max-memberships", text(neighbor.membershipLimit()));
        settings.put("max-routes", text(neighbor.routeLimit()));
        if (neighbor.memoryWeight() != 1) {
            settings.put("memory-weight", neighbor.memoryWeight());
        }
        settings.put(RANGES, ranges(neighbor));
        settings.put(RULES, rules(neighbor));
        return settings;
    }

    private static Map<String, Object> ranges(NeighborConfig neighbor) {
        var lists = new LinkedHashMap<String, Object>();
        neighbor.staticMembership().ifPresent(list -> lists.put("static-membership", MembershipText.list(list)));
        addIfAny(lists, "advertise", MembershipText.list(neighbor.advertising().list()));
        return lists;
    }

    private static Map<String, Object> rules(NeighborConfig neighbor) {
        var policies = new LinkedHashMap<String, Object>();
        addIfAny(policies, "memberships-in", ruleSummaries(neighbor.membershipsIn()));
        addIfAny(policies, "memberships-out", ruleSummaries(neighbor.membershipsOut()));
        addIfAny(policies, "policy-in", ruleSummaries(neighbor.policyIn()));
        addIfAny(policies, "policy-out", ruleSummaries(neighbor.policyOut()));
        return policies;
    }

    /** Returns each rule under the keys of the file. Written back as TOML, it is the same rule. */
    private static List<Map<String, Object>> ruleSummaries(MembershipPolicy policy) {
        return policy.rules().stream().map(ConfigSummary::summary).toList();
    }

    private static List<Map<String, Object>> ruleSummaries(RoutePolicy policy) {
        return policy.rules().stream().map(RouteRuleSummary::of).toList();
    }

    private static void addSession(Map<String, Object> settings, NeighborConfig neighbor) {
        settings.put("passive", neighbor.passive());
        if (!neighbor.passive()) {
            settings.put("port", neighbor.port());
            neighbor.localAddress().ifPresent(local -> settings.put("local-address", Addresses.text(local)));
            settings.put("connect-retry", neighbor.connectRetry().toSeconds());
        }
        neighbor.password().ifPresent(secret -> settings.put("password", secret.toString()));
        neighbor.ttlSecurity().ifPresent(hops -> settings.put("ttl-security", hops));
        settings.put("hold-time", neighbor.holdTime().toSeconds());
        settings.put("graceful-restart", neighbor.gracefulRestart());
        settings.put("stale-time", neighbor.staleTime().toSeconds());
        settings.put("restart-time", neighbor.restart().restartTime().toSeconds());
        settings.put(
                "long-lived-stale-time", neighbor.restart().longLivedStaleTime().toSeconds());
        settings.put("graceful-notification", neighbor.restart().notification());
        settings.put("add-path", neighbor.addPath());
        settings.put("add-path-receive", neighbor.addPathReceive());
        if (neighbor.addPathSend() > 0) {
            settings.put("add-path-send", neighbor.addPathSend() == Integer.MAX_VALUE ? "all" : neighbor.addPathSend());
        }
        settings.put("best-per-filter", neighbor.bestPerFilter());
        settings.put("extended-messages", neighbor.extendedMessages());
    }

    private static void addIfAny(Map<String, Object> settings, String key, List<?> list) {
        if (!list.isEmpty()) {
            settings.put(key, list);
        }
    }

    private static List<String> names(MembershipPolicy policy) {
        return policy.rules().stream().map(MembershipPolicy.Rule::name).toList();
    }

    private static List<String> names(RoutePolicy policy) {
        return policy.rules().stream().map(RouteRule::name).toList();
    }

    private static String text(PrefixLimit limit) {
        return limit.max() + "; warns at " + limit.warnAt() + ", restarts "
                + limit.restartAfter()
                        .map(wait -> "after " + wait.toSeconds() + " s")
                        .orElse("when reset");
    }

    private static List<String> texts(List<?> values) {
        return values.stream().map(Object::toString).toList();
    }

    /** Returns a constant as the file spells it. */
    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Map<String, Object> summary(MembershipPolicy.Rule rule) {
        var keys = new LinkedHashMap<String, Object>();
        keys.put("name", rule.name());
        addIfAny(keys, "forms", texts(rule.forms().stream().sorted().toList()));
        addIfAny(keys, "origins", rule.origins().stream().sorted().toList());
        addIfAny(keys, "within", MembershipText.listWithoutOrigins(rule.within()));
        if (rule.minLength() > 0) {
            keys.put("min-length", rule.minLength());
        }
        if (rule.maxLength() < Form.EXTRA_RTC.maxLength()) {
            keys.put("max-length", rule.maxLength());
        }
        keys.put("action", rule.accept() ? "accept" : "reject");
        return keys;
    }
}
