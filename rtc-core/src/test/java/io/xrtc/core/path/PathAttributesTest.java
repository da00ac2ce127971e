package io.xrtc.core.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.xrtc.core.Route;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathAttributesTest {
    private static final HexFormat HEX = HexFormat.of();

    @Test
    void attributesAgreeWithAMapAndGoOutInOrderWithTheShortestHeader() {
        var random = new Random(1);
        Map<Integer, byte[]> model = new TreeMap<>();
        PathAttributes attributes = PathAttributes.NONE.withNextHop(new byte[] {1, 2, 3, 4});
        for (int step = 0; step < 500; step++) {
            int type = 51 * random.nextInt(6);
            byte[] value = new byte[random.nextBoolean() ? random.nextInt(4) : 254 + random.nextInt(4)];
            random.nextBytes(value);
            boolean remove = random.nextInt(3) == 0;
            attributes = remove ? attributes.without(type) : attributes.with(0xd0, type, value);
            model.compute(type, (key, old) -> remove ? null : value);

            var wire = new StringBuilder();
            model.forEach((key, octets) -> wire.append(
                            (octets.length > 255 ? "d0%02x%04x" : "c0%02x%02x").formatted(key, octets.length))
                    .append(HEX.formatHex(octets)));
            assertThat(HEX.formatHex(attributes.toBytes())).isEqualTo(wire.toString());
            assertThat(attributes.value(type)).isEqualTo(model.get(type));
            assertThat(attributes.nextHop()).containsExactly(1, 2, 3, 4);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', 0, 65000",
        "020200010002, 1 2, 2, 2",
        "03010009, (9), 0, 65000",
        "0301000902010001, (9) 1, 1, 1",
        "02010001010200020003, 1 {2 3}, 2, " + Route.NO_ORIGIN
    })
    void theOriginIsTheLastAsOutsideTheConfederation(String hex, String text, int length, long origin) {
        AsPath path = AsPath.fromBytes(HEX.parseHex(hex), false);
        assertThat(path).hasToString(text);
        assertThat(path.length()).isEqualTo(length);
        assertThat(path.origin(65000)).isEqualTo(origin);
        assertThat(HEX.formatHex(path.toBytes(false))).isEqualTo(hex);
    }

    @ParameterizedTest
    @CsvSource({"02,stray", "0200,not 0", "05010001,type 5", "02020001,overruns"})
    void aMalformedPathIsRefusedWithItsCause(String hex, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> AsPath.fromBytes(HEX.parseHex(hex), false))
                .withMessageContaining(cause);
    }

    @Test
    void aFullSegmentIsNotPrependedTo() {
        long[] full = new Random(1).longs(255, 1, 60000).toArray();
        PathAttributes path = PathAttributes.LOCAL.withAsPath(AsPath.of(full));
        AsPath sent = Speaker.of(65000, 1)
                .originate(path, Relation.OTHER_ADMINISTRATION)
                .asPath();
        assertThat(sent.segments()).extracting(segment -> segment.asns().size()).containsExactly(1, 255);
    }
}
