package io.xrtc.server.policy;

import io.xrtc.core.community.Communities;
import io.xrtc.core.community.Community;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * All the communities of a route: what policy reads and changes.
 *
 * @param communities those of 8, 20 and 24 octets
 * @param standard those of RFC 1997
 * @param large those of RFC 8092
 */
public record Tags(Communities communities, List<Integer> standard, List<LargeCommunity> large) {
    /** No community of any kind. */
    public static final Tags NONE = new Tags(Communities.NONE, List.of(), List.of());

    /** Copies the lists. */
    public Tags {
        standard = List.copyOf(standard);
        large = List.copyOf(large);
    }

    /**
     * Reads whole communities of any kind. A bare {@code 65000:1} is a Route Target.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Tags parse(String... texts) {
        Tags tags = NONE;
        for (String text : texts) {
            tags = tags.plus(PatternParser.whole(text));
        }
        return tags;
    }

    /** Returns these and then the others, each once. An XXC among the others replaces one that differs only in T. */
    Tags plus(Tags others) {
        List<Community> all = new ArrayList<>(communities.all());
        for (Community added : others.communities.all()) {
            int index = all.indexOf(added);
            if (index < 0) {
                all.add(added);
            } else {
                all.set(index, added);
            }
        }
        return new Tags(Communities.of(all), union(standard, others.standard), union(large, others.large));
    }

    /** Returns those that the pattern does not match. */
    Tags minus(CommunityPattern pattern) {
        return new Tags(
                communities.filter(each -> !pattern.matches(each)),
                standard.stream().filter(each -> !pattern.matchesStandard(each)).toList(),
                large.stream().filter(each -> !pattern.matchesLarge(each)).toList());
    }

    /** Returns the printed forms. */
    public List<String> texts() {
        return Stream.of(
                        communities.all(),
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
