package io.xrtc.server.decode;

import io.xrtc.core.Family;
import io.xrtc.core.path.PathAttributes;
import io.xrtc.server.decode.NlriDissector.DecodedNlri;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lists the routes in one field of an UPDATE. Path IDs that are read as routes give a run of false defaults, so a field
 * that is not sound as expected is tried the other way.
 */
final class NlriFieldDissector {
    private final Family family;
    private final FieldReader field;
    private final DissectionContext context;
    private final @Nullable PathAttributes path;

    /** The routes up to a fault, if there is one. */
    private record Reading(
            List<DecodedNlri> routes, @Nullable IllegalArgumentException fault) {
        boolean isSound() {
            return fault == null
                    && routes.stream().allMatch(route -> route.flaw() == null)
                    && routes.stream().filter(DecodedNlri::isBareDefault).count() < 2;
        }
    }

    /** The path is that of an announcement, and null for a withdrawal. */
    NlriFieldDissector(Family family, FieldReader field, DissectionContext context, @Nullable PathAttributes path) {
        this.family = family;
        this.field = field;
        this.context = context;
        this.path = path;
    }

    /** Takes all of the field, adds its routes to a list of the item, and then throws if one is malformed. */
    void addTo(DecodedItem item, String name) {
        boolean expected = context.pathIds().areIn(family);
        Reading reading = read(expected);
        if (!reading.isSound() && NlriDissector.knows(family, context)) {
            Reading other = read(!expected);
            if (expected ? other.isSound() && !context.pathIds().areAgreed() : showsPathIds(other)) {
                reading = other;
                report(item, !expected);
            }
        }
        field.skip(field.left());
        reading.routes.forEach(route -> item.add(name, route));
        if (reading.fault != null) {
            throw reading.fault;
        }
    }

    private Reading read(boolean pathIds) {
        FieldReader nlri = field.copy();
        List<DecodedNlri> routes = new ArrayList<>();
        try {
            while (nlri.hasMore()) {
                routes.add(NlriDissector.read(family, nlri, context, pathIds).along(family, path));
            }
            return new Reading(routes, null);
        } catch (IllegalArgumentException fault) {
            return new Reading(routes, fault);
        }
    }

    /** Against the OPENs, a field that happens to read with a large path ID is more likely malformed. */
    private boolean showsPathIds(Reading withPathIds) {
        return withPathIds.isSound()
                ? field.peek() == 0 || !context.pathIds().areAgreed()
                : !context.pathIds().areAgreed() && startsWithSmallNumber();
    }

    /** Two zero octets start the routes of no family, but nearly every path ID. */
    private boolean startsWithSmallNumber() {
        return field.left() > 2 && field.copy().u16() == 0;
    }

    private void report(DecodedItem item, boolean present) {
        String name = context.name(family);
        String finding = "these routes of " + name + " read only " + (present ? "with" : "without") + " path IDs";
        if (context.pathIds().areAgreed()) {
            item.error(finding + ", which were not negotiated (ADD-PATH)");
            return;
        }
        item.add(
                "notes",
                finding + ", and are shown so"
                        + (present ? "; --add-path=" + name + " says that the session has ADD-PATH" : ""));
        if (present && field.peek() == 0) {
            context.pathIds().learn(family, true);
        } else if (!present) {
            context.pathIds().learn(family, false);
        }
    }
}
