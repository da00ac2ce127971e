package io.xrtc.bgp.wire;

import java.util.List;

/** The names of NOTIFICATION codes and subcodes. */
final class ErrorNames {
    /** A row for each code: its name, then those of its subcodes from 1. An empty name is a retired subcode. */
    private static final List<List<String>> ROWS = List.of(
            List.of("Unknown error"),
            List.of("Message header error", "connection not synchronized", "bad message length", "bad message type"),
            List.of(
                    "OPEN message error",
                    "unsupported version number",
                    "bad peer AS",
                    "bad BGP identifier",
                    "unsupported optional parameter",
                    "",
                    "unacceptable hold time",
                    "unsupported capability"),
            List.of(
                    "UPDATE message error",
                    "malformed attribute list",
                    "unrecognized well-known attribute",
                    "missing well-known attribute",
                    "attribute flags error",
                    "attribute length error",
                    "invalid ORIGIN attribute",
                    "",
                    "invalid NEXT_HOP attribute",
                    "optional attribute error",
                    "invalid network field",
                    "malformed AS_PATH"),
            List.of("Hold timer expired"),
            List.of(
                    "State machine error",
                    "unexpected message in OpenSent",
                    "unexpected message in OpenConfirm",
                    "unexpected message in Established"),
            List.of(
                    "Cease",
                    "maximum number of prefixes reached",
                    "administrative shutdown",
                    "peer de-configured",
                    "administrative reset",
                    "connection rejected",
                    "other configuration change",
                    "connection collision resolution",
                    "out of resources",
                    "hard reset",
                    "BFD down"),
            List.of("ROUTE-REFRESH message error", "invalid message length"),
            List.of("Send hold timer expired"));

    private ErrorNames() {}

    static String of(int code, int subcode) {
        List<String> row = ROWS.get(code < ROWS.size() ? code : 0);
        boolean named = subcode > 0 && subcode < row.size() && !row.get(subcode).isEmpty();
        return named ? row.get(0) + ", " + row.get(subcode) : row.get(0);
    }
}
