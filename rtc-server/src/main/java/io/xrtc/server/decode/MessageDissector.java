package io.xrtc.server.decode;

import io.xrtc.bgp.wire.MessageHeader;
import io.xrtc.bgp.wire.Notification;
import io.xrtc.core.Family;
import java.util.List;

/** Takes one BGP message apart (RFC 4271 section 4). */
final class MessageDissector {
    static final int MARKER_LENGTH = 16;

    private static final List<String> TYPES = List.of("OPEN", "UPDATE", "NOTIFICATION", "KEEPALIVE", "ROUTE-REFRESH");
    private static final List<String> REFRESH_SUBTYPES = List.of("request", "begin", "end");

    private MessageDissector() {}

    static boolean isKnownType(int type) {
        return type >= 1 && type <= TYPES.size();
    }

    /**
     * Reads a message from its marker on, even one that is cut off.
     *
     * @param item gets its type and fields, and is returned
     * @param sender is told of an OPEN
     */
    static Item dissect(Cursor message, Item item, Dialect dialect, Speaker sender) {
        if (message.left() < MessageHeader.HEADER_LENGTH) {
            return item.error("the message ends inside its header, after " + Cursor.octets(message.left()));
        }
        return item.attempt(() -> {
            int length = message.skip(MARKER_LENGTH).u16();
            int type = message.u8();
            item.put("type", isKnownType(type) ? TYPES.get(type - 1) : "MESSAGE-TYPE-" + type);
            int present = MessageHeader.HEADER_LENGTH + message.left();
            if (length != present) {
                item.error("the message claims " + Cursor.octets(length) + ", and has " + present);
            }
            switch (type) {
                case MessageHeader.OPEN ->
                    new OpenDissector(dialect, item).read(message).ifPresent(sender::sent);
                case MessageHeader.UPDATE -> update(message, item, dialect);
                case MessageHeader.NOTIFICATION -> notification(message, item);
                case MessageHeader.KEEPALIVE -> message.expectEnd();
                case MessageHeader.ROUTE_REFRESH -> refresh(message, item, dialect);
                default -> item.put("data", message.hex());
            }
        });
    }

    private static void update(Cursor body, Item item, Dialect dialect) {
        Cursor withdrawn = body.part("the list of withdrawn routes", body.u16(), item);
        boolean withdraws = withdrawn.hasMore();
        item.attempt(() -> Routes.readAll(Family.IPV4, withdrawn, dialect, route -> item.add("withdraw", route)));
        Cursor attributes = body.part("the list of attributes", body.u16(), item);
        if (!withdraws && !attributes.hasMore() && !body.hasMore() && !item.isDamaged()) {
            item.put("end-of-rib", dialect.name(Family.IPV4));
        }
        new AttributeDissector(dialect, item, AttributeDissector.Home.UPDATE).readAll(attributes);
        Routes.readAll(Family.IPV4, body, dialect, route -> item.add("announce", route));
    }

    private static void notification(Cursor body, Item item) {
        var notification = new Notification(body.u8(), body.u8(), body.bytes(body.left()));
        item.put("reason", notification.toString());
    }

    private static void refresh(Cursor body, Item item, Dialect dialect) {
        int afi = body.u16();
        int subtype = body.u8();
        item.put("family", dialect.name(new Family(afi, body.u8())));
        item.put("subtype", subtype < REFRESH_SUBTYPES.size() ? REFRESH_SUBTYPES.get(subtype) : "" + subtype);
        if (body.hasMore()) {
            item.put("data", body.hex());
        }
    }
}
