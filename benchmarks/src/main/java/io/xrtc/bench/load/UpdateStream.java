package io.xrtc.bench.load;

import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.function.ObjIntConsumer;

/** A table too large to encode ahead. Each piece is written over the last one, which must have been sent by then. */
final class UpdateStream implements Iterator<ByteBuffer> {
    private static final int PIECE_OCTETS = 256 << 10;
    private static final int LONGEST_VPN_OCTETS = 16 << 10;

    private final ByteBuffer piece = ByteBuffer.allocateDirect(PIECE_OCTETS);
    private final int vpns;
    private final ObjIntConsumer<ByteBuffer> putVpn;
    private int nextVpn;

    UpdateStream(int vpns, ObjIntConsumer<ByteBuffer> putVpn) {
        this.vpns = vpns;
        this.putVpn = putVpn;
    }

    @Override
    public boolean hasNext() {
        return nextVpn < vpns;
    }

    @Override
    public ByteBuffer next() {
        piece.clear();
        while (hasNext() && piece.remaining() >= LONGEST_VPN_OCTETS) {
            putVpn.accept(piece, nextVpn++);
        }
        return piece.flip();
    }
}
