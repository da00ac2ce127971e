package io.xrtc.server.search;

import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How routers print routes, as {@link RouteTemplate}s. The text is in lower case by then, and {@code ]:[} has become
 * {@code ][}. Any of them may follow an RD. A part of the key that a template lacks matches any value.
 */
final class RouteSpellings {
    private static final Set<Family> EVPN = Set.of(Family.EVPN);
    private static final Set<Family> VPLS = Set.of(Family.VPLS);
    private static final Set<Family> MCAST_VPN = Set.of(Family.MCAST_VPNV4, Family.MCAST_VPNV6);

    /** The length of the router's own key, which tells nothing more. */
    private static final String KEY_LENGTH = "</{NUMBER}|>";

    static final List<RouteTemplate> ALL = Stream.of(
                    ours(),
                    plain(),
                    evpnInBrackets(),
                    mcastVpnInBrackets(),
                    junos(),
                    goBgp(),
                    bird(),
                    eos(),
                    srOs(),
                    vpls())
            .flatMap(List::stream)
            .toList();

    private RouteSpellings() {}

    /** Such as {@code multicast[65000:1,0,192.0.2.7]}, from the table that prints them. */
    private static List<RouteTemplate> ours() {
        List<RouteTemplate> all = new ArrayList<>();
        for (Set<Family> families : List.of(EVPN, VPLS, MCAST_VPN)) {
            NlriLayout.of(families.iterator().next()).keyParts().forEach((type, parts) -> {
                String fields = parts.stream()
                        .map(part -> switch (part) {
                            case RD -> "<{RD},|*,|>";
                            case PREFIX -> "{PREFIX}/{PREFIX_LENGTH},";
                            default -> "{" + part + "},";
                        })
                        .collect(Collectors.joining());
                all.addAll(RouteTemplate.of(families, type, type + "[" + fields.replaceFirst(",$", "]")));
            });
        }
        return all;
    }

    /** IP and VPN routes as every router prints them, and the values that stand in a ticket. */
    private static List<RouteTemplate> plain() {
        return join(
                any("<ipv4 prefix |ipv6 prefix |>{PREFIX}/{PREFIX_LENGTH}"),
                any("{PREFIX}$"),
                any("{RD}$"),
                RouteTemplate.of(EVPN, RouteTemplate.ANY_TYPE, "<esi |esi: |>{WHOLE_ESI}$"),
                evpn("mac-ip", "<mac |mac: |>{MAC}< {IP}|>"));
    }

    /**
     * FRR, IOS XR, IOS XE and NX-OS. IOS XE has the RD second, and so has IOS XR in a route for a whole segment. NX-OS
     * and FRR before 7.2 have a zero in the ESI's place. IOS XE ends a leave with its response time.
     */
    private static List<RouteTemplate> evpnInBrackets() {
        String start = "]<[{RD}]|>";
        String originator = "[{BITS}][{ORIGINATOR}]";
        String flow = "[{BITS}]<[{SOURCE}]|{NO_SOURCE}>[{BITS}]<[{GROUP}]|{NO_GROUP}>" + originator;
        return join(
                evpn("ethernet-ad", "[1" + start + "[{WHOLE_ESI}][{TAG}]<[{BITS}][{ADDRESS}]|>" + KEY_LENGTH),
                evpn("ethernet-ad", "[1][{TAG}][{WHOLE_ESI}]<[{BITS}][{ADDRESS}]<[{NUMBER}]|>|>" + KEY_LENGTH),
                evpn("mac-ip", "[2" + start + "<[0]|>[{TAG}][48][{MAC}]<[{BITS}][{IP}]|<[0]|>{NO_IP}>" + KEY_LENGTH),
                evpn("multicast", "[3" + start + "[{TAG}]" + originator + KEY_LENGTH),
                evpn("segment", "[4" + start + "[{ESI}]" + originator + KEY_LENGTH),
                evpn("prefix", "[5" + start + "<[0]|>[{TAG}][{PREFIX_LENGTH}][{PREFIX}]<[{ADDRESS}]|>" + KEY_LENGTH),
                evpn("smet", "[6" + start + "[{TAG}]" + flow + KEY_LENGTH),
                evpn("report-sync", "[7" + start + "[{ESI}][{TAG}]" + flow + KEY_LENGTH),
                evpn("leave-sync", "[8" + start + "[{ESI}][{TAG}]" + flow + "<[{NUMBER}]|>" + KEY_LENGTH),
                evpn("per-region", "[9" + start + "[{TAG}][{REGION}]" + KEY_LENGTH),
                evpn("s-pmsi", "[10" + start + "[{TAG}]" + flow + KEY_LENGTH),
                evpn(
                        "leaf",
                        "[11][10" + start + "[{TAG}][{BITS}][{SOURCE}][{BITS}][{GROUP}][{BITS}][{INGRESS}]" + originator
                                + KEY_LENGTH));
    }

