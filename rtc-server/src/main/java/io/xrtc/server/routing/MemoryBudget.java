package io.xrtc.server.routing;

import static io.xrtc.server.config.HeapShares.text;

import io.xrtc.bgp.RtcSession;
import io.xrtc.server.config.Addresses;
import io.xrtc.server.config.Config;
import io.xrtc.server.config.HeapShares;
import io.xrtc.server.rib.Rib;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the bytes that all neighbors take within one budget, so that none can fill the heap and end the process for all.
 * Past it, the neighbor furthest over its share is removed.
 *
 * <p>A neighbor is counted again after each batch that it sends or is sent. What changes in other ways, such as the
 * queues of one that has stopped reading, is found by counting a few neighbors in each round.
 */
final class MemoryBudget {
    private static final Logger LOG = LoggerFactory.getLogger(MemoryBudget.class);
    private static final int RECOUNTS_PER_ROUND = 4;
    private static final int WARNING_PERCENT = 80;

    /** The warning is given again only after the use has been below this. */
    private static final int REARM_PERCENT = 60;

    private final Rib rib;
    private final List<Account> accounts = new ArrayList<>();
    private long budget;
    private long counted;
    private int nextToRecount;
    private boolean warned;

    /** One neighbor's bytes, as they were last counted. */
    final class Account {
        private final Neighbor neighbor;
        private int place = accounts.size();
        private long own;
        private long outbound;

        private Account(Neighbor neighbor) {
            this.neighbor = neighbor;
        }

        /** Counts its bytes again, and removes neighbors until all fit. It may be one of them. */
        void update() {
            recount();
            enforce();
        }

        void close() {
            set(0, 0);
            Collections.swap(accounts, place, accounts.size() - 1);
            accounts.get(place).place = place;
            accounts.remove(accounts.size() - 1);
            place = -1;
        }

        private void recount() {
            if (place >= 0) {
                set(neighbor.ownBytes(), neighbor.outboundBytes());
            }
        }

        private void set(long nextOwn, long nextOutbound) {
            counted += nextOwn - own + nextOutbound - outbound;
            own = nextOwn;
            outbound = nextOutbound;
        }

        private RtcSession<?, ?> rtc() {
            return neighbor.ribOut().rtc();
        }

        private int weight() {
            return neighbor.parameters().neighbor().memoryWeight();
        }
    }

    /** The bytes that a neighbor is the cause of, and its part of the budget. */
    private record ShareUse(Account account, long caused, long share) {
        long excess() {
            return caused - share;
        }

        @Override
        public String toString() {
            return "takes " + text(caused) + " against a share of " + text(share);
        }
    }

    MemoryBudget(Rib rib, Config config) {
        this.rib = rib;
        configure(config);
    }

    void configure(Config config) {
        long byDefault = HeapShares.ofThisProcess().defaultBudget();
        budget = config.memoryBudgetMib().isPresent()
                ? (long) config.memoryBudgetMib().getAsInt() << 20
                : byDefault;
        if (budget > byDefault) {
            LOG.warn(
                    "memory-budget-mib is more than the {} that this heap is sure to hold, so a neighbor may end the process",
                    text(byDefault));
        }
    }

    Account open(Neighbor neighbor) {
        var account = new Account(neighbor);
        accounts.add(account);
        return account;
    }

    MemoryUse use() {
        return new MemoryUse(used(), budget);
    }

    void doWork() {
        for (int left = Math.min(RECOUNTS_PER_ROUND, accounts.size()); left > 0; left--) {
            nextToRecount = (nextToRecount + 1) % accounts.size();
            accounts.get(nextToRecount).recount();
        }
        enforce();
    }

    /** The room of withdrawn paths stays in the tables for later ones. It never takes the whole of a lowered budget. */
    private long used() {
        return counted + Math.min(rib.vacantBytes(), budget / 3 * 2);
    }

    private void enforce() {
        long used = used();
        if (used > budget) {
            accounts.forEach(Account::recount);
            while (used() > budget) {
                ShareUse worst = furthestOver();
                worst.account.neighbor.outOfMemory(
                        "the memory budget of " + text(budget) + " is spent, and it " + worst);
            }
        } else if (!warned && used > budget / 100 * WARNING_PERCENT) {
            warned = true;
            ShareUse worst = furthestOver();
            LOG.warn(
                    "the neighbors take {} of the memory budget of {}; {} would be reset first, and {}",
                    text(used),
                    text(budget),
                    Addresses.text(worst.account.neighbor.parameters().peering().address()),
                    worst);
        } else if (used < budget / 100 * REARM_PERCENT) {
            warned = false;
        }
    }

    /**
     * An Adj-RIB-Out grows with what other neighbors send, so it does not count against its owner. Advertised memberships
     * can take many times what the learned ones do, and are laid on their senders in proportion.
     */
    private ShareUse furthestOver() {
        long weights = accounts.stream().mapToLong(Account::weight).sum();
        long learned = accounts.stream().mapToLong(each -> each.rtc().bytesIn()).sum();
        long advertised =
                accounts.stream().mapToLong(each -> each.rtc().bytesOut()).sum();
        double fanOut = (double) advertised / Math.max(1, learned);
        return accounts.stream()
                .map(each -> new ShareUse(
                        each, each.own + (long) (fanOut * each.rtc().bytesIn()), budget * each.weight() / weights))
                .max(Comparator.comparingLong(ShareUse::excess))
                .orElseThrow();
    }
}
