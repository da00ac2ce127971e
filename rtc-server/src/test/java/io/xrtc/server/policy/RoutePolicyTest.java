package io.xrtc.server.policy;

import static io.xrtc.server.policy.RouteRule.Action.ACCEPT;
import static io.xrtc.server.policy.RouteRule.Action.CONTINUE;
import static io.xrtc.server.policy.RouteRule.Action.REJECT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.Family;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.policy.RoutePolicy.Result;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutePolicyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            65000:1                    | target:65000:1                 | community:65000:1
            target:65000:*             | target:65000:9                 | target:65000L:9
            target:65000:4096/52       | target:65000:8191              | target:65000:8192
            target:[2001:db8::1]:*     | target:[2001:db8::1]:7         | target:[2001:db8::2]:7
            target:*                   | target:[::1]:7                 | xtarget:as:1:1
            xtarget:*                  | xtarget:evpn-as:1:1            | xxc:as:0x03:1:1
            xxc:*                      | xxc:40:1:1@one-time            | target:1:1
            origin:*                   | origin:192.0.2.1:1             | router-mac:00:11:22:33:44:55
            xtarget:as:1:*             | xtarget:as:1:5@one-time        | xtarget:as:2:5
            xtarget:as:1:*@transitive  | xtarget:as:1:5                 | xtarget:as:1:5@one-time
            derived                    | derived:[::1]:7                | ext:opaque:0x15:0x000000000001
            derived:*                  | derived:1:1                    | target:1:1
            non-transitive             | target:opaque:1                | xtarget:as:1:1@administration
            non-transitive             | xtarget:as:1:1@non-transitive  | target:1:1
            Community 65000 : *        | community:65000:65535          | community:65001:0
            community:65000:256/24     | community:65000:511            | community:65000:512
            community:65000:100-199    | community:65000:199            | community:65000:200
            community:64512-65534:*    | community:65534:9              | large:65534:9:0
            large:1:5-4294967295:*     | large:1:4294967295:7           | large:1:4:7
            target:65000:100-199       | target:65000:100               | target:65000:99
            target:65000:16/92         | target:65000:31                | target:65000:32
            origin 7 target:*          | target:1:1                     | origin:7:1
            community:*                | no-advertise                   | large:1:1:1
            NO_EXPORT                  | community:65535:65281          | no-export-subconfed
            large:4294967295:1:*       | large:4294967295:1:4294967295  | large:4294967295:2:0
            large:1:4294967295:3       | large:1:4294967295:3           | large:1:4294967295:2
            """)
    void aPatternMatchesItsSetAndNoMore(String text, String inside, String outside) {
        var rule = RuleBuilder.named("r").match(text).remove(text).then(ACCEPT);
        assertThat(after(inside + " " + outside, rule)).isEqualTo(outside);
        assertThat(CommunityPattern.parse(text).matchesAny(RouteCommunities.parse(outside)))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            community:65536:1       | 0 to 65535, not "65536"
            community:1             | like community:65000:1
            community:1:1/16        | past the length
            community:1:1/33        | 0 to 32
            large:1:2               | like large:65000:1:2
            large:1:2:3:*           | like large:65000:1:2
            large:1:2:4294967296    | 0 to 4294967295
            large:1:*               | one whole community
            derived                 | one whole community
            """)
    void aRefusalNamesTheCause(String text, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> RouteCommunities.parse(text))
                .withMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "target:1:*",
                "xtarget:as:1:*@transitive",
                "xtarget:as:1:2@transitive/191",
                "xtarget:as:1:1@one-time",
                "derived",
                "no-export",
                "community:*",
                "community:65535:*",
                "community:1:256/24",
                "large:1:4294967295:*",
                "large:1:2:3"
            })
    void aPatternPrintsAsItIsWritten(String text) {
        assertThat(CommunityPattern.parse(text)).hasToString(text);
    }

    @Test
    void theFirstRuleThatDecidesWins() {
        var policy = RoutePolicy.of(List.of(
                RuleBuilder.named("mark")
                        .match("target:1:1")
                        .add("community:1:1")
                        .then(CONTINUE),
                RuleBuilder.named("marked").match("target:9:9", "community:1:1").then(ACCEPT),
                RuleBuilder.named("the rest").then(REJECT)));
        assertThat(policy.apply(Family.VPNV4, PathAttributes.LOCAL, RouteCommunities.parse("1:1")))
                .isEqualTo(new Result.AcceptedRoute(
                        RouteCommunities.parse("1:1", "community:1:1"), PathMetrics.UNCHANGED));
        assertThat(policy.apply(Family.VPNV4, PathAttributes.LOCAL, RouteCommunities.parse("1:2")))
                .isEqualTo(new Result.RejectedRoute("the rest"));
    }

    @Test
    void aRouteThatEndsAsItBeganIsTheSameInstance() {
        var tags = RouteCommunities.parse("1:1", "no-export");
        var policy = RoutePolicy.of(List.of(
                RouteRule.STRIP_DERIVED,
                RuleBuilder.named("r").add("1:1", "no-export").then(CONTINUE)));
        assertThat(((Result.AcceptedRoute) policy.apply(Family.VPNV4, PathAttributes.LOCAL, tags)).communities())
                .isSameAs(tags);
    }

    @Test
    void transitivityIsSetOnTheMatchingXxcsAlone() {
        var rule = RuleBuilder.named("r")
                .match("xtarget:as:1:*")
                .setTransitivity(Transitivity.NON_TRANSITIVE)
                .then(ACCEPT);
        assertThat(after("xtarget:as:1:1 xtarget:as:2:1", rule))
                .isEqualTo("xtarget:as:1:1@non-transitive xtarget:as:2:1");
    }

    @Test
    void aMatchOnAnotherKindActsOnAll() {
        var rule = RuleBuilder.named("r")
                .match("no-export")
                .setTransitivity(Transitivity.ONE_TIME)
                .attachDerived()
                .then(ACCEPT);
        assertThat(after("1:1 xtarget:as:2:1 no-export", rule))
                .isEqualTo("target:1:1 derived:1:1 xtarget:as:2:1@one-time no-export");
    }

    @Test
    void anAddedXxcBringsItsOwnTransitivity() {
        assertThat(after(
                        "xtarget:as:1:1",
                        RuleBuilder.named("r")
                                .add("xtarget:as:1:1@administration")
                                .then(ACCEPT)))
                .isEqualTo("xtarget:as:1:1@administration");
    }

    @Test
    void oneRuleReplacesATargetByItsDerivedCommunity() {
        var rule = RuleBuilder.named("r")
                .match("1:*")
                .remove("1:*")
                .attachDerived()
                .then(ACCEPT);
        assertThat(after("1:1 2:2", rule)).isEqualTo("target:2:2 derived:1:1");
    }

    @Test
    void aTargetWithoutDerivationIsLeftAlone() {
        String uuid = "target:uuid:0x" + "ab".repeat(16) + ":1";
        assertThat(after(uuid, RuleBuilder.named("r").attachDerived().then(ACCEPT)))
                .isEqualTo(uuid);
    }

    @Test
    void strippingDerivedCommunitiesLeavesTheRest() {
        assertThat(after("1:1 derived:1:1 evi-rt:1:1 derived:[::1]:1", RouteRule.STRIP_DERIVED))
                .isEqualTo("target:1:1 evi-rt:1:1");
    }

    @Test
    void policiesAreEqualByValue() {
        assertThat(rejecting("RT:1:*")).isEqualTo(rejecting("target:1:*")).hasSameHashCodeAs(rejecting("1:*"));
        assertThat(rejecting("1:*")).isNotEqualTo(rejecting("2:*"));
        assertThat(RoutePolicy.of(List.of())).isEqualTo(RoutePolicy.NONE);
    }

    private static RoutePolicy rejecting(String pattern) {
        return RoutePolicy.of(List.of(RuleBuilder.named("r").match(pattern).then(REJECT)));
    }

    private static String after(String before, RouteRule rule) {
        var outcome = RoutePolicy.of(List.of(rule))
                .apply(Family.VPNV4, PathAttributes.LOCAL, RouteCommunities.parse(before.split(" ")));
        return ((Result.AcceptedRoute) outcome).communities().toString();
    }
}
