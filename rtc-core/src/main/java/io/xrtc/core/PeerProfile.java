package io.xrtc.core;

import io.xrtc.core.community.Crossing;
import java.util.List;
import java.util.Set;

/**
 * How a peer is filtered.
 *
 * @param forms the forms in which it asks, itself or through a static list; with none it gets everything
 * @param crossing which communities it may see; one that it may not see draws no route for it
 * @param extraFamilies families outside the VPN ones that Extra RTC constrains too; RTC never does
 */
public record PeerProfile(Set<Form> forms, Crossing crossing, Set<Family> extraFamilies) {
    /** Refuses settings that contradict each other. */
    public PeerProfile {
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

    /** Tells whether the peer gets only the routes of that family that it asks for, rather than all. */
    public boolean constrains(Family family) {
        return family.isVpn() ? !forms.isEmpty() : forms.contains(Form.EXTRA_RTC) && extraFamilies.contains(family);
    }
}
