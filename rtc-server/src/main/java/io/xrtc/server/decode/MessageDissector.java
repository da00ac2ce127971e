package io.xrtc.server.decode;

import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.bgp.wire.Open;
import io.xrtc.bgp.wire.Plural;
import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import java.util.List;
import java.util.function.Consumer;

/** Takes one BGP message apart (RFC 4271 section 4). */
final class MessageDissector {
    private static final List<String> REFRESH_SUBTYPES = List.of("request", "begin", "end");

    private MessageDissector() {}

    /**
     * Reads a message from its marker on, even one that is cut off.
     *
     * @param item gets its type and fields, and is returned
     * @param opens gets the message if it is an acceptable OPEN
     */
    static DecodedItem dissect(FieldReader message, DecodedItem item, DissectionContext context, Consumer<Open> opens) {
        if (message.left() < MessageHeader.HEADER_LENGTH) {
            return item.error("the message ends inside its header, after " + Plural.of(message.left(), "octet"));
        }
        return item.attempt(() -> {
            int length = MessageHeader.length(message.view());
            int type = MessageHeader.type(message.view());
            int present = message.left();
            message.skip(MessageHeader.HEADER_LENGTH);
            item.put("type", MessageHeader.typeName(type));
            if (length != present) {
                item.error("the message claims " + Plural.of(length, "octet") + ", and has " + present);
            }
            switch (type) {
                case MessageHeader.OPEN ->
                    new OpenDissector(context, item).read(message).ifPresent(opens);
                case MessageHeader.UPDATE -> update(message, item, context);
                case MessageHeader.NOTIFICATION -> notification(message, item);
                case MessageHeader.KEEPALIVE -> message.expectEnd();
                case MessageHeader.ROUTE_REFRESH -> refresh(message, item, context);
                default -> item.put("data", message.hex());
            }
        });
    }

    private static void update(FieldReader body, DecodedItem item, DissectionContext context) {
        FieldReader withdrawn = body.part("the list of withdrawn routes", body.u16(), item);
        boolean withdraws = withdrawn.hasMore();
        item.attempt(() -> new NlriFieldDissector(Family.IPV4, withdrawn, context, null).addTo(item, "withdraw"));
        FieldReader attributes = body.part("the list of attributes", body.u16(), item);
        if (!withdraws && !attributes.hasMore() && !body.hasMore() && !item.isDamaged()) {
            item.put("end-of-rib", context.name(Family.IPV4));
        }
        new AttributeDissector(context, item, AttributeDissector.ListContainer.UPDATE).readAll(attributes);
        new NlriFieldDissector(Family.IPV4, body, context, PathAttributes.NONE).addTo(item, "announce");
    }

    private static void notification(FieldReader body, DecodedItem item) {
        var notification = new Notification(body.u8(), body.u8(), body.bytes(body.left()));
        item.put("reason", notification.toString());
    }

    private static void refresh(FieldReader body, DecodedItem item, DissectionContext context) {
        int afi = body.u16();
        int subtype = body.u8();
        item.put("family", context.name(new Family(afi, body.u8())));
        item.put("subtype", subtype < REFRESH_SUBTYPES.size() ? REFRESH_SUBTYPES.get(subtype) : "" + subtype);
        if (body.hasMore()) {
            item.put("data", body.hex());
        }
    }
}
