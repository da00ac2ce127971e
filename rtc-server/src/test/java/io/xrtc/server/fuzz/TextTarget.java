package io.xrtc.server.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Family;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityPrefix;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.core.community.Esi;
import io.xrtc.server.config.AddressRange;
import io.xrtc.server.policy.AsPathPattern;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.text.MembershipWarnings;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A text form is refused in words of our own, or is read to a value whose printed form reads back the same. */
final class TextTarget implements Target {
    private static final List<Function<String, Object>> PARSERS = List.of(
            Community::parse,
            CommunityPrefix::parse,
            CommunityRange::parse,
            Membership::parse,
            text -> Membership.parse(text, 65_000),
            CommunityPattern::parse,
            AsPathPattern::parse,
            Esi::parse,
            Family::parse,
            AddressRange::parse);

    @Override
    public Stream<byte[]> seeds() throws IOException {
        Stream<String> others = Stream.of(
                "192.0.2.0/24", "2001:db8::/32", "1/128", "1.10+ [^1 2-3]{1,3} .*", "00:11:22:33:44:55:66:77:88:99");
        return Stream.concat(others, Target.inManual("communities.md", "`([^`\n]+)`"))
                .map(text -> text.getBytes(UTF_8));
    }

    @Override
    public Stream<String> words() throws IOException {
        return Stream.concat(
                Stream.of("65535", "65536", "4294967295", "4294967296", "18446744073709551616", "::ffff:", "/84"),
                Target.inManual("communities.md", "([a-z][a-z0-9-]*:)"));
    }

    @Override
    public void check(byte[] input) {
        String text = new String(input, UTF_8);
        for (Function<String, Object> parser : PARSERS) {
            Object value;
            try {
                value = parser.apply(text);
            } catch (IllegalArgumentException refusal) {
                // A subclass, such as NumberFormatException, has the words of a library.
                if (refusal.getClass() != IllegalArgumentException.class || refusal.getMessage() == null) {
                    throw refusal;
                }
                continue;
            }
            assertThat(parser.apply(value.toString())).isEqualTo(value);
            checkWarnings(text, value);
        }
    }

    /** A warning that failed would turn valid text into an error. */
    private static void checkWarnings(String text, Object value) {
        if (value instanceof Membership) {
            assertThat(MembershipWarnings.of(text)).allMatch(warning -> warning.contains(text.strip()));
        } else if (value instanceof CommunityPattern) {
            assertThat(PatternWarnings.of(text)).allMatch(warning -> warning.contains(text.strip()));
        }
    }
}
