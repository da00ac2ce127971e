package io.xrtc.bgp.wire;

import io.netty.buffer.Unpooled;
import io.xrtc.bgp.Decoded;
import io.xrtc.bgp.MembershipCodec;
import io.xrtc.bgp.wire.AttributeParser.Span;
import io.xrtc.bgp.wire.Update.NlriList;
import io.xrtc.bgp.wire.Update.Part;
import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.path.PathAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one UPDATE. It checks all of the message before any of it is used, so a reset leaves nothing half done. */
public final class UpdateDecoder {
    /** An UPDATE to apply, or the end of the session. */
    public sealed interface DecodeResult {}

    public record AcceptedUpdate(Update update) implements DecodeResult {}

    /** The session must end. */
    public record SessionReset(Notification notification, String reason) implements DecodeResult {}

    private final UpdateContext context;
    private final byte[] message;
    private final AttributeValidator validator;
    private final List<Part> parts = new ArrayList<>(2);
    private final List<Update.DroppedNlri> dropped = new ArrayList<>(0);
    private @Nullable String ignored;
    private @Nullable String unusableNextHop;

    private UpdateDecoder(UpdateContext context, byte[] message) {
        this.context = context;
        this.message = message;
        this.validator = new AttributeValidator(context, message);
    }

    /** Reads the octets after the header. The result refers to the array, in which it clears meaningless bits. */
    public static DecodeResult decode(UpdateContext context, byte[] body) {
        try {
            return new AcceptedUpdate(new UpdateDecoder(context, body).read());
        } catch (MessageException error) {
            return new SessionReset(error.notification(), error.getMessage());
        }
    }

    private Update read() throws MessageException {
        int withdrawnEnd = AttributeParser.fieldEnd(message, 0);
        int attributesEnd = AttributeParser.fieldEnd(message, withdrawnEnd);
        validator.read(withdrawnEnd + 2, attributesEnd);
        Span reach = validator.reach();
        Span unreach = validator.unreach();
        boolean plainRoutes = attributesEnd < message.length;
        byte[] plainNextHop = plainRoutes ? validator.nextHop() : new byte[0];
        checkMandatory(
                plainRoutes || (reach != null && reach.nlri(message) < reach.end()),
                withdrawnEnd > 2 || (unreach != null && unreach.end() > unreach.nlri(message)));
        if (withdrawnEnd == 2 && !plainRoutes && isEndOfRib(unreach)) {
            Family family = unreach == null ? Family.IPV4 : unreach.family(message);
            return new Update(
                    context.families().contains(family) ? List.of(new Update.EndOfRib(family)) : parts, null, dropped);
        }
        add(Family.IPV4, 2, withdrawnEnd, null, null);
        if (unreach != null) {
            add(unreach.family(message), unreach.nlri(message), unreach.end(), null, unreach);
        }
        add(Family.IPV4, attributesEnd, message.length, plainNextHop, null);
        if (reach != null) {
            addReachable(reach);
        }
        return new Update(parts, fault(), dropped);
    }

    private void checkMandatory(boolean announces, boolean withdraws) throws MessageException {
        String error = validator.withdrawReason();
        if (announces) {
            validator.require(Attribute.ORIGIN);
            validator.require(Attribute.AS_PATH);
        } else if (error != null && (!withdraws || validator.isOverrun())) {
            // RFC 7606 5.2: the routes may be in what we could not read. A withdrawal is excepted, since some PEs
            // repeat the attributes in one.
            throw MessageException.malformedAttributeList(error + ", in an UPDATE with no routes");
        }
    }

    private boolean isEndOfRib(@Nullable Span unreach) {
        return unreach == null
                ? validator.count() == 0
                : validator.reach() == null && unreach.end() == unreach.nlri(message);
    }

    private void addReachable(Span reach) throws MessageException {
        Family family = reach.family(message);
        int length = reach.nextHopLength(message);
        if (reach.nlri(message) > reach.end()) {
            throw validator.error(
                    Notification.OPTIONAL_ATTRIBUTE,
                    reach,
                    "a next hop of " + Plural.of(length, "octet") + " overruns MP_REACH_NLRI");
        }
        add(family, reach.nlri(message), reach.end(), nextHop(family, reach.nextHop(), length), reach);
    }

