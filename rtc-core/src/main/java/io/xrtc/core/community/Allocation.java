package io.xrtc.core.community;

import java.util.Objects;

/** How IANA gives out a range of types or sub-types (section 18 of the XXC draft, section 8 of 4360-bis). */
public enum Allocation {
    /** To whoever asks first. */
    FIRST_COME_FIRST_SERVED,
    /** Never: the range is free for experiments. */
    EXPERIMENTAL,
    /** By a standards-track RFC. */
    STANDARDS_ACTION,
    /** By an RFC of the IETF. */
    IETF_REVIEW;

    /**
     * Returns the policy for a type of XXC.
     *
     * @throws IndexOutOfBoundsException unless it is 0 to 63
     */
    public static Allocation ofXxcType(int type) {
        if (Objects.checkIndex(type, 64) < 32) {
            return FIRST_COME_FIRST_SERVED;
        }
        return type < 48 ? EXPERIMENTAL : STANDARDS_ACTION;
    }

    /**
     * Returns the policy for the high-order type octet of an 8-octet community.
     *
     * @throws IndexOutOfBoundsException unless it is 0 to 255
     */
    public static Allocation ofExtendedType(int type) {
        if (Objects.checkIndex(type, 256) <= 0x82) {
            return FIRST_COME_FIRST_SERVED;
        }
        return (type & 0x30) == 0 ? EXPERIMENTAL : STANDARDS_ACTION;
    }

    /**
     * Returns the policy for a sub-type, which is the same in all sub-type registries of the two drafts.
     *
     * @throws IndexOutOfBoundsException unless it is 0 to 255
     */
    public static Allocation ofSubType(int subType) {
        return Objects.checkIndex(subType, 256) < 192 ? FIRST_COME_FIRST_SERVED : IETF_REVIEW;
    }
}
