package io.xrtc.server.search;

import io.netty.util.NetUtil;
import io.xrtc.bgp.wire.NlriPart;
import io.xrtc.bgp.wire.NlriText;
import io.xrtc.server.config.RouteDistinguishers;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one field, in lower case, into its octets on the wire. Each method returns all that the text may mean. */
final class FieldText {
    private static final Pattern RD = Pattern.compile(RouteDistinguishers.SYNTAX);

    /** BIRD's form of an RD whose four-octet AS would fit in two. */
    private static final Pattern RD_WITH_TYPE = Pattern.compile("2:(\\d+)(:\\d+)");

    private static final Pattern ASDOT = Pattern.compile("(\\d{1,5})\\.(\\d{1,5})(:[^:]+)?");
    private static final Pattern DECIMAL = Pattern.compile("\\d{1,10}");
    private static final Pattern OCTETS = Pattern.compile("(?:0x)?((?:\\p{XDigit}{2})++)");
    private static final Pattern ADDRESS = Pattern.compile("[0-9a-f:.]{2,45}");
    private static final Pattern MAC_BY_OCTET =
            Pattern.compile("\\p{XDigit}{1,2}([:. -])(?:\\p{XDigit}{1,2}\\1){4}\\p{XDigit}{1,2}");
    private static final Pattern MAC_IN_GROUPS =
            Pattern.compile("\\p{XDigit}{4}([:.-])\\p{XDigit}{4}\\1\\p{XDigit}{4}|\\p{XDigit}{6}[:-]?\\p{XDigit}{6}");

    private static final Set<String> NO_ADDRESS = Set.of("*", "<nil>", "invalid ip", "n/a", "null");
    private static final Set<String> MAX_TAG = Set.of("ffff:ffff", "max-et");

    private FieldText() {}

    static List<byte[]> distinguisher(String text) {
        Matcher match = RD.matcher(standardDistinguisher(text));
        return match.matches() ? List.of(bigEndian(RouteDistinguishers.of(match), Long.BYTES)) : List.of();
    }

    /** Rewrites the forms of a four-octet AS that the config does not take. */
    static String standardDistinguisher(String text) {
        Matcher typed = RD_WITH_TYPE.matcher(text);
        return typed.matches() ? typed.group(1) + "l" + typed.group(2) : asplain(text);
    }

    /** RFC 5396: rewrites an AS in asdot, alone or as the start of an RD, and leaves any other text as it is. */
    static String asplain(String text) {
        Matcher dotted = ASDOT.matcher(text);
        if (!dotted.matches() || Integer.parseInt(dotted.group(2)) > 0xFFFF) {
            return text;
        }
        long asn = (Long.parseLong(dotted.group(1)) << Short.SIZE) + Long.parseLong(dotted.group(2));
        return asn + (dotted.group(3) == null ? "" : "l" + dotted.group(3));
    }

    static List<byte[]> number(String text, int octets) {
        return DECIMAL.matcher(text).matches() && Long.parseLong(text) >>> (Byte.SIZE * octets) == 0
                ? List.of(bigEndian(Long.parseLong(text), octets))
                : List.of();
    }

    static List<byte[]> tag(String text) {
        if (MAX_TAG.contains(text)) {
            return List.of(bigEndian(-1, 4));
        }
        return text.startsWith("0x") && text.matches("0x\\p{XDigit}{1,8}")
                ? List.of(bigEndian(Long.parseLong(text.substring(2), 16), 4))
                : number(text, 4);
    }

    /** Six octets, which may lack their leading zeros; or three groups, or two, or one. */
    static List<byte[]> mac(String text) {
        if (MAC_BY_OCTET.matcher(text).matches()) {
            return octets(text.replaceAll("\\b(\\w)\\b", "0$1").replaceAll("\\W", ""));
        }
        return MAC_IN_GROUPS.matcher(text).matches() ? octets(text.replaceAll("\\W", "")) : List.of();
    }

    static List<byte[]> address(String text) {
        byte[] address = ADDRESS.matcher(text).matches() ? NetUtil.createByteArrayFromIpAddressString(text) : null;
        return address == null ? List.of() : List.of(address);
    }

    /** Some routers print an absent address, or a wildcard, as zeros. */
    static List<byte[]> addressOrNone(String text) {
        if (NO_ADDRESS.contains(text)) {
            return List.of(new byte[0]);
        }
        List<byte[]> address = address(text);
        return !address.isEmpty() && Arrays.equals(address.get(0), new byte[address.get(0).length])
                ? List.of(new byte[0], address.get(0))
                : address;
    }

    static List<byte[]> nothing(String text) {
        return text.isEmpty() ? List.of(new byte[0]) : List.of();
    }

    static List<byte[]> octets(String text) {
        Matcher hex = OCTETS.matcher(text);
        return hex.matches() ? List.of(HexFormat.of().parseHex(hex.group(1))) : List.of();
    }

    /** The other way: returns a value as it stands in our spelling of a route. */
    static String of(NlriPart part, byte[] value) {
        return switch (part) {
            case RD -> NlriText.routeDistinguisher(ByteBuffer.wrap(value).getLong());
            case MAC -> HexFormat.ofDelimiter(":").formatHex(value);
            case TAG, SOURCE_AS, VE_ID, BLOCK_OFFSET -> new BigInteger(1, value).toString();
            case IP, PREFIX, SOURCE, GROUP, ORIGINATOR, INGRESS ->
                value.length == 0 ? "*" : value.length == 1 ? "*-bidir" : NetUtil.bytesToIpAddress(value);
            default -> "0x" + HexFormat.of().formatHex(value);
        };
    }

    static String name(NlriPart part) {
        return switch (part) {
            case RD, ESI, MAC, IP -> part.name();
            case PREFIX -> "address";
            default -> part.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        };
    }

    private static byte[] bigEndian(long value, int octets) {
        return Arrays.copyOfRange(
                ByteBuffer.allocate(Long.BYTES).putLong(value).array(), Long.BYTES - octets, Long.BYTES);
    }
}