    /** Returns null where the routes are to be treated as withdrawn. Their NLRI can be found, so the session stays. */
    private byte @Nullable [] nextHop(Family family, int start, int length) {
        if (!context.families().contains(family)) {
            return null;
        }
        boolean linkLocal = NextHopFormat.isOnlyLinkLocal(message, start, length);
        if (context.codePoints().form(family).isPresent()) {
            // No traffic follows a membership's next hop. One of all zeros is replaced when the membership is passed
            // on.
            byte[] nextHop = NextHopFormat.PLAIN.read(message, start, length);
            return nextHop == null || linkLocal ? new byte[4] : nextHop;
        }
        if (linkLocal) {
            unusableNextHop = "the next hop has no global address";
            return null;
        }
        byte[] nextHop = NlriLayout.of(family).nextHops().read(message, start, length);
        if (nextHop == null) {
            unusableNextHop = "a next hop of " + Plural.of(length, "octet") + " does not fit the family " + family;
        } else if (family.equals(Family.IPV4) && nextHop.length == 4 && !AttributeValidator.isHostAddress(nextHop)) {
            unusableNextHop = "the next hop is no host address";
            return null;
        }
        return nextHop;
    }

    /** Adds the NLRI in a part of the message: announced if there is a next hop, and otherwise withdrawn. */
    private void add(Family family, int start, int end, byte @Nullable [] nextHop, @Nullable Span attribute)
            throws MessageException {
        if (start == end) {
            return;
        }
        if (!context.families().contains(family)) {
            ignored = "its routes of the family " + family + ", which was not negotiated, are ignored";
            return;
        }
        PathAttributes path = nextHop == null || validator.withdrawReason() != null
                ? null
                : validator.attributes().withNextHop(nextHop);
        Optional<Form> form = context.codePoints().form(family);
        if (form.isPresent()) {
            List<MembershipCodec.Entry> entries = memberships(form.get(), start, end, attribute);
            parts.add(
                    path == null
                            ? new Update.MembershipsWithdrawn(form.get(), entries)
                            : new Update.MembershipsAnnounced(form.get(), entries, path));
        } else {
            addRoutes(family, start, end, path, attribute);
        }
    }

    private List<MembershipCodec.Entry> memberships(Form form, int start, int end, @Nullable Span attribute)
            throws MessageException {
        boolean addPath = context.addPath().contains(context.codePoints().family(form));
        Decoded<List<MembershipCodec.Entry>> decoded =
                MembershipCodec.decode(form, Unpooled.wrappedBuffer(message, start, end - start), addPath);
        if (decoded instanceof Decoded.Value<List<MembershipCodec.Entry>> entries) {
            return entries.value();
        }
        throw malformed(attribute, ((Decoded.Reset<List<MembershipCodec.Entry>>) decoded).reason());
    }

    private void addRoutes(Family family, int start, int end, @Nullable PathAttributes path, @Nullable Span attribute)
            throws MessageException {
        var routes =
                new NlriReader(family, message, path != null, context.addPath().contains(family));
        NlriList usable;
        try {
            usable = routes.read(start, end);
        } catch (IllegalArgumentException unframed) {
            throw malformed(attribute, String.valueOf(unframed.getMessage()));
        }
        dropped.addAll(routes.dropped());
        NlriList replaced = routes.replaced();
        if (replaced != null) {
            parts.add(new Update.Withdrawn(replaced));
        }
        if (usable.start() < usable.end()) {
            parts.add(path == null ? new Update.Withdrawn(usable) : new Update.Announced(usable, path));
        }
    }

    /** RFC 4271 6.3 for the fields of the message, and RFC 4760 section 7 for an attribute. */
    private MessageException malformed(@Nullable Span attribute, String reason) {
        return attribute == null
                ? new MessageException(Notification.INVALID_NETWORK_FIELD, reason)
                : validator.error(Notification.OPTIONAL_ATTRIBUTE, attribute, reason);
    }

    private @Nullable String fault() {
        String withdrawal = validator.withdrawReason() == null ? unusableNextHop : validator.withdrawReason();
        if (withdrawal != null) {
            return withdrawal + ", so its routes are treated as withdrawn";
        }
        return validator.discardReason() != null ? validator.discardReason() + ", and is discarded" : ignored;
    }
}
