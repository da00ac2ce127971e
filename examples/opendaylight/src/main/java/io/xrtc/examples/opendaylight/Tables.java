package io.xrtc.examples.opendaylight;

import java.util.List;
import java.util.stream.Stream;
import org.opendaylight.protocol.bgp.parser.BgpTableTypeImpl;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.multiprotocol.rev180329.BgpTableType;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.route.target.constrain.rev180618.RouteTargetConstrainSubsequentAddressFamily;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.Ipv4AddressFamily;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.Ipv6AddressFamily;
import org.opendaylight.yang.gen.v1.urn.opendaylight.params.xml.ns.yang.bgp.types.rev200120.MplsLabeledVpnSubsequentAddressFamily;

/** The families that the reflector offers, as the host names them. */
final class Tables {
    static final BgpTableType RTC =
            new BgpTableTypeImpl(Ipv4AddressFamily.VALUE, RouteTargetConstrainSubsequentAddressFamily.VALUE);
    static final List<BgpTableType> VPN = List.of(
            new BgpTableTypeImpl(Ipv4AddressFamily.VALUE, MplsLabeledVpnSubsequentAddressFamily.VALUE),
            new BgpTableTypeImpl(Ipv6AddressFamily.VALUE, MplsLabeledVpnSubsequentAddressFamily.VALUE));
    static final List<BgpTableType> ALL =
            Stream.concat(Stream.of(RTC), VPN.stream()).toList();

    private Tables() {}
}
