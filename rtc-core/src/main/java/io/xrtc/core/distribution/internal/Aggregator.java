package io.xrtc.core.distribution.internal;

import io.xrtc.core.Form;
import io.xrtc.core.Membership;
import io.xrtc.trie.Prefix;
import io.xrtc.trie.PrefixTrie;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;

/**
 * Keeps the fewest memberships that match exactly the same routes as a changing set: siblings merge, and covered
 * prefixes are left out.
 *
 * <p>A prefix is <em>full</em> if it is in the set, or if both its halves are full and it is long enough to leave the
 * protected fields whole (XXC draft, section 5). The aggregates are the full prefixes that no other full one covers. A
 * change makes a run of prefixes full or not, from itself upward, and only what lies under the top of that run moves.
 */
final class Aggregator {
    private final Set<Membership> members = new HashSet<>();
    private final Map<Form, FormPrefixes> byForm = new EnumMap<>(Form.class);
    private final ObjIntConsumer<Membership> listener;

    /** The listener gets 1 with each new aggregate, and -1 with each that is withdrawn. */
    Aggregator(ObjIntConsumer<Membership> listener) {
        this.listener = listener;
    }

    void add(Membership membership) {
        if (members.add(membership)) {
            byForm.computeIfAbsent(membership.form(), FormPrefixes::new).add(membership.nlri());
        }
    }

    void remove(Membership membership) {
        if (members.remove(membership)) {
            byForm.computeIfAbsent(membership.form(), FormPrefixes::new).remove(membership.nlri());
        }
    }

    boolean isEmpty() {
        return members.isEmpty();
    }

    /** The prefixes of one form. */
    private final class FormPrefixes {
        private final Form form;
        private final PrefixTrie.Editor<Boolean> full =
                PrefixTrie.<Boolean>empty().edit();
        private final PrefixTrie.Editor<Boolean> aggregates =
                PrefixTrie.<Boolean>empty().edit();

        FormPrefixes(Form form) {
            this.form = form;
        }

        void add(Prefix prefix) {
            Prefix top = prefix;
            full.put(top, true);
            while (hasParent(top) && isMerged(parent(top))) {
                top = parent(top);
                full.put(top, true);
            }
            if (aggregates.longestMatch(top) == null) {
                List<Prefix> covered = new ArrayList<>();
                aggregates.under(top).forEach(entry -> covered.add(entry.key()));
                announce(top);
                covered.forEach(this::withdraw);
            }
        }

        void remove(Prefix prefix) {
            if (isMerged(prefix)) {
                return;
            }
            Prefix top = prefix;
            full.remove(top);
            while (hasParent(top) && isFull(parent(top)) && !members.contains(Membership.of(form, parent(top)))) {
                top = parent(top);
                full.remove(top);
            }
            if (aggregates.get(top) != null) {
                announceUnder(top);
                withdraw(top);
            }
        }

        private void announceUnder(Prefix range) {
            if (isFull(range)) {
                announce(range);
            } else if (full.under(range).iterator().hasNext()) {
                announceUnder(range.append(false));
                announceUnder(range.append(true));
            }
        }

        private boolean isMerged(Prefix prefix) {
            return prefix.length() < form.maxLength()
                    && isFull(prefix.append(false))
                    && isFull(prefix.append(true))
                    && prefix.length() >= Membership.of(form, prefix).protectedLength();
        }

        private boolean isFull(Prefix prefix) {
            return full.get(prefix) != null;
        }

        private boolean hasParent(Prefix prefix) {
            return prefix.length() > form.minLength();
        }

        private Prefix parent(Prefix prefix) {
            return prefix.truncate(prefix.length() - 1);
        }

        private void announce(Prefix aggregate) {
            aggregates.put(aggregate, true);
            listener.accept(Membership.of(form, aggregate), 1);
        }

        private void withdraw(Prefix aggregate) {
            aggregates.remove(aggregate);
            listener.accept(Membership.of(form, aggregate), -1);
        }
    }
}
