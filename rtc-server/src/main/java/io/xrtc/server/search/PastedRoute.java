package io.xrtc.server.search;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A paste, without what routers and tickets put around a route.
 *
 * @param text in lower case, from the route's status marks on; an IPv4 prefix has its length
 * @param distinguisher an RD that stood apart, under its name
 */
record PastedRoute(String text, Optional<String> distinguisher) {
    /** A route, with the lines of a table around it. */
    private static final int MAX_READ = 2000;

    private static final Pattern QUOTES = Pattern.compile("[\"'`\u2018\u2019\u201c\u201d]");
    private static final Pattern BETWEEN_BRACKETS = Pattern.compile("]\\s*:\\s*\\[");
    private static final Pattern FINAL_PUNCTUATION = Pattern.compile("(?<=\\w)[.,;]$");

    /** With what Cisco adds, and FRR's name for its type. Not GoBGP's {@code [rd:...]}, which its templates read. */
    private static final Pattern NAMED_RD = Pattern.compile("(?<![\\w\\[])(?:route distinguisher|route dist\\.|rd)"
            + " *[: ] *(?:as2 |as4 |ip )?([0-9][0-9a-fx.l]*:[0-9a-fx.:l]*|0x\\p{XDigit}+)(?: +\\([^)]*\\))?"
            + "(?: +vrf router id \\S+)?(?:\\s*route distinguisher version: \\d+)?");

    /** IOS XR lists an imported route under the RD of its VRF, and names the one that it came with further down. */
    private static final Pattern SOURCE_RD = Pattern.compile("source route distinguisher: ([0-9.]+:\\d+)");

    /** A line of column headings has no digit, and no MAC that is all letters. */
    private static final String HEADING = "(?!.*(?:[a-f]{2}[.: -]?){6})[^\\d\\n]*+\\n";

    /** Headings, the name of BIRD's table, a line of FRR's log or GoBGP's monitor, or a field's name. */
    private static final Pattern INTRODUCTION = Pattern.compile("\\A(?:" + HEADING + "|table \\w+:\\s)*+\\s*+"
            + "(?:.*(?: rcvd | send update |\\[(?:del)?route] )|network +:|route (?=\\[)|type: (?=evpn-))?");

    private static final String ENTRY = "bgp routing table entry for ";

    private static final String IPV4 = "\\d{1,3}(?:\\.\\d{1,3}){3}";
    private static final Pattern MASK = Pattern.compile("(?<=\\.\\d{1,3})(?:/| +)(255(?:\\.\\d{1,3}){3})(?![\\w./])");

    /** A row with status marks, in which the next hop follows a network that has no length. */
    private static final Pattern BARE_NETWORK =
            Pattern.compile("^[a-z ]{0,3}[*>][a-z*>= ]{0,8}(" + IPV4 + ")(?=\\s+\\p{XDigit}*[.:])");

    static PastedRoute of(String pasted) {
        String text = pasted.substring(0, Math.min(pasted.length(), MAX_READ))
                .toLowerCase(Locale.ROOT)
                .replace('\u00a0', ' ');
        text = BETWEEN_BRACKETS.matcher(QUOTES.matcher(text).replaceAll("")).replaceAll("][");
        text = FINAL_PUNCTUATION.matcher(text.strip()).replaceFirst("");
        Optional<String> distinguisher = Optional.empty();
        Matcher named = NAMED_RD.matcher(text);
        if (named.find()) {
            Matcher source = SOURCE_RD.matcher(text);
            distinguisher = Optional.of(source.find() ? source.group(1) : named.group(1));
            text = named.replaceFirst(" ");
        }
        text = INTRODUCTION.matcher(text).replaceFirst("").replace(ENTRY, "").strip();
        text = MASK.matcher(text).replaceFirst(PastedRoute::maskAsLength);
        return new PastedRoute(BARE_NETWORK.matcher(text).replaceFirst(PastedRoute::withClassLength), distinguisher);
    }

    private static String maskAsLength(MatchResult mask) {
        return bits(mask.group(1))
                .filter(bits -> Integer.bitCount(bits) == Integer.numberOfLeadingZeros(~bits))
                .map(bits -> "/" + Integer.bitCount(bits))
                .orElse(mask.group());
    }

    /** IOS and early FRR leave out a length that is that of the network's class, or of the default route. */
    private static String withClassLength(MatchResult row) {
        return bits(row.group(1))
                .filter(network -> network << classLength(network) == 0)
                .map(network -> row.group() + "/" + classLength(network))
                .orElse(row.group());
    }

    private static int classLength(int network) {
        return network == 0 ? 0 : Byte.SIZE * Math.min(1 + Integer.numberOfLeadingZeros(~network), 3);
    }

    private static Optional<Integer> bits(String ipv4) {
        List<byte[]> address = FieldText.address(ipv4);
        return address.stream().findAny().map(octets -> ByteBuffer.wrap(octets).getInt());
    }
}
