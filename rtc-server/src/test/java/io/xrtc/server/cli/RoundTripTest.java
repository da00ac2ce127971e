package io.xrtc.server.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Community;
import io.xrtc.core.community.CommunityKind;
import io.xrtc.core.community.CommunityRange;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.ConfigFile;
import io.xrtc.server.config.NeighborConfig;
import io.xrtc.server.policy.CommunityPattern;
import io.xrtc.server.policy.PatternWarnings;
import io.xrtc.server.text.MembershipText;
import io.xrtc.server.text.MembershipWarnings;
import io.xrtc.trie.Prefix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever is printed can be pasted into the config or another command, and means the same there. */
class RoundTripTest {
    private static final String NEIGHBOR = "asn = 65000\nrouter-id = 1\n[[neighbor]]\naddress = '::1'\nasn = 1\n";
    private static final int[] TYPES = {0, 0, 1, 2, 2, 3, 6, 6, 0x0a, 0x43, 0x80, 0xc2};

    private final Random random = new Random(Long.getLong("seed", 1));

    /** Returns a community's octets at an offset, of a known type more often than not, and with runs of zeros. */
    private byte[] octets(int size, int offset) {
        byte[] octets = new byte[size];
        int density = random.nextInt(9);
        for (int i = 0; i < size; i++) {
            octets[i] = random.nextInt(8) < density ? (byte) random.nextInt() : 0;
        }
        octets[offset] = (byte) TYPES[random.nextInt(TYPES.length)];
        octets[offset + 1] = (byte) (random.nextBoolean() ? 2 : random.nextInt(14));
        return octets;
    }

    private Membership membership() {
        Form form = Form.values()[random.nextInt(2)];
        byte[] octets = octets(31, form.minLength() / 8);
        if (form == Form.EXTRA_RTC) {
            System.arraycopy(new byte[] {0, (byte) (1 + random.nextInt(2)), (byte) 128}, 0, octets, 0, 3);
        }
        int length = form.minLength() - 1 + random.nextInt(form.maxLength() - form.minLength() + 2);
        return Membership.of(form, Prefix.of(octets, length < form.minLength() ? 0 : length));
    }

    private String numbers() {
        int low = random.nextInt(60_000);
        return low + "-" + (low + 2 + random.nextInt(5000));
    }

    private String oneOf(String... texts) {
        return texts[random.nextInt(texts.length)];
    }

    private String membershipText() {
        return random.nextBoolean()
                ? membership().toString()
                : oneOf("65000:%s", "192.0.2.1:%s", "origin 7 70000:%s", "evpn xtarget:evpn-as:1:%s", "target:%s:*")
                        .formatted(numbers());
    }

    private String community() {
        CommunityKind kind = CommunityKind.values()[random.nextInt(3)];
        return oneOf(
                kind.read(octets(kind.octets(), 0)).toString(),
                "community:65535:" + random.nextInt(8),
                "large:1:2:" + random.nextInt(9));
    }

    private String pattern() {
        return oneOf(
                community(),
                oneOf("target:*", "xtarget:*", "derived", "non-transitive", "65000:*", "no-export", "large:7:*"),
                oneOf("65000:%s", "community:1:%s", "community:%s:*", "large:1:%s:*", "xtarget:as:1:%s@transitive")
                        .formatted(numbers()));
    }

    private static String some(Supplier<String> item) {
        return Stream.generate(item).limit(4).collect(joining("', '", "['", "']"));
    }

    @Test
    void aPrintedMembershipReadsBackAsAMembershipAndAsItsCommunities() {
        for (int round = 0; round < 5000; round++) {
            Membership membership = membership();
            String text = MembershipText.of(membership);

            assertThat(MembershipText.of(membership.toString())).isEqualTo(text);
            assertThat(Membership.parseRange(text, 9)).containsExactly(membership);
            assertThat(Membership.parseRange(membership.form() + "  " + text, 9))
                    .as(text)
                    .containsExactly(membership);
            if (membership.community().bits().length() >= 2) {
                var range = CommunityRange.of(membership.community());
                String community = MembershipText.community(membership);
                assertThat(asRange(text)).isEqualTo(range);
                assertThat(asRange(membership.toString())).isEqualTo(range);
                assertThat(((CommunityPattern.Extended) CommunityPattern.parse(community)).range())
                        .isEqualTo(range);
                assertThat(PatternWarnings.of(community)).isEmpty();
                assertThat(MembershipWarnings.of(text)).allMatch(warning -> warning.contains("matches no route"));
            }
        }
    }

    private static CommunityRange asRange(String text) {
        return MembershipText.communityOrMembership(text, 9, CommunityRange::parse, MembershipText::range);
    }

    @Test
    void whatDecodePrintsReadsBack() {
        for (int round = 0; round < 100; round++) {
            Membership membership = membership();
            String nlri = "%02x".formatted(membership.length())
                    + HexFormat.of().formatHex(membership.nlri().toBytes());
            String line = Outcome.of("decode", "--as", membership.form().toString(), nlri)
                    .lines()
                    .get(1);
            Community community = CommunityKind.EXTRA.read(octets(24, 0));
            String printed = Outcome.of("decode", "--as=xxc", HexFormat.of().formatHex(community.toBytes()))
                    .lines()
                    .get(1)
                    .split(" ")[1];

            assertThat(line).endsWith(MembershipText.of(membership));
            assertThat(Membership.parse(line.replace("memberships ", ""))).isEqualTo(membership);
            assertThat(Community.parse(printed).toBytes()).isEqualTo(community.toBytes());
        }
    }

    @Test
    void whatCheckPrintsIsTheSameConfig(@TempDir Path directory) throws IOException {
        for (int round = 0; round < 40; round++) {
            String toml = NEIGHBOR
                    + """
                    families = 'vpnv4,2/128,extra-rtc'
                    static-membership = %s
                    advertise = %s
                    memberships-in = [{name = 'a "b" \\', forms = 'rtc', origins = [2, 1], within = '65000:%s', \
                    min-length = 64, max-length = 96, action = 'accept'}]
                    policy-out = [{match = %s, remove = %s, add = %s, set-transitivity = 3, attach-derived = true}]
                    """.formatted(
                                    some(this::membershipText),
                                    some(this::membershipText),
                                    numbers(),
                                    some(this::pattern),
                                    some(this::pattern),
                                    some(this::community));
            Path file = Files.writeString(directory.resolve("rtc.toml"), toml);
            List<String> lines = Outcome.of("check", file.toString()).lines();
            Config pasted = ConfigFile.parse(
                    "pasted",
                    NEIGHBOR
                            + list(lines, "families")
                            + list(lines, "static-membership")
                            + list(lines, "advertise")
                            + rule(lines, "memberships-in")
                            + rule(lines, "policy-out"));
            NeighborConfig written = ConfigFile.read(file).neighbors().get(0);

            assertThat(pasted.neighbors()).as(toml).containsExactly(written);
        }
    }

    private static String list(List<String> lines, String key) {
        String items = lines.get(indexOf(lines, key)).substring(key.length() + 1);
        return key + " = ['" + items.substring(1, items.length() - 1).replace(", ", "', '") + "']\n";
    }

    private static String rule(List<String> lines, String key) {
        return key + " = [" + lines.get(indexOf(lines, key) + 1) + "]\n";
    }

    private static int indexOf(List<String> lines, String key) {
        return lines.stream().map(line -> line.split(" ")[0]).toList().indexOf(key);
    }
}
