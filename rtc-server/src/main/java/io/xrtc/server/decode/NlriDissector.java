package io.xrtc.server.decode;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.netty.buffer.ByteBufUtil;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.Forwarding;
import io.xrtc.bgp.wire.NlriLayout;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.text.MembershipText;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads NLRI one at a time, so that those before a bad one are still shown. */
final class NlriDissector {
    /**
     * One NLRI.
     *
     * @param text a membership, or the key of a route
     * @param length the bits of a membership
     * @param hex all octets of a route, with the labels and whatever else is no part of its key
     * @param flaw what keeps it from the standard form of its family
     * @param forwarding its labels and the like, where it is announced
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record DecodedNlri(
            String family,
            String text,
            @JsonProperty("path-id") @Nullable Long pathId,
            @Nullable Integer length,
            @Nullable String hex,
            @Nullable String flaw,
            @Nullable DecodedForwarding forwarding) {
        DecodedNlri(
                String family,
                String text,
                @Nullable Long pathId,
                @Nullable Integer length,
                @Nullable String hex,
                @Nullable String flaw) {
            this(family, text, pathId, length, hex, flaw, null);
        }

        /** Returns the route with what its label fields hold under these attributes, if there are any. */
        DecodedNlri along(Family itsFamily, @Nullable PathAttributes path) {
            if (path == null || hex == null) {
                return this;
            }
            byte[] nlri = HexFormat.of().parseHex(hex);
            Family twin = unicastTwin(itsFamily);
            DecodedForwarding read = NlriLayout.of(twin).isSound(nlri, 0)
                    ? DecodedForwarding.of(Forwarding.of(twin, nlri, 0, path))
                    : null;
            return new DecodedNlri(family, text, pathId, length, hex, flaw, read);
        }

        /** Tells whether this is one zero octet, as each of a path ID's first octets would read. */
        static boolean isBareDefault(DecodedNlri route) {
            return route.pathId == null
                    && ("00".equals(route.hex) || Integer.valueOf(0).equals(route.length));
        }

        @Override
        public String toString() {
            return family + "  " + (length == null ? text : MembershipText.of(text))
                    + (pathId == null ? "" : "  path-id " + pathId)
                    + (forwarding == null ? "" : "  " + forwarding)
                    + (flaw == null ? "" : "  (" + flaw + ")");
        }
    }

    private NlriDissector() {}

    static DecodedNlri read(Family family, FieldReader nlri, DissectionContext context, boolean hasPathId) {
        Long pathId = hasPathId ? nlri.u32() : null;
        Optional<Form> form = context.codePoints().form(family);
        if (form.isPresent()) {
            Membership membership = membership(form.get(), nlri);
            return new DecodedNlri(
                    context.name(family), membership.toString(), pathId, membership.length(), null, null);
        }
        if (!knows(family, context)) {
            return new DecodedNlri(context.name(family), "0x" + nlri.hex(), pathId, null, null, null);
        }
        NlriLayout layout = NlriLayout.of(unicastTwin(family));
        byte[] octets = ByteBufUtil.getBytes(nlri.view(), 0, Math.min(nlri.left(), Math.max(257, layout.maxLength())));
        int size = layout.measure(octets, 0, octets.length);
        if (size == NlriLayout.MALFORMED) {
            throw new IllegalArgumentException(
                    "a route of " + family + " is malformed or cut off; unread: " + nlri.hex());
        }
        String hex = ByteBufUtil.hexDump(nlri.bytes(size));
        if (layout.isSound(octets, 0)) {
            return new DecodedNlri(context.name(family), text(layout, octets), pathId, null, hex, null);
        }
        NlriLayout.NlriRepair repair = layout.repair(octets, 0);
        byte[] route = repair.route();
        String text = route == null ? layout.describeUnsound(octets, 0) : text(layout, route);
        return new DecodedNlri(context.name(family), text, pathId, null, hex, repair.flaw());
    }

    private static String text(NlriLayout layout, byte[] route) {
        layout.normalize(route, 0);
        return layout.describe(route, 0);
    }

    /** Tells whether we can find the end of an NLRI of the family. */
    static boolean knows(Family family, DissectionContext context) {
        return context.codePoints().form(family).isPresent()
                || NlriLayout.families().contains(unicastTwin(family));
    }

    /** The multicast SAFIs 2 and 129 have the NLRI of their unicast twins. */
    private static Family unicastTwin(Family family) {
        return family.safi() == 2 || family.safi() == 129 ? new Family(family.afi(), family.safi() - 1) : family;
    }

    private static Membership membership(Form form, FieldReader nlri) {
        int size = Math.min(1 + (nlri.peek() + 7) / 8, nlri.left());
        Decoded<List<MembershipCodec.Entry>> decoded =
                MembershipCodec.decode(form, nlri.view().slice(0, size), false);
        if (decoded instanceof Decoded.Value<List<MembershipCodec.Entry>> entries) {
            nlri.skip(size);
            return entries.value().get(0).membership();
        }
        throw new IllegalArgumentException(((Decoded.Reset<?>) decoded).reason() + "; unread: " + nlri.hex());
    }
}
