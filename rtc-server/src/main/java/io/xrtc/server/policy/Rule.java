package io.xrtc.server.policy;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.Derivation;
import io.xrtc.core.community.Transitivity;
import io.xrtc.core.community.Xxc;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One step of a policy. On a route that it matches, it removes, sets the transitivity, attaches and adds, in that order.
 *
 * <p>The transitivity is set on the XXCs that {@code match} names, or on all if it names no XXC. Likewise, communities
 * are derived from the targets that it names, or from all if it names nothing of 8 or 20 octets. Those are the targets
 * that the route had before {@code remove}, so one rule can replace a target by its derived community.
 *
 * @param name what logs and explanations call it
 * @param match it applies to a route that has any of these, or to every route if there are none
 * @param remove the communities to take off
 * @param add the communities to put on
 * @param transitivity the T to give to XXCs
 * @param attachDerived whether to add the RT-derived communities of targets
 * @param verdict what happens next
 */
public record Rule(
        String name,
        List<CommunityPattern> match,
        List<CommunityPattern> remove,
        Tags add,
        Optional<Transitivity> transitivity,
        boolean attachDerived,
        Verdict verdict) {
    /** Takes off every RT-derived community, as section 6 of that draft advises for external neighbors, and goes on. */
    public static final Rule STRIP_DERIVED =
            named("strip-derived").remove("derived").then(Verdict.CONTINUE);

    /** What follows a rule that matched. */
    public enum Verdict {
        /** The route passes, and no later rule sees it. */
        ACCEPT,
        /** The route is dropped. */
        REJECT,
        /** The next rule sees the route as this one left it. */
        CONTINUE
    }

    /** Copies the lists. */
    public Rule {
        match = List.copyOf(match);
        remove = List.copyOf(remove);
    }

    /** Starts a rule that matches every route and changes nothing. */
    public static Builder named(String name) {
        return new Builder(name);
    }

    boolean matches(Tags tags) {
        return match.isEmpty() || match.stream().anyMatch(pattern -> pattern.matchesAny(tags));
    }

    Tags change(Tags before) {
        Tags tags = before;
        for (CommunityPattern pattern : remove) {
            tags = tags.minus(pattern);
        }
        if (transitivity.isPresent()) {
            tags = tags.plus(only(
                    chosen(tags, CommunityKind.EXTRA).map(xxc -> ((Xxc) xxc).withTransitivity(transitivity.get()))));
        }
        if (attachDerived) {
            tags = tags.plus(only(chosen(before, CommunityKind.EXTENDED, CommunityKind.IPV6)
                    .filter(Derivation::isDerivable)
                    .map(Derivation::derive)));
        }
        return add.equals(Tags.NONE) ? tags : tags.plus(add);
    }

    /** Returns the route's communities of these sizes: those that the match names, if it names any of these sizes. */
    private Stream<Community> chosen(Tags tags, CommunityKind... sizes) {
        List<CommunityKind> kinds = List.of(sizes);
        List<CommunityPattern> patterns = match.stream()
                .filter(pattern -> kinds.stream().anyMatch(pattern::names))
                .toList();
        return tags.communities().all().stream()
                .filter(each -> kinds.contains(each.kind()))
                .filter(each -> patterns.isEmpty() || patterns.stream().anyMatch(pattern -> pattern.matches(each)));
    }

    private static Tags only(Stream<? extends Community> communities) {
        return new Tags(Communities.of(communities.toList()), List.of(), List.of());
    }

    /** Builds a rule from text. Bad text is an {@link IllegalArgumentException} with a message for the user. */
    public static final class Builder {
        private final String name;
        private final List<CommunityPattern> match = new ArrayList<>();
        private final List<CommunityPattern> remove = new ArrayList<>();
        private Tags add = Tags.NONE;
        private Optional<Transitivity> transitivity = Optional.empty();
        private boolean attachDerived;

        private Builder(String name) {
            this.name = name;
        }

        /** Makes the rule apply to routes that have any of these. */
        public Builder match(String... patterns) {
            Stream.of(patterns).map(CommunityPattern::parse).forEach(match::add);
            return this;
        }

        /** Takes these off. */
        public Builder remove(String... patterns) {
            Stream.of(patterns).map(CommunityPattern::parse).forEach(remove::add);
            return this;
        }

        /** Puts these on. */
        public Builder add(String... communities) {
            add = add.plus(Tags.parse(communities));
            return this;
        }

        /** Sets T in the XXCs that the rule matches. */
        public Builder setTransitivity(Transitivity value) {
            transitivity = Optional.of(value);
            return this;
        }

        /** Adds the derived community of each target that the rule matches. */
        public Builder attachDerived() {
            attachDerived = true;
            return this;
        }

        /** Returns the rule. */
        public Rule then(Verdict verdict) {
            return new Rule(name, match, remove, add, transitivity, attachDerived, verdict);
        }
    }
}
