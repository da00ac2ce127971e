package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CapabilityCodec;
import io.xrtc.bgp.wire.Capability;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.OptionalParameters;
import io.xrtc.bgp.wire.OptionalParameters.Element;
import io.xrtc.core.Family;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** Lists all that an OPEN holds. A session's {@link Open} would leave out unknown capabilities, and all of a bad one. */
final class OpenDissector {
    private static final List<String> ADD_PATH_MODES = List.of("none", "receive", "send", "send and receive");

    private final DissectionContext context;
    private final DecodedItem item;

    OpenDissector(DissectionContext context, DecodedItem item) {
        this.context = context;
        this.item = item;
    }

    /** Fills the item, and returns the OPEN if a session would take it. */
    Optional<Open> read(FieldReader body) {
        ByteBuf whole = body.view();
        item.put("version", body.u8()).put("asn", body.u16()).put("hold-time", body.u16());
        item.put("router-id", body.address(4));
        boolean extended = OptionalParameters.isExtended(body.u8(), body.view());
        item.attempt(() -> parameters(extended ? body.skip(3) : body, extended));
        try {
            Open open = Open.decode(whole);
            item.put("asn", open.asn());
            return Optional.of(open);
        } catch (MessageException e) {
            item.error(e.getMessage());
            return Optional.empty();
        }
    }

    private void parameters(FieldReader body, boolean extended) {
        for (Element parameter : OptionalParameters.split(body.view(), extended)) {
            FieldReader value = value("parameter ", parameter, body, extended ? 2 : 1);
            if (parameter.type() != OptionalParameters.CAPABILITIES) {
                item.add("parameters", parameter.type() + " " + value.hex());
            }
            for (Element each : OptionalParameters.split(value.view(), false)) {
                FieldReader capability = value("capability ", each, value, 1);
                item.attempt(() -> item.add("capabilities", capability(each.type(), capability)));
            }
        }
    }

    /** Returns the value of a parameter or capability, and reports where it is cut off. */
    private FieldReader value(String kind, Element element, FieldReader enclosing, int lengthOctets) {
        if (element.length() < 0) {
            throw new IllegalArgumentException(enclosing.endsInside(lengthOctets));
        }
        return new FieldReader(kind, element.value()).part(kind + element.type(), element.length(), item);
    }

    private String capability(int code, FieldReader value) {
        if (CapabilityCodec.isXxc(context.codePoints(), code, value.view())) {
            return "xxc";
        }
        return switch (code) {
            case 1 ->
                "multiprotocol "
                        + context.name(new Family(value.u16(), value.skip(1).u8()));
            case 65 -> "four-octet-as " + value.u32();
            case 69 -> addPath(value);
            default -> (Capability.name(code) + " " + value.hex()).strip();
        };
    }

    private String addPath(FieldReader value) {
        StringJoiner text = new StringJoiner(", ", "add-path ", "");
        while (value.hasMore()) {
            String family = context.name(new Family(value.u16(), value.u8()));
            int mode = value.u8();
            text.add(family + " " + (mode < ADD_PATH_MODES.size() ? ADD_PATH_MODES.get(mode) : "mode " + mode));
        }
        return text.toString();
    }
}
