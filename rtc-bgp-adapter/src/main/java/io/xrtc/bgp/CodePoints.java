package io.xrtc.bgp;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import java.util.Optional;
import java.util.Set;

/**
 * The three numbers that IANA has not assigned for the XXC draft. Both ends of a session must use the same.
 *
 * @param extraRtc the AFI and SAFI of Extra RTC
 * @param xxcAttribute the type code of the XXC path attribute
 * @param xxcCapability the code of the XXC capability
 */
public record CodePoints(Family extraRtc, int xxcAttribute, int xxcCapability) {
    private static final Set<Integer> ATTRIBUTES_IN_USE =
            Set.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 14, 15, 16, 17, 18, 22, 23, 25, 26, 32, 40, 128);
    private static final Set<Integer> CAPABILITIES_IN_USE = Set.of(1, 2, 5, 6, 64, 65, 69, 70, 71, 73, 128);

    /** AFI 1 and SAFI 241, attribute 255, capability 239: values set aside for private use and experiments. */
    public static final CodePoints DEFAULT = new CodePoints(new Family(1, 241), 255, 239);

    /**
     * Refuses a value that is reserved, or has another meaning in a VPN network.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public CodePoints {
        if (extraRtc.afi() == 0 || extraRtc.safi() == 0 || extraRtc.safi() == 255) {
            throw new IllegalArgumentException(
                    "Extra RTC needs an AFI of 1 or more and a SAFI of 1 to 254, not " + extraRtc);
        }
        if (extraRtc.isVpn() || Set.of(Family.IPV4, Family.IPV6, Family.RTC).contains(extraRtc)) {
            throw new IllegalArgumentException("Extra RTC cannot be " + extraRtc.afi() + "/" + extraRtc.safi()
                    + ", which is " + extraRtc + "; SAFIs 241 to 254 are for private use");
        }
        check("attribute", xxcAttribute, ATTRIBUTES_IN_USE, "255 is for development");
        check("capability", xxcCapability, CAPABILITIES_IN_USE, "239 to 254 are for experiments");
    }

    /** Returns the family in which memberships of the form travel. */
    public Family family(Form form) {
        return form == Form.RTC ? Family.RTC : extraRtc;
    }

    /** Returns the form whose memberships travel in the family, if it is one of the two. */
    public Optional<Form> form(Family family) {
        if (family.equals(Family.RTC)) {
            return Optional.of(Form.RTC);
        }
        return family.equals(extraRtc) ? Optional.of(Form.EXTRA_RTC) : Optional.empty();
    }

    private static void check(String what, int code, Set<Integer> inUse, String advice) {
        if (code < 1 || code > 255) {
            throw new IllegalArgumentException("the XXC " + what + " code is 1 to 255, not " + code);
        }
        if (inUse.contains(code)) {
            throw new IllegalArgumentException(what + " code " + code + " has another meaning; " + advice);
        }
    }
}
