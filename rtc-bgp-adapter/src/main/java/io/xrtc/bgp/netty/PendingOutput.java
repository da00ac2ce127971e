package io.xrtc.bgp.netty;

import io.xrtc.core.Family;

/** An entry in the queue of one session's {@link HeldRoutes}. */
sealed interface PendingOutput {
    /** A row whose path may have to be announced or withdrawn. */
    record PendingRow(int row) implements PendingOutput {}

    /** The speaker's BoRR (RFC 7313). */
    record PendingBorr(Family family) implements PendingOutput {}

    /** The speaker's EoRR. */
    record PendingEorr(Family family) implements PendingOutput {}

    /** A message that only keeps its place, such as an End-of-RIB. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record PendingMessage(byte[] octets) implements PendingOutput {}
}
