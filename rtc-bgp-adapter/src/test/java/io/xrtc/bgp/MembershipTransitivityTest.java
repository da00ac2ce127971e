package io.xrtc.bgp;

import static org.assertj.core.api.Assertions.assertThat;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.community.Communities;
import io.xrtc.core.distribution.Admission;
import io.xrtc.core.distribution.MembershipSink;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A host that passes the attributes of memberships as they came has transitivity applied to them. */
class MembershipTransitivityTest implements RtcHost<String, String>, MembershipSink {
    private static final int XXC = 200;
    private static final Membership A = Membership.parse("origin 65000 target:65000:1");

    private final RtcModule<String, String> rtc = RtcModule.builder(Speaker.of(65000, 254))
            .codePoints(new CodePoints(new Family(1, 241), XXC, 239))
            .build(this);
    private final RtcSession<String, String> inside = open(Relation.NON_CLIENT, 65000);
    private final RtcSession<String, String> outside = open(Relation.OTHER_ADMINISTRATION, 64500);
    private final List<Decoded<Communities>> sent = new ArrayList<>();

    @Test
    void anXxcThatMayNotComeInWithdrawsTheMembership() {
        outside.announce(A, 0, carrying("xtarget:as:1:1"));
        assertThat(outside.learned()).isEqualTo(1);
        assertThat(outside.announce(A, 0, carrying("xtarget:as:1:1@non-transitive")))
                .isInstanceOfSatisfying(
                        Admission.Refused.class,
                        refused -> assertThat(refused.rule()).contains("may not come"));
        assertThat(outside.learned()).isZero();
    }

    @Test
    void aOneTimeXxcIsSpentOnTheWayIn() {
        outside.announce(A, 0, carrying("xtarget:as:1:1@one-time"));
        assertSent(inside, "xtarget:as:1:1@administration");
    }

    @Test
    void anXxcThatMayNotLeaveIsStripped() {
        inside.announce(A, 0, carrying("xtarget:as:1:1@administration", "xtarget:as:1:2"));
        assertSent(outside, "xtarget:as:1:2");
    }

    private void assertSent(RtcSession<String, String> to, String community) {
        rtc.doWork();
        to.tell(10, this);
        assertThat(sent).containsExactly(new Decoded.Value<>(Communities.parse(community)));
    }

    private RtcSession<String, String> open(Relation relation, long asn) {
        InetAddress address = InetAddress.getLoopbackAddress();
        var terms = SessionTerms.builder(new Peering(relation, asn, 1, address, address), Set.of(Family.VPNV4));
        return rtc.open(relation.name(), terms.forms(Set.of(Form.RTC)).build());
    }

    private static PathAttributes carrying(String... communities) {
        return CommunityCodec.write(PathAttributes.LOCAL, XXC, Communities.parse(communities));
    }

    @Override
    public void announce(Membership membership, int pathId, PathAttributes attributes) {
        sent.add(CommunityCodec.read(attributes, XXC));
    }

    @Override
    public void announce(String session, String routes) {}

    @Override
    public void withdraw(Membership membership, int pathId) {}

    @Override
    public void withdraw(String session, String routes) {}

    @Override
    public void complete(Form form) {}

    @Override
    public void membershipsWait(String session) {}

    @Override
    public void routesComplete(String session) {}
}