    /** IOS XR gives the length of each address before it. IOS XE gives it after it in a join, and else not at all. */
    private static List<RouteTemplate> mcastVpnInBrackets() {
        String start = "]<[{RD}]|>";
        String flow = "<[{BITS}][{SOURCE}][{BITS}][{GROUP}]|[{SOURCE}][{GROUP}]|[{SOURCE}/{BITS}][{GROUP}/{BITS}]>";
        return join(
                mcastVpn("intra-as", "[1" + start + "[{ORIGINATOR}]" + KEY_LENGTH),
                mcastVpn("inter-as", "[2" + start + "[{SOURCE_AS}]" + KEY_LENGTH),
                mcastVpn("s-pmsi", "[3" + start + flow + "[{ORIGINATOR}]" + KEY_LENGTH),
                mcastVpn("leaf", "[4][3" + start + flow + "[{INGRESS}][{ORIGINATOR}]" + KEY_LENGTH),
                mcastVpn("source-active", "[5" + start + flow + KEY_LENGTH),
                mcastVpn("shared-join", "[6" + start + "[{SOURCE_AS}]" + flow + KEY_LENGTH),
                mcastVpn("source-join", "[7" + start + "[{SOURCE_AS}]" + flow + KEY_LENGTH));
    }

    /** Colons part the fields, and may also stand inside them. An ESI lacks its leading zeros. */
    private static List<RouteTemplate> junos() {
        String rd = ":<{RD}::|::|>";
        String flow = "<{SOURCE}::|{NO_SOURCE}>{GROUP}::{ORIGINATOR}" + KEY_LENGTH;
        String tree = "{BITS}:{SOURCE}:{BITS}:{GROUP}";
        return join(
                evpn("ethernet-ad", "1" + rd + "{ESI}::{TAG}" + KEY_LENGTH),
                evpn("mac-ip", "2" + rd + "{TAG}::{MAC}<::{IP}|{NO_IP}>" + KEY_LENGTH),
                evpn("multicast", "3" + rd + "{TAG}::{ORIGINATOR}" + KEY_LENGTH),
                evpn("segment", "4" + rd + "{ESI}:<:|>{ORIGINATOR}" + KEY_LENGTH),
                evpn("prefix", "5" + rd + "{TAG}::{PREFIX}::{PREFIX_LENGTH}" + KEY_LENGTH),
                evpn("smet", "6" + rd + "{TAG}::" + flow),
                evpn("report-sync", "7" + rd + "{ESI}::{TAG}::" + flow),
                evpn("leave-sync", "8" + rd + "{ESI}::{TAG}::" + flow),
                evpn("s-pmsi", "10" + rd + "{TAG}::" + flow),
                mcastVpn("intra-as", "1:{RD}:{ORIGINATOR}" + KEY_LENGTH),
                mcastVpn("inter-as", "2:{RD}:{SOURCE_AS}" + KEY_LENGTH),
                mcastVpn("s-pmsi", "3:<{RD}:|>" + tree + ":{ORIGINATOR}" + KEY_LENGTH),
                mcastVpn("leaf", "4:3:<{RD}:|>" + tree + ":{INGRESS}:{ORIGINATOR}" + KEY_LENGTH),
                mcastVpn("source-active", "5:<{RD}:|>" + tree + KEY_LENGTH),
                mcastVpn("shared-join", "6:<{RD}:|>{SOURCE_AS}:" + tree + KEY_LENGTH),
                mcastVpn("source-join", "7:<{RD}:|>{SOURCE_AS}:" + tree + KEY_LENGTH));
    }

    private static List<RouteTemplate> goBgp() {
        String rd = "]<[rd:{RD}]|>";
        String esi = "<[esi:{ANY_ESI}]|>";
        return join(
                evpn("ethernet-ad", "[type:a-d" + rd + "[esi:{ESI}][etag:{TAG}]"),
                evpn("mac-ip", "[type:macadv" + rd + esi + "[etag:{TAG}][mac:{MAC}]<[ip:{IP}]|{NO_IP}>"),
                evpn("multicast", "[type:multicast" + rd + "[etag:{TAG}][ip:{ORIGINATOR}]"),
                evpn("segment", "[type:esi" + rd + "[esi:{ESI}][ip:{ORIGINATOR}]"),
                evpn("prefix", "[type:prefix" + rd + esi + "[etag:{TAG}][prefix:{PREFIX}/{PREFIX_LENGTH}]"),
                evpn("per-region", "[type:i-pmsi" + rd + "[etag:{TAG}][ec:{WORD}]"));
    }

