package io.xrtc.server.text;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Memberships as text that means the same in every key and command. {@link Membership#toString} is not always that: a
 * length counts other bits in a community, and {@code origin 65000 *} is also a range of Route Origins.
 */
public final class MembershipText {
    private static final Pattern MORE_THAN_A_COMMUNITY = Pattern.compile(
            "(?is)(?:\\S+\\s+){0,2}origin\\s+[\\d.]+\\s+\\S.*|(?:\\S+\\s+){1,2}(?:default|\\*|(?:xtarget|xxc):.*)");

    private MembershipText() {}

    /** Returns text such as {@code origin 65000 target:65000:16-31}. */
    public static String of(Membership membership) {
        return membership.isDefault() ? membership.toString() : head(membership) + community(membership);
    }

    /** Returns the same for a membership as the JSON has it. */
    public static String of(String printed) {
        return printed.contains("/") || printed.endsWith(" *") ? of(Membership.parse(printed)) : printed;
    }

    /** Returns the part after the origin, or {@code default}. */
    public static String community(Membership membership) {
        if (membership.length() == membership.form().minLength()) {
            return membership.form() == Form.RTC ? "target:*" : "*";
        }
        String printed = membership.communityText();
        String range = printed.contains("/")
                ? CommunityRange.of(membership.community()).toString()
                : printed;
        return range.contains("/") ? printed : range;
    }

    /** Returns the texts of a list, with one for all the memberships that a range stands for. */
    public static List<String> list(List<Membership> memberships) {
        return list(memberships, MembershipText::head);
    }

    /** Returns the same for a list whose origins do not count. */
    public static List<String> listWithoutOrigins(List<Membership> memberships) {
        return list(memberships, MembershipText::family);
    }

    /** Returns the communities of the memberships that were read from one text. */
    public static CommunityRange range(List<Membership> memberships) {
        return ranges(memberships).get(0);
    }

    /**
     * Reads text where a community is expected, and a whole membership may have been pasted.
     *
     * @param originAs that of a membership that names none
     * @throws IllegalArgumentException if it is neither
     */
    public static <T> T communityOrMembership(
            String text, long originAs, Function<String, T> community, Function<List<Membership>, T> membership) {
        try {
            return community.apply(text);
        } catch (IllegalArgumentException noCommunity) {
            if (!MORE_THAN_A_COMMUNITY.matcher(text.strip()).matches()) {
                throw noCommunity;
            }
            return membership.apply(readOrThrow(text, originAs, noCommunity));
        }
    }

    /** Returns the text of a membership that was read with the origin 0, which is then left out again. */
    static String asWritten(Membership membership) {
        return membership.isDefault() || membership.originAs() != 0
                ? of(membership)
                : family(membership) + community(membership);
    }

    /** Text with spaces may be a mistyped community, whose own error then says more. */
    private static List<Membership> readOrThrow(String text, long originAs, IllegalArgumentException noCommunity) {
        try {
            return Membership.parseRange(text, originAs);
        } catch (IllegalArgumentException noMembership) {
            throw text.contains("origin ") ? noMembership : noCommunity;
        }
    }

    private static List<String> list(List<Membership> memberships, Function<Membership, String> head) {
        List<String> texts = new ArrayList<>();
        int start = 0;
        while (start < memberships.size()) {
            int end = start + 1;
            while (end < memberships.size() && shareHead(memberships.get(start), memberships.get(end))) {
                end++;
            }
            addRun(texts, memberships.subList(start, end), head);
            start = end;
        }
        return texts;
    }

    /** Whole communities stay apart, as they were most likely written. */
    private static void addRun(List<String> texts, List<Membership> run, Function<Membership, String> head) {
        int start = 0;
        for (CommunityRange range : ranges(run)) {
            List<Membership> parts = run.subList(start, start + range.prefixes().size());
            start += parts.size();
            if (parts.size() == 1 || range.prefixes().stream().allMatch(CommunityPrefix::isWhole)) {
                parts.forEach(
                        each -> texts.add(each.isDefault() ? each.toString() : head.apply(each) + community(each)));
            } else {
                texts.add(head.apply(parts.get(0)) + range);
            }
        }
    }

    private static List<CommunityRange> ranges(List<Membership> memberships) {
        return CommunityRange.join(
                memberships.stream().map(Membership::community).toList());
    }

    private static boolean shareHead(Membership one, Membership other) {
        return one.family().equals(other.family()) && one.originAs() == other.originAs();
    }

    private static String head(Membership membership) {
        return family(membership) + "origin " + membership.originAs() + " ";
    }

    private static String family(Membership membership) {
        return membership.family().map(family -> family + " ").orElse("");
    }
}
