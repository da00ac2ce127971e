package io.xrtc.examples.embedding;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Peer;
import io.xrtc.core.Route;
import io.xrtc.core.RtcEngine;
import io.xrtc.core.community.Communities;

/** The engine by itself: two PEs say what they want, and a snapshot says who gets a route. */
public final class WhoGetsWhat {
    private WhoGetsWhat() {}

    /** Prints the answers. */
    public static void main(String[] args) {
        try (var engine = RtcEngine.builder().localAs(65000).build()) {
            Peer pe1 = engine.connect("pe1", Form.RTC);
            Peer pe2 = engine.connect("pe2", Form.RTC, Form.EXTRA_RTC);
            pe1.announce(Membership.parse("origin 65000 target:65000:1"));
            pe2.announce(Membership.parse("origin 65000 target:65000:*"));
            pe2.announce(Membership.parse("vpnv4 origin 65000 xtarget:as:65000:*"));
            engine.publish();

            Route red = Route.of(Family.VPNV4, 65000, Communities.parse("target:65000:1"));
            Route blue = Route.of(Family.VPNV4, 65000, Communities.parse("xtarget:as:65000:2"));
            System.out.println("red goes to " + engine.snapshot().audience(red));
            System.out.println("blue goes to " + engine.snapshot().audience(blue));

            pe1.withdraw(Membership.parse("origin 65000 target:65000:1"));
            engine.publish();
            System.out.println("pe1 keeps red: " + engine.snapshot().permits(pe1, red));
        }
    }
}
