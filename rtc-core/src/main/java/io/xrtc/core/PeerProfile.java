package io.xrtc.core;

import io.xrtc.core.community.Crossing;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * How a peer is filtered.
 *
 * @param forms the forms of its memberships, learned or static; with none it gets every route
 * @param crossing which communities are sent to it; one that is stripped matches none of its memberships
 * @param extraFamilies families outside the VPN ones that Extra RTC constrains too; RTC never does
 */
public record PeerProfile(Set<Form> forms, Crossing crossing, Set<Family> extraFamilies) {
    /** Refuses settings that contradict each other. */
    public PeerProfile {
        Objects.requireNonNull(crossing, "crossing");
        forms = Set.copyOf(forms);
        extraFamilies = Set.copyOf(extraFamilies);
        if (extraFamilies.contains(Family.RTC)) {
            throw new IllegalArgumentException("Extra RTC never filters a membership family");
        }
    }

    /** Returns the profile of a peer inside our AS. */
    public static PeerProfile of(Form... forms) {
        return new PeerProfile(Set.copyOf(List.of(forms)), Crossing.INTERNAL, Set.of());
    }

    /** Tells whether the peer gets only those routes of the family that match its memberships. */
    public boolean constrains(Family family) {
        return family.isVpn() ? !forms.isEmpty() : forms.contains(Form.EXTRA_RTC) && extraFamilies.contains(family);
    }
}