    private static List<RouteTemplate> bird() {
        String rd = " <{RD} |>";
        return join(
                evpn("ethernet-ad", "evpn ead" + rd + "{TAG} {WHOLE_ESI}"),
                evpn("mac-ip", "evpn mac" + rd + "{TAG} {MAC} {IP}"),
                evpn("multicast", "evpn imet" + rd + "{TAG} {ORIGINATOR}"),
                evpn("segment", "evpn es" + rd + "{WHOLE_ESI} {ORIGINATOR}"));
    }

    /** The RD stands apart, under its name. */
    private static List<RouteTemplate> eos() {
        String flow = "(s, g): ({SOURCE}, {GROUP}) originating ip: {ORIGINATOR}";
        return join(
                evpn("ethernet-ad", "auto-discovery <{TAG} |>{WHOLE_ESI}"),
                evpn("mac-ip", "mac-ip <{TAG} |>{MAC}< {IP}|{NO_IP}>"),
                evpn("multicast", "imet <{TAG} |>{ORIGINATOR}"),
                evpn("segment", "ethernet-segment {WHOLE_ESI} {ORIGINATOR}"),
                evpn("prefix", "ip-prefix <{TAG} |>{PREFIX}/{PREFIX_LENGTH}"),
                evpn("smet", "smet <{TAG} |>" + flow),
                evpn("report-sync", "join-sync <{TAG} |>{WHOLE_ESI} " + flow),
                evpn("leave-sync", "leave-sync <{TAG} |>{WHOLE_ESI} " + flow),
                evpn("s-pmsi", "spmsi <{TAG} |>" + flow));
    }

    /**
     * A row of its tables names no type, and takes several lines, of which the first is enough. That of an IP prefix
     * route reads as a VPN route does. Its debug log has a line for each route.
     */
    private static List<RouteTemplate> srOs() {
        String tag = "~tag: {TAG}";
        String sync = "{RD}~{WHOLE_ESI}~{TAG}~{SOURCE}~{GROUP}~{ORIGINATOR}";
        return join(
                evpn("ethernet-ad", "{RD}~{WHOLE_ESI}~{ADDRESS}<~{TAG}|>"),
                evpn("mac-ip", "{RD}~{MAC}~{ANY_ESI}<~{TAG}<~{WORD}~{WORD} {NUMBER}~{IP}|>|>"),
                evpn("multicast", "{RD}~{ORIGINATOR}<~{TAG}|>"),
                evpn("segment", "{RD}~{WHOLE_ESI}~{ORIGINATOR}"),
                evpn("prefix", "{RD}~{PREFIX}/{PREFIX_LENGTH}~{TAG}~{MAC_OR_ADDRESS}~{ADDRESS}"),
                evpn("smet", "{RD}~{SOURCE}~{TAG}~{GROUP}~{ORIGINATOR}"),
                evpn("report-sync", sync),
                evpn("leave-sync", sync),
                evpn("ethernet-ad", "evpn-ad len: {NUMBER}~esi: {ESI}" + tag),
                evpn(
                        "mac-ip",
                        "evpn-mac len: {NUMBER}~esi: {ANY_ESI}" + tag
                                + "~mac len: 48 mac: {MAC}~ip len: {NUMBER}~ip: {IP}"),
                evpn(
                        "multicast",
                        "evpn-incl-mcast len: {NUMBER}" + tag + "~orig_addr len: {BITS}~orig_addr: {ORIGINATOR}"),
                evpn("segment", "evpn-eth-seg len: {NUMBER}~esi: {ESI}~ip-len: {NUMBER} orig-ip-addr: {ORIGINATOR}"),
                evpn(
                        "prefix",
                        "evpn-ip-prefix len: {NUMBER}<~esi: {ANY_ESI}|>" + tag
                                + "~ip_prefix: {PREFIX}/{PREFIX_LENGTH}"));
    }

    /** Junos, IOS XR, GoBGP and IOS XE. */
    private static List<RouteTemplate> vpls() {
        return join(
                RouteTemplate.of(VPLS, "vpls", "{VE_ID}:{BLOCK_OFFSET}</96|/32| (block size:>"),
                RouteTemplate.of(VPLS, "vpls", "veid-{VE_ID}:blk-{BLOCK_OFFSET}" + KEY_LENGTH),
                RouteTemplate.of(VPLS, "vpls-ad", "{RD}:{ORIGINATOR}/96"));
    }

    private static List<RouteTemplate> any(String template) {
        return RouteTemplate.of(NlriLayout.families(), RouteTemplate.ANY_TYPE, template);
    }

    private static List<RouteTemplate> evpn(String type, String template) {
        return RouteTemplate.of(EVPN, type, template);
    }

    private static List<RouteTemplate> mcastVpn(String type, String template) {
        return RouteTemplate.of(MCAST_VPN, type, template);
    }

    @SafeVarargs
    private static List<RouteTemplate> join(List<RouteTemplate>... rows) {
        List<RouteTemplate> all = new ArrayList<>();
        for (List<RouteTemplate> row : rows) {
            all.addAll(row);
        }
        return all;
    }
}
