package io.xrtc.bgp.wire;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.xrtc.bgp.wire.Capability.AddPath;
import io.xrtc.bgp.wire.Capability.CodeOnly;
import io.xrtc.bgp.wire.Capability.ExtendedNextHop;
import io.xrtc.bgp.wire.Capability.FourOctetAsNumber;
import io.xrtc.bgp.wire.Capability.GracefulRestartCapability;
import io.xrtc.bgp.wire.Capability.LongLivedRestartCapability;
import io.xrtc.bgp.wire.Capability.Multiprotocol;
import io.xrtc.bgp.wire.OptionalParameters.Element;
import io.xrtc.core.Family;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An OPEN (RFC 4271 4.2).
 *
 * @param asn the sender's AS, from its {@link FourOctetAsNumber} capability where it has one
 * @param holdTime in seconds
 * @param capabilities in the order of the wire, without those whose value we cannot read
 */
public record Open(long asn, int holdTime, int routerId, List<Capability> capabilities) {
    private static final int VERSION = 4;
    private static final int AS_TRANS = 23_456;

    /** The version, the AS, the hold time and the router ID. */
    private static final int FIXED_LENGTH = 9;

    public Open {
        capabilities = List.copyOf(capabilities);
    }

    /** Returns the capabilities of one kind. */
    public <C extends Capability> Stream<C> all(Class<C> kind) {
        return capabilities.stream().filter(kind::isInstance).map(kind::cast);
    }

    public boolean has(Capability capability) {
        return capabilities.contains(capability);
    }

    /** Returns the families that its multiprotocol capabilities name. */
    public Set<Family> families() {
        return all(Multiprotocol.class).map(Multiprotocol::family).collect(Collectors.toUnmodifiableSet());
    }

    public boolean hasFourOctetAs() {
        return all(FourOctetAsNumber.class).findAny().isPresent();
    }

    /** Returns the families in which this OPEN's sender puts path identifiers in its UPDATEs (RFC 7911 section 5). */
    public Set<Family> addPathToward(Open receiver) {
        return addPath(AddPath::send)
                .filter(family -> receiver.addPath(AddPath::receive).anyMatch(family::equals))
                .collect(Collectors.toUnmodifiableSet());
    }

    private Stream<Family> addPath(Function<AddPath, Set<Family>> direction) {
        return all(AddPath.class).map(direction).flatMap(Set::stream);
    }

    /** Returns the NOTIFICATION for a peer that lacks these capabilities (RFC 5492 5). */
    public static Notification lacking(List<? extends Capability> capabilities) {
        return new Notification(Notification.OPEN_ERROR, 7, octets(capabilities));
    }

    /** Reads a body, with those checks of RFC 4271 6.2 that need no config. */
    public static Open decode(ByteBuf body) throws MessageException {
        int version = body.readUnsignedByte();
        if (version != VERSION) {
            throw new MessageException(Notification.UNSUPPORTED_VERSION, "the peer speaks BGP version " + version);
        }
        long asn = body.readUnsignedShort();
        int holdTime = body.readUnsignedShort();
        if (holdTime == 1 || holdTime == 2) {
            throw new MessageException(
                    Notification.UNACCEPTABLE_HOLD_TIME, "a hold time is 0 or at least 3 seconds, not " + holdTime);
        }
        int routerId = body.readInt();
        if (routerId == 0) {
            throw new MessageException(Notification.BAD_IDENTIFIER, "the peer's router ID is 0.0.0.0");
        }
        return of(asn, holdTime, routerId, readCapabilities(body, true));
    }

    /** Reads the body of an OPEN that another speaker judges. It fails only where a length overruns. */
    public static Open decodeUnchecked(ByteBuf body) throws MessageException {
        if (!body.isReadable(FIXED_LENGTH + 1)) {
            throw MessageException.malformedOpen("it is cut off");
        }
        long asn = body.skipBytes(1).readUnsignedShort();
        return of(asn, body.readUnsignedShort(), body.readInt(), readCapabilities(body, false));
    }

    /** Tells whether the body of an OPEN has a capability with this code, even one whose value we cannot read. */
    public static boolean hasCapability(ByteBuf body, int code) throws MessageException {
        return capabilityCodes(body).contains(code);
    }

    /** Returns the codes of all capabilities in the body of an OPEN. */
    public static List<Integer> capabilityCodes(ByteBuf body) throws MessageException {
        return OptionalParameters.read(body.skipBytes(FIXED_LENGTH)).stream()
                .filter(parameter -> parameter.type() == OptionalParameters.CAPABILITIES)
                .flatMap(parameter -> OptionalParameters.split(parameter.value(), false).stream())
                .map(Element::type)
                .toList();
    }

