package io.xrtc.server.policy;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All the communities of a route: what policy reads and changes.
 *
 * @param extended those of 8, 20 and 24 octets
 * @param standard those of RFC 1997
 * @param large those of RFC 8092
 */
public record RouteCommunities(Communities extended, List<Integer> standard, List<LargeCommunity> large) {
    /** No community of any kind. */
    public static final RouteCommunities NONE = new RouteCommunities(Communities.NONE, List.of(), List.of());

    /** Copies the lists. */
    public RouteCommunities {
        standard = List.copyOf(standard);
        large = List.copyOf(large);
    }

    /**
     * Reads whole communities of any kind. A bare {@code 65000:1} is a Route Target.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static RouteCommunities parse(String... texts) {
        RouteCommunities communities = NONE;
        for (String text : texts) {
            communities = communities.plus(PatternParser.whole(text));
        }
        return communities;
    }

    /** Returns these and then the others, each once. An XXC among the others replaces one that differs only in T. */
    RouteCommunities plus(RouteCommunities others) {
        List<Community> all = new ArrayList<>(extended.all());
        for (Community added : others.extended.all()) {
            int index = all.indexOf(added);
            if (index < 0) {
                all.add(added);
            } else {
                all.set(index, added);
            }
        }
        return new RouteCommunities(Communities.of(all), union(standard, others.standard), union(large, others.large));
    }

    /** Returns those that the pattern does not match. */
    RouteCommunities minus(CommunityPattern pattern) {
        return new RouteCommunities(
                extended.filter(each -> !pattern.matches(each)),
                standard.stream().filter(each -> !pattern.matchesStandard(each)).toList(),
                large.stream().filter(each -> !pattern.matchesLarge(each)).toList());
    }

    /** Returns the printed forms. */
    public List<String> texts() {
        return Stream.of(
                        extended.all(),
                        standard.stream().map(StandardCommunity::name).toList(),
                        large)
                .flatMap(List::stream)
                .map(Object::toString)
                .toList();
    }

    /** Returns the printed forms, with spaces between them. */
    @Override
    public String toString() {
        return String.join(" ", texts());
    }

    private static <T> List<T> union(List<T> first, List<T> second) {
        return second.isEmpty()
                ? first
                : Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
