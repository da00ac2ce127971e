package io.xrtc.examples.opendaylight;

import com.google.common.net.InetAddresses;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import java.util.List;
import org.opendaylight.yang.gen.v1.urn.ietf.params.xml.ns.yang.ietf.inet.types.rev130715.IpAddressNoZone;
import org.opendaylight.yang.gen.v1.urn.ietf.params.xml.ns.yang.ietf.inet.types.rev130715.Ipv4AddressNoZone;

/**
 * A PE that may connect.
 *
 * @param address its IPv4 address
 * @param staticMembership what it gets without asking; these may be ranges, which the host cannot read from the wire
 */
record Client(String address, List<Membership> staticMembership) {
    Client {
        if (!InetAddresses.isInetAddress(address) || address.contains(":")) {
            throw new IllegalArgumentException("\"" + address + "\" is no IPv4 address");
        }
        if (staticMembership.stream().anyMatch(membership -> membership.form() != Form.RTC)) {
            throw new IllegalArgumentException("OpenDaylight reads no XXC, so " + address + " can have only RTC");
        }
        staticMembership = List.copyOf(staticMembership);
    }

    /** Reads {@code 127.0.1.1}, or {@code 127.0.1.1=target:65000:1,target:65001:*}. */
    static Client parse(String text, long localAs) {
        List<String> words = List.of(text.split("[=,]", -1));
        return new Client(
                words.get(0),
                words.stream()
                        .skip(1)
                        .map(word -> Membership.parse(word, localAs))
                        .toList());
    }

    IpAddressNoZone hostAddress() {
        return new IpAddressNoZone(new Ipv4AddressNoZone(address));
    }
}
