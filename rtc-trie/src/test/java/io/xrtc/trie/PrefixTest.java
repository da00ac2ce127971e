package io.xrtc.trie;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PrefixTest {
    @Property(seed = "1", tries = 3000)
    void prefixesRelateAsTheirBitStringsDo(@ForAll long seed) {
        var random = new Random(seed);
        String a = Bits.near("", random);
        String b = Bits.near(a, random);
        Prefix first = Bits.prefix(a);
        Prefix second = Bits.prefix(b);

        assertThat(Bits.of(first)).isEqualTo(a);
        assertThat(first.covers(second)).isEqualTo(b.startsWith(a));
        assertThat(first.equals(second)).isEqualTo(a.equals(b));
        assertThat(Integer.signum(first.compareTo(second))).isEqualTo(Integer.signum(a.compareTo(b)));
        assertThat(Prefix.of(first.toBytes(), a.length())).isEqualTo(first).hasSameHashCodeAs(first);
        if (!a.isEmpty()) {
            assertThat(first.truncate(a.length() - 1).append(a.endsWith("1"))).isEqualTo(first);
        }
    }

    @Example
    void bitsPastTheLengthAreCleared() {
        assertThat(Prefix.of(new byte[] {0x0a, (byte) 0xff}, 9)).hasToString("0a80/9");
    }

    @Example
    void anImpossibleLengthIsRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Prefix.of(new byte[32], 249))
                .withMessage("a prefix has 0 to 248 bits, not 249");
        assertThatIllegalArgumentException().isThrownBy(() -> Prefix.of(new byte[1], 9));
        assertThatIllegalArgumentException().isThrownBy(() -> Prefix.of(new byte[1], -1));
    }
}
