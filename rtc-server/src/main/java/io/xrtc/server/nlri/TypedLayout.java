package io.xrtc.server.nlri;

import io.xrtc.server.nlri.RouteTypes.Shape;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A route type, a length, and the fields that {@link RouteTypes} lists for that type. */
final class TypedLayout extends NlriLayout {
    private static final int HEADER = 2;

    private final List<Shape> shapes;
    private final BitSet known = new BitSet();

    /** Where the first octet is really the top of a length, no other value of it can be skipped as an unknown type. */
    private final boolean untyped;

    TypedLayout(RouteTypes types, Set<Integer> nextHopLengths) {
        super(types.maxLength(), nextHopLengths);
        shapes = types.shapes();
        shapes.forEach(shape -> known.set(shape.type()));
        untyped = known.get(0);
    }

    @Override
    public int length(byte[] octets, int at) {
        return HEADER + (octets[at + 1] & 0xFF);
    }

    @Override
    public boolean isKnown(byte[] octets, int at) {
        return untyped || known.get(octets[at] & 0xFF);
    }

    @Override
    public int key(byte[] octets, int at, byte[] key) {
        Shape shape = Objects.requireNonNull(shapeOf(octets, at));
        int end = at + length(octets, at);
        int next = at + HEADER;
        int filled = 1;
        for (Field field : shape.fields()) {
            int length = field.length(octets, next, end);
            if (field.inKey()) {
                System.arraycopy(octets, next, key, filled, length);
                filled += length;
            }
            next += length;
        }
        // Without types, the length is what tells the shapes apart.
        key[0] = octets[untyped ? at + 1 : at];
        return filled;
    }

    @Override
    public String describe(byte[] octets, int at) {
        Shape shape = shapeOf(octets, at);
        int end = at + length(octets, at);
        if (shape == null) {
            return "type-" + (octets[at] & 0xFF) + "[" + NlriText.hex(octets, at + HEADER, end - at - HEADER) + "]";
        }
        var text = new StringJoiner(",", shape.name() + "[", "]");
        int next = at + HEADER;
        for (Field field : shape.fields()) {
            int length = field.length(octets, next, end);
            if (field.inKey()) {
                text.add(field.describe(octets, next, length));
            }
            next += length;
        }
        return text.toString();
    }

    @Override
    int headerLength() {
        return HEADER;
    }

    @Override
    boolean isWellFormed(byte[] octets, int at) {
        return shapeOf(octets, at) != null;
    }

    private @Nullable Shape shapeOf(byte[] octets, int at) {
        for (Shape shape : shapes) {
            if (shape.type() == octets[at] && Field.fit(shape.fields(), octets, at + HEADER, at + length(octets, at))) {
                return shape;
            }
        }
        return null;
    }
}
