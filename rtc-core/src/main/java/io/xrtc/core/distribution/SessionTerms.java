package io.xrtc.core.distribution;

import io.xrtc.core.Family;
import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.core.PeerProfile;
import io.xrtc.core.community.Crossing;
import io.xrtc.core.path.Peering;
import io.xrtc.core.path.Relation;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What was configured and negotiated for one session, as far as constrained distribution cares. Immutable. */
public final class SessionTerms {
    private final TermValues values;
    private final PeerProfile profile;

    private record TermValues(
            Peering peering,
            Set<Family> families,
            Set<Form> forms,
            Set<Form> addPath,
            Set<Family> extraFamilies,
            Crossing crossing,
            @Nullable List<Membership> staticList,
            Advertising advertising,
            boolean advertisesTargets,
            MembershipPolicy policyIn,
            MembershipPolicy policyOut,
            long limit) {}

    private SessionTerms(TermValues values) {
        this.values = values;
        Set<Form> filterForms = EnumSet.noneOf(Form.class);
        filterForms.addAll(values.forms);
        staticList().forEach(membership -> filterForms.add(membership.form()));
        if (filterForms.isEmpty() && values.staticList != null) {
            // An empty list permits no VPN route, whereas no list leaves the neighbor unfiltered.
            filterForms.add(Form.RTC);
        }
        this.profile = new PeerProfile(filterForms, values.crossing, values.extraFamilies);
    }

    /**
     * Starts the terms of a session that carries routes of these families.
     *
     * @throws IllegalArgumentException if RTC is among them; it belongs in {@link Builder#forms}
     */
    public static Builder builder(Peering peering, Set<Family> families) {
        if (families.contains(Family.RTC)) {
            throw new IllegalArgumentException(
                    "rtc is no family of routes; leave it out, and pass Form.RTC to forms()");
        }
        return new Builder(peering, families);
    }

    /** Returns who the neighbor is. */
    public Peering peering() {
        return values.peering;
    }

    /** Returns the families of routes. */
    public Set<Family> families() {
        return values.families;
    }

    /** Returns the forms that both sides offered. */
    public Set<Form> forms() {
        return values.forms;
    }

    /** Returns how the neighbor is filtered. */
    public PeerProfile profile() {
        return profile;
    }

    /**
     * Tells whether an established session can take other terms without a reset. They may differ in all but the peering
     * and what was negotiated.
     */
    public boolean canBecome(SessionTerms next) {
        return peering().equals(next.peering())
                && families().equals(next.families())
                && forms().equals(next.forms())
                && values.addPath.equals(next.values.addPath);
    }

    /** Tells whether we may send several paths of a membership in that form. */
    public boolean sendsPathIds(Form form) {
        return values.addPath.contains(form);
    }

    /** Returns the memberships configured on the neighbor's behalf; none if there is no list. */
    public List<Membership> staticList() {
        return values.staticList == null ? List.of() : values.staticList;
    }

    /** Returns which memberships are advertised to it: {@link Advertising#LEARNED} if {@link #advertisesTargets}. */
    public Advertising advertising() {
        return values.advertising;
    }

    /** Tells whether only whole targets are advertised to the neighbor; see {@link Builder#advertiseTargets}. */
    public boolean advertisesTargets() {
        return values.advertisesTargets;
    }

    /** Returns the policy on the memberships received from it. */
    public MembershipPolicy policyIn() {
        return values.policyIn;
    }

    /** Returns the policy on the memberships advertised to it. */
    public MembershipPolicy policyOut() {
        return values.policyOut;
    }

    /** Returns how many membership paths it may have announced at a time. */
    public long limit() {
        return values.limit;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SessionTerms that && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }

    /** Collects the terms, on one thread. Each has a default. */
    public static final class Builder {
        private final Peering peering;
        private final Set<Family> families;
        private Set<Form> forms = Set.of();
        private Set<Form> addPath = Set.of();
        private Set<Family> extraFamilies = Set.of();
        private Crossing crossing;
        private @Nullable List<Membership> staticList;
        private Advertising advertising;
        private boolean advertisesTargets;
        private MembershipPolicy policyIn = MembershipPolicy.NONE;
        private MembershipPolicy policyOut = MembershipPolicy.NONE;
        private long limit = Long.MAX_VALUE;

        private Builder(Peering peering, Set<Family> families) {
            this.peering = peering;
            this.families = Set.copyOf(families);
            this.crossing = Crossing.of(peering.relation().boundary(), true);
            this.advertising = peering.relation() == Relation.CLIENT ? Advertising.DEFAULT : Advertising.LEARNED;
        }

        /** Sets the forms that both sides offered. With none, and no static list, the neighbor gets everything. */
        public Builder forms(Set<Form> negotiated) {
            forms = Set.copyOf(negotiated);
            return this;
        }

        /** Sets the forms in which we may send several paths of a membership (RFC 7911). */
        public Builder addPath(Set<Form> negotiated) {
            addPath = Set.copyOf(negotiated);
            return this;
        }

        /** Sets the families outside the VPN ones that Extra RTC constrains on this session, in both directions. */
        public Builder extraFamilies(Set<Family> constrained) {
            extraFamilies = Set.copyOf(constrained);
            return this;
        }

        /** Sets the transitivity rules. The default follows the relation, and takes the XXC capability as given. */
        public Builder crossing(Crossing rules) {
            crossing = Objects.requireNonNull(rules, "rules");
            return this;
        }

        /** Adds these to the neighbor's filter, beside any that it announces. An empty list still makes it filtered. */
        public Builder staticList(List<Membership> memberships) {
            staticList = List.copyOf(memberships);
            return this;
        }

        /** Sets which memberships are advertised: by default /0 to a client, and the learned ones to any other. */
        public Builder advertising(Advertising setting) {
            advertising = Objects.requireNonNull(setting, "setting");
            advertisesTargets = false;
            return this;
        }

        /**
         * In place of {@link #advertising}, advertises every whole target that any neighbor (this one included) or
         * static list imports, or that a route in the RIB carries, and never a range or the default membership. The
         * neighbor then does not send the routes of a target that only a range or an unfiltered neighbor imports.
         */
        public Builder advertiseTargets() {
            advertising = Advertising.LEARNED;
            advertisesTargets = true;
            return this;
        }

        /** Sets the policies on the memberships received from the neighbor, and on those advertised to it. */
        public Builder policies(MembershipPolicy in, MembershipPolicy out) {
            policyIn = Objects.requireNonNull(in, "in");
            policyOut = Objects.requireNonNull(out, "out");
            return this;
        }

        /**
         * Sets how many membership paths the neighbor may have announced at a time. By default, any number.
         *
         * @throws IllegalArgumentException if the number is negative
         */
        public Builder limit(long paths) {
            if (paths < 0) {
                throw new IllegalArgumentException("a limit is 0 or more memberships, not " + paths);
            }
            limit = paths;
            return this;
        }

        /**
         * Returns the terms.
         *
         * @throws IllegalArgumentException if RTC is among the extra families
         */
        public SessionTerms build() {
            return new SessionTerms(new TermValues(
                    peering,
                    families,
                    forms,
                    addPath,
                    extraFamilies,
                    crossing,
                    staticList,
                    advertising,
                    advertisesTargets,
                    policyIn,
                    policyOut,
                    limit));
        }
    }
}
