package io.xrtc.bgp.netty;

import io.netty.channel.ChannelHandler;
import io.xrtc.bgp.CodePoints;
import io.xrtc.bgp.RtcModule;
import io.xrtc.core.Form;
import io.xrtc.core.Snapshot;
import io.xrtc.core.distribution.SessionTerms;
import io.xrtc.core.path.Relation;
import io.xrtc.core.path.Speaker;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Adds RTC and Extra RTC to a BGP speaker on Netty. Make one for the speaker, and a handler for each connection:
 *
 * <pre>{@code
 * pipeline.addLast(frameDecoder, rtc.handler(Relation.CLIENT, Form.RTC), speakersOwnHandler);
 * }</pre>
 *
 * <p>The handler reads and writes {@code ByteBuf}s that hold whole BGP messages. It adds its capabilities to the
 * speaker's OPEN, exchanges the memberships, and applies the rules of transitivity. The speaker writes every route as it
 * always did. The handler keeps those of the VPN families, and announces and withdraws them as the filter changes. It
 * stores a route once for all the sessions that are written the same. The promise of such a write is kept once the handler
 * has the routes.
 *
 * <p>Memberships get the ADD-PATH and the graceful restart that the speaker's OPEN offers for a VPN family. If that OPEN
 * has the Graceful Restart capability at all, the memberships of a neighbor that restarts are kept, as the speaker keeps
 * its routes. The neighbor is known again by its address, AS and BGP identifier.
 *
 * <p>What the handler cannot take from the speaker, such as half a message, fails the promise, goes to {@code
 * exceptionCaught} and closes the channel: no route leaves unfiltered.
 *
 * <p>Any thread may call this class, and the channels may be on any event loops. It starts no thread.
 */
public final class NettyRtc {
    final SharedModule shared;
    private final CodePoints codePoints;

    /** The clock is that of the restart timers. */
    NettyRtc(RtcModule.Builder settings, CodePoints codePoints, LongSupplier nanoClock) {
        this.shared = new SharedModule(settings.codePoints(codePoints), nanoClock);
        this.codePoints = codePoints;
    }

    /** Returns one with the default settings and code points. */
    public static NettyRtc of(Speaker speaker) {
        return of(RtcModule.builder(speaker), CodePoints.DEFAULT);
    }

    /** Returns one with these settings. An observer runs under all the handlers' lock; if it throws, that is logged. */
    public static NettyRtc of(RtcModule.Builder settings, CodePoints codePoints) {
        return new NettyRtc(settings, codePoints, System::nanoTime);
    }

    /**
     * Returns a handler for one connection. Add it before either side has sent its OPEN.
     *
     * @param offered the forms to offer; Extra RTC brings the XXC capability with it
     */
    public ChannelHandler handler(Relation relation, Form... offered) {
        return handler(relation, Set.copyOf(List.of(offered)), terms -> {});
    }

    /**
     * As {@link #handler(Relation, Form...)}, with a static list, a limit or other terms.
     *
     * @param settings is called on the channel's event loop when the session is established. The forms, ADD-PATH and the
     *     XXC capability are taken from the OPENs whatever it sets. Extra families close the channel, as the handler
     *     filters the VPN families only.
     */
    public ChannelHandler handler(Relation relation, Set<Form> offered, Consumer<SessionTerms.Builder> settings) {
        return new RtcHandler(shared, new CapabilityOffer(codePoints, relation, Set.copyOf(offered), settings));
    }

    /** Returns every filter, without a lock. Each peer is named by its address. */
    public Snapshot snapshot() {
        return shared.module.snapshot();
    }
}
