package io.xrtc.server.query;

import io.xrtc.server.config.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a community or a membership, and for one that is mistyped suggests the nearest that can be read. */
public final class TypoHints {
    private static final List<String> WORDS = List.of(
            "target",
            "xtarget",
            "origin",
            "xxc",
            "derived",
            "as",
            "ipv4",
            "ipv6",
            "evpn",
            "es-import",
            "vpnv4",
            "vpnv6",
            "vpls",
            "rtc",
            "extra-rtc",
            "default",
            "community",
            "large",
            "no-export",
            "no-advertise",
            "accept-own",
            "graceful-shutdown",
            "llgr-stale",
            "no-llgr",
            "blackhole");

    private static final Pattern WORD = Pattern.compile("(?<![\\w.])[a-z][a-z0-9]*(?:-[a-z]+)*");
    private static final Pattern NO_COLON = Pattern.compile("(?<=\\w)(?:[;,_=]|::|-(?=\\d))(?=[\\w*])");

    private TypoHints() {}

    /**
     * Returns what the parser makes of the text.
     *
     * @throws IllegalArgumentException with the parser's message, or with a suggestion
     */
    public static <T> T parse(String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException unreadable) {
            String spelled = respelled(text.strip().toLowerCase(Locale.ROOT));
            throw Stream.of(spelled, NO_COLON.matcher(spelled).replaceAll(":"))
                    .filter(candidate -> reads(candidate, parser))
                    .findFirst()
                    .map(corrected -> new IllegalArgumentException(
                            "cannot read \"" + text + "\"; " + Spelling.didYouMean(corrected), unreadable))
                    .orElse(unreadable);
        }
    }

    private static String respelled(String text) {
        return WORD.matcher(text)
                .replaceAll(word -> Spelling.nearest(word.group(), WORDS).orElseGet(word::group));
    }

    private static boolean reads(String text, Function<String, ?> parser) {
        try {
            return parser.apply(text) != null;
        } catch (IllegalArgumentException stillUnreadable) {
            return false;
        }
    }
}
