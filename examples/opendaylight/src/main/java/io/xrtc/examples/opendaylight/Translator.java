package io.xrtc.examples.opendaylight;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.Route;
import io.xrtc.core.community.Communities;
import io.xrtc.core.community.ExtendedCommunity;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.opendaylight.protocol.bgp.parser.spi.MessageUtil;
import org.opendaylight.protocol.bgp.parser.spi.extended.community.ExtendedCommunityRegistry;
import org.opendaylight.protocol.bgp.route.targetcontrain.impl.nlri.ImmutableRouteTargetConstrainNlriRegistry;
import org.opendaylight.yang.gen.v1.urn.ietf.params.xml.ns.yang.ietf.inet.types.rev130715.Ipv4AddressNoZone;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.Update;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.UpdateBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.Attributes;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.AttributesBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.attributes.AsPathBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.attributes.LocalPrefBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.message.rev200120.path.attributes.attributes.OriginBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.AttributesReach;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.AttributesReachBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.AttributesUnreach;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.BgpTableType;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.attributes.reach.MpReachNlri;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.attributes.reach.MpReachNlriBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.attributes.reach.mp.reach.nlri.AdvertizedRoutesBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.attributes.unreach.MpUnreachNlri;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.route.target.constrain.RouteTargetConstrainChoice;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.route.target.constrain.destination.RouteTargetConstrainDestination;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.route.target.constrain.destination.RouteTargetConstrainDestinationBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.route.target.constrain.route.target.constrain.choice.RouteTargetConstrainDefaultCase;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.route.target.constrain.route.target.constrain.choice.RouteTargetConstrainDefaultCaseBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.update.attributes.mp.reach.nlri.advertized.routes.destination.type.DestinationRouteTargetConstrainAdvertizedCase;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.update.attributes.mp.reach.nlri.advertized.routes.destination.type.DestinationRouteTargetConstrainAdvertizedCaseBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.update.attributes.mp.reach.nlri.advertized.routes.destination.type.destination.route.target.constrain.advertized._case.DestinationRouteTargetConstrainBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.update.attributes.mp.unreach.nlri.withdrawn.routes.destination.type.DestinationRouteTargetConstrainWithdrawnCase;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.BgpOrigin;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.next.hop.c.next.hop.Ipv4NextHopCaseBuilder;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.next.hop.c.next.hop.ipv4.next.hop._case.Ipv4NextHopBuilder;
import org.opendaylight.yangtools.yang.common.Uint32;

/** Turns the host's values into the engine's. The host's own serializers give the octets, so no type is spelt out. */
final class Translator {
    private final ExtendedCommunityRegistry communityCodec;
    private final long localAs;

    Translator(ExtendedCommunityRegistry communityCodec, long localAs) {
        this.communityCodec = communityCodec;
        this.localAs = localAs;
    }

    Route route(Family family, Attributes attributes) {
        ByteBuf octets = Unpooled.buffer();
        attributes
                .nonnullExtendedCommunities()
                .forEach(each -> communityCodec.serializeExtendedCommunity(each, octets));
        var communities = new ArrayList<ExtendedCommunity>();
        while (octets.isReadable()) {
            communities.add(new ExtendedCommunity(octets.readLong()));
        }
        // Only Extra RTC looks at a route's origin AS.
        return Route.of(family, localAs, Communities.of(communities));
    }

    static List<Membership> announcedMemberships(Update update) {
        MpReachNlri reach = MessageUtil.getMpReachNlri(update.getAttributes());
        if (reach != null
                && reach.getAdvertizedRoutes() != null
                && reach.getAdvertizedRoutes().getDestinationType()
                        instanceof DestinationRouteTargetConstrainAdvertizedCase nlri) {
            return memberships(nlri.getDestinationRouteTargetConstrain().nonnullRouteTargetConstrainDestination());
        }
        return List.of();
    }

    static List<Membership> withdrawnMemberships(Update update) {
        MpUnreachNlri unreach = MessageUtil.getMpUnreachNlri(update.getAttributes());
        if (unreach != null
                && unreach.getWithdrawnRoutes() != null
                && unreach.getWithdrawnRoutes().getDestinationType()
                        instanceof DestinationRouteTargetConstrainWithdrawnCase nlri) {
            return memberships(nlri.getDestinationRouteTargetConstrain().nonnullRouteTargetConstrainDestination());
        }
        return List.of();
    }

    /** Returns what else the UPDATE says: one of its two NLRI attributes may be of another family. */
    static Update withoutMemberships(Update update) {
        boolean announces = isRtc(MessageUtil.getMpReachNlri(update.getAttributes()));
        boolean withdraws = isRtc(MessageUtil.getMpUnreachNlri(update.getAttributes()));
        if (!announces && !withdraws) {
            return update;
        }
        var rest = new AttributesBuilder(update.getAttributes());
        if (announces) {
            rest.removeAugmentation(AttributesReach.class);
        }
        if (withdraws) {
            rest.removeAugmentation(AttributesUnreach.class);
        }
        return new UpdateBuilder(update).setAttributes(rest.build()).build();
    }

    /** Returns the UPDATE by which a speaker asks for every route. */
    static Update defaultMembership(Ipv4AddressNoZone nextHop) {
        var everything = new RouteTargetConstrainDestinationBuilder()
                .setRouteTargetConstrainChoice(new RouteTargetConstrainDefaultCaseBuilder().build())
                .build();
        var nlri = new DestinationRouteTargetConstrainAdvertizedCaseBuilder()
                .setDestinationRouteTargetConstrain(new DestinationRouteTargetConstrainBuilder()
                        .setRouteTargetConstrainDestination(List.of(everything))
                        .build())
                .build();
        var reach = new MpReachNlriBuilder(Tables.RTC)
                .setCNextHop(new Ipv4NextHopCaseBuilder()
                        .setIpv4NextHop(
                                new Ipv4NextHopBuilder().setGlobal(nextHop).build())
                        .build())
                .setAdvertizedRoutes(
                        new AdvertizedRoutesBuilder().setDestinationType(nlri).build())
                .build();
        return new UpdateBuilder()
                .setAttributes(new AttributesBuilder()
                        .setOrigin(new OriginBuilder().setValue(BgpOrigin.Igp).build())
                        .setAsPath(new AsPathBuilder().setSegments(List.of()).build())
                        .setLocalPref(new LocalPrefBuilder()
                                .setPref(Uint32.valueOf(100))
                                .build())
                        .addAugmentation(new AttributesReachBuilder()
                                .setMpReachNlri(reach)
                                .build())
                        .build())
                .build();
    }

    private static boolean isRtc(@Nullable BgpTableType nlri) {
        return nlri != null && Tables.RTC.getSafi().equals(nlri.getSafi());
    }

    private static List<Membership> memberships(List<RouteTargetConstrainDestination> nlri) {
        return nlri.stream()
                // The host parses no target of a type other than 0, 1 and 2.
                .filter(each -> each.getRouteTargetConstrainChoice() != null)
                .map(Translator::membership)
                .toList();
    }

    private static Membership membership(RouteTargetConstrainDestination nlri) {
        RouteTargetConstrainChoice target = nlri.getRouteTargetConstrainChoice();
        if (target instanceof RouteTargetConstrainDefaultCase) {
            return Membership.defaultOf(Form.RTC);
        }
        ByteBuf octets = ImmutableRouteTargetConstrainNlriRegistry.getInstance().serializeRouteTargetConstrain(target);
        return Membership.rtc(nlri.getOriginAs().getValue().longValue(), new ExtendedCommunity(octets.readLong()));
    }
}
