package io.xrtc.examples.proxy;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.net.InetAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sessions themselves are tested with real daemons, by ProxyIT in rtc-server. */
class ProxyArgumentsTest {
    private static final String RIGHT = "65000 192.0.2.254 [2001:db8::1]:179 127.0.0.1:1179"
            + " 198.51.100.9=127.3.0.1 198.51.100.0/23=127.1.0.0,targets 2001:db8::/112=127.2.0.0";

    @ParameterizedTest
    @CsvSource({
        "198.51.100.7, 127.1.0.7",
        "198.51.101.255, 127.1.1.255",
        "198.51.100.9, 127.3.0.1",
        "2001:db8::102, 127.2.1.2",
        "198.51.102.0, none",
        "2001:db8::1:0, none",
        "::c633:6407, none"
    })
    void aPeKeepsItsHostBitsInTheFirstRangeThatHasIt(String pe, String source) {
        InetAddress address = PeRange.address(pe);
        var range = ProxyArguments.parse(RIGHT.split(" ")).rangeOf(address);
        assertEquals(
                source,
                range.map(found -> found.sourceOf(address).getHostAddress()).orElse("none"));
    }

    @ParameterizedTest
    @CsvSource({
        "65000, AS65000, no AS number",
        "192.0.2.254, reflector, reflector is no IP address",
        ":1179, '', no address and port",
        ":1179, :70000, port out of range",
        "/23, /33, /8 to /32",
        "/112, /64, /104 to /128",
        "127.1.0.0, 127.1.1.0, last 9 bits",
        "127.3.0.1, 127.2.0.1, an earlier range",
        "targets, target, is no range"
    })
    void aWrongWordIsNamed(String right, String wrong, String cause) {
        String[] words = RIGHT.replace(right, wrong).split(" ");
        var refusal = assertThrows(IllegalArgumentException.class, () -> ProxyArguments.parse(words));
        assertTrue(refusal.getMessage().contains(cause), refusal.getMessage());
    }
}
