package io.xrtc.server.decode;

import io.netty.buffer.ByteBuf;
import io.xrtc.bgp.CapabilityCodec;
import io.xrtc.bgp.wire.MessageException;
import io.xrtc.bgp.wire.Open;
import io.xrtc.core.Family;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Lists all that an OPEN holds. A session's {@link Open} would leave out unknown capabilities, and all of a bad one. */
final class OpenDissector {
    private static final int CAPABILITIES = 2;
    private static final int EXTENDED_PARAMETERS = 255;
    private static final List<String> ADD_PATH_MODES = List.of("none", "receive", "send", "send and receive");
    private static final Map<Integer, String> NAMES = Map.of(
            2, "route-refresh",
            5, "extended-next-hop",
            6, "extended-messages",
            9, "role",
            64, "graceful-restart",
            70, "enhanced-route-refresh",
            71, "long-lived-graceful-restart",
            73, "hostname",
            128, "old-route-refresh");

    private final Dialect dialect;
    private final Item item;

    OpenDissector(Dialect dialect, Item item) {
        this.dialect = dialect;
        this.item = item;
    }

    /** Fills the item, and returns the OPEN if a session would take it. */
    Optional<Open> read(Cursor body) {
        ByteBuf whole = body.view();
        item.put("version", body.u8()).put("asn", body.u16()).put("hold-time", body.u16());
        item.put("router-id", body.address(4));
        boolean extended = body.u8() > 0 && body.hasMore() && body.peek() == EXTENDED_PARAMETERS;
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

    private void parameters(Cursor body, boolean extended) {
        while (body.hasMore()) {
            int type = body.u8();
            Cursor parameter = body.part("parameter " + type, extended ? body.u16() : body.u8(), item);
            if (type != CAPABILITIES) {
                item.add("parameters", type + " " + parameter.hex());
            }
            while (parameter.hasMore()) {
                int code = parameter.u8();
                Cursor value = parameter.part("capability " + code, parameter.u8(), item);
                item.attempt(() -> item.add("capabilities", capability(code, value)));
            }
        }
    }

    private String capability(int code, Cursor value) {
        if (CapabilityCodec.isXxc(dialect.codePoints(), code, value.view())) {
            return "xxc";
        }
        return switch (code) {
            case 1 ->
                "multiprotocol "
                        + dialect.name(new Family(value.u16(), value.skip(1).u8()));
            case 65 -> "four-octet-as " + value.u32();
            case 69 -> addPath(value);
            default -> (NAMES.getOrDefault(code, "capability-" + code) + " " + value.hex()).strip();
        };
    }

    private String addPath(Cursor value) {
        StringJoiner text = new StringJoiner(", ", "add-path ", "");
        while (value.hasMore()) {
            String family = dialect.name(new Family(value.u16(), value.u8()));
            int mode = value.u8();
            text.add(family + " " + (mode < ADD_PATH_MODES.size() ? ADD_PATH_MODES.get(mode) : "mode " + mode));
        }
        return text.toString();
    }
}