    /**
     * Returns the whole message for the body of an OPEN, with one more parameter that holds these capabilities.
     *
     * @param replaced the codes of the capabilities to take out of it
     */
    public static byte[] withCapabilities(ByteBuf body, List<Capability> more, Set<Integer> replaced)
            throws MessageException {
        ByteBuf fixed = body.readSlice(FIXED_LENGTH);
        List<Element> parameters = new ArrayList<>();
        OptionalParameters.read(body).forEach(each -> without(replaced, each).ifPresent(parameters::add));
        parameters.add(parameter(more));
        return MessageHeader.toBytes(out -> MessageHeader.write(
                out, MessageHeader.OPEN, fields -> OptionalParameters.write(parameters, fields.writeBytes(fixed))));
    }

    /** Returns nothing for a parameter that held only such capabilities. */
    private static Optional<Element> without(Set<Integer> codes, Element parameter) {
        if (parameter.type() != OptionalParameters.CAPABILITIES || parameter.length() == 0) {
            return Optional.of(parameter);
        }
        ByteBuf kept = Unpooled.buffer();
        for (Element capability : OptionalParameters.split(parameter.value(), false)) {
            if (!codes.contains(capability.type())) {
                kept.writeByte(capability.type()).writeByte(capability.length()).writeBytes(capability.value());
            }
        }
        return kept.isReadable()
                ? Optional.of(new Element(parameter.type(), kept.readableBytes(), kept))
                : Optional.empty();
    }

    private static Open of(long twoOctetAsn, int holdTime, int routerId, List<Capability> capabilities) {
        long asn = twoOctetAsn;
        for (Capability capability : capabilities) {
            if (capability instanceof FourOctetAsNumber whole) {
                asn = whole.asn();
            }
        }
        return new Open(asn, holdTime, routerId, capabilities);
    }

    /** Unless it is strict, it skips an unknown parameter and a capability of the wrong length. */
    private static List<Capability> readCapabilities(ByteBuf body, boolean strict) throws MessageException {
        var capabilities = new ArrayList<Capability>();
        for (Element parameter : OptionalParameters.read(body)) {
            requireWhole(parameter, "parameter ");
            if (parameter.type() == OptionalParameters.CAPABILITIES) {
                for (Element capability : OptionalParameters.split(parameter.value(), false)) {
                    requireWhole(capability, "capability ");
                    readCapability(capability.type(), capability.value(), strict)
                            .ifPresent(capabilities::add);
                }
            } else if (strict) {
                throw new MessageException(
                        Notification.UNSUPPORTED_PARAMETER, "unknown OPEN parameter " + parameter.type());
            }
        }
        return capabilities;
    }

    private static void requireWhole(Element element, String kind) throws MessageException {
        if (element.isCutOff()) {
            throw MessageException.malformedOpen(kind + element.type() + " is cut off");
        }
    }

    private static Optional<Capability> readCapability(int code, ByteBuf value, boolean strict)
            throws MessageException {
        int length = value.readableBytes();
        boolean fits = switch (code) {
            case Multiprotocol.CODE, FourOctetAsNumber.CODE -> length == 4;
            case ExtendedNextHop.CODE -> length % 6 == 0;
            case GracefulRestartCapability.CODE -> length % 4 == 2;
            case AddPath.CODE -> length % 4 == 0;
            default -> true;
        };
        if (!fits && strict) {
            throw MessageException.malformedOpen("capability " + code + " cannot have " + Plural.of(length, "octet"));
        }
        if (!fits) {
            return Optional.empty();
        }
        return switch (code) {
            case Multiprotocol.CODE -> Optional.of(Multiprotocol.read(value));
            case FourOctetAsNumber.CODE -> Optional.of(new FourOctetAsNumber(value.readUnsignedInt()));
            case ExtendedNextHop.CODE -> Optional.of(ExtendedNextHop.read(value));
            case GracefulRestartCapability.CODE -> Optional.of(GracefulRestartCapability.read(value));
            case LongLivedRestartCapability.CODE -> Optional.of(LongLivedRestartCapability.read(value));
            case AddPath.CODE -> Optional.of(AddPath.read(value));
            default -> length == 0 ? Optional.of(new CodeOnly(code)) : Optional.empty();
        };
    }

    /** Writes the whole message. */
    public void encode(ByteBuf out) {
        MessageHeader.write(out, MessageHeader.OPEN, body -> {
            body.writeByte(VERSION).writeShort(asn > 0xFFFF ? AS_TRANS : (int) asn);
            body.writeShort(holdTime).writeInt(routerId);
            OptionalParameters.write(capabilities.isEmpty() ? List.of() : List.of(parameter(capabilities)), body);
        });
    }

    private static Element parameter(List<Capability> capabilities) {
        byte[] value = octets(capabilities);
        return new Element(OptionalParameters.CAPABILITIES, value.length, Unpooled.wrappedBuffer(value));
    }

    private static byte[] octets(List<? extends Capability> capabilities) {
        return MessageHeader.toBytes(out -> capabilities.forEach(capability -> capability.encode(out)));
    }
}
