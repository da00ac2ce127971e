package io.xrtc.bgp;

/**
 * What a decoder found: a value, or one of the three reactions to an error of RFC 7606. Each reason is fit for a log.
 *
 * @param <T> the type of the value
 */
// The errors hold no value, but take T so that a caller can match on them without a cast.
@SuppressWarnings("UnusedTypeParameter")
public sealed interface Decoded<T> {
    /** The octets are well formed. */
    record Value<T>(T value) implements Decoded<T> {}

    /** Go on as if the attribute were absent. */
    record Discard<T>(String reason) implements Decoded<T> {}

    /** Withdraw every route that the UPDATE announces. */
    record TreatAsWithdraw<T>(String reason) implements Decoded<T> {}

    /** End the session with a NOTIFICATION of this code and subcode. */
    record Reset<T>(int code, int subcode, String reason) implements Decoded<T> {}
}
