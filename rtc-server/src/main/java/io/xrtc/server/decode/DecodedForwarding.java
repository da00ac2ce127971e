package io.xrtc.server.decode;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.xrtc.bgp.wire.Forwarding;
import io.xrtc.bgp.wire.ServiceSid;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What is printed beside a route of its {@link Forwarding}. The rest of that is printed with its attribute. */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
record DecodedForwarding(
        List<Integer> labels,
        List<Integer> vnis,
        List<String> sids,
        @Nullable String esi,
        @Nullable String gateway) {
    /** Returns null if there is nothing to print. */
    static @Nullable DecodedForwarding of(Forwarding path) {
        List<String> sids = path.sids().stream().map(ServiceSid::sid).toList();
        var decoded = new DecodedForwarding(path.labels(), path.vnis(), sids, path.esi(), path.gateway());
        return decoded.toString().isEmpty() ? null : decoded;
    }

    @Override
    public String toString() {
        var text = new StringJoiner("  ");
        labels.forEach(label -> text.add("label " + label));
        vnis.forEach(vni -> text.add("vni " + vni));
        sids.forEach(sid -> text.add("sid " + sid));
        if (esi != null) {
            text.add("esi " + esi);
        }
        if (gateway != null) {
            text.add("gateway " + gateway);
        }
        return text.toString();
    }
}
