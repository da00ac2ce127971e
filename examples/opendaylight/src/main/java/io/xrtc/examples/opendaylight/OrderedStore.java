package io.xrtc.examples.opendaylight;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import org.opendaylight.mdsal.common.api.LogicalDatastoreType;
import org.opendaylight.mdsal.dom.api.DOMDataBroker;
import org.opendaylight.mdsal.dom.api.DOMDataTreeChangeListener;
import org.opendaylight.mdsal.dom.broker.SerializedDOMDataBroker;
import org.opendaylight.mdsal.dom.store.inmemory.InMemoryDOMDataStore;
import org.opendaylight.yangtools.concepts.Registration;
import org.opendaylight.yangtools.yang.data.api.YangInstanceIdentifier;
import org.opendaylight.yangtools.yang.data.tree.api.DataTreeCandidate;

/**
 * The host's data store, without the two kinds of batching that its RIB does not survive.
 *
 * <p>A commit is over when it returns. The host writes a peer's Adj-RIB-Out on one transaction chain, and makes and
 * deletes the peer on another. It does both under the peer's lock, which orders them only if no commit outlasts it.
 * Otherwise a write fails on the deleted peer, and the thread that commits needs the lock to report that, while the
 * session's thread holds the lock and waits for the write.
 *
 * <p>A listener gets one change at a time. The Loc-RIB loses the withdrawal of a route that goes, comes and goes again
 * within one batch.
 */
final class OrderedStore extends InMemoryDOMDataStore {
    /** A full queue would block a commit, and the listener that empties it commits too. */
    private static final int UNBOUNDED_QUEUE = Integer.MAX_VALUE;

    private final Object commitLock = new Object();

    OrderedStore(ExecutorService listeners) {
        super("operational", listeners, UNBOUNDED_QUEUE, /* debugTransactions= */ false);
    }

    DOMDataBroker newBroker() {
        return new SerializedDOMDataBroker(Map.of(LogicalDatastoreType.OPERATIONAL, this), commit -> {
            synchronized (commitLock) {
                commit.run();
            }
        });
    }

    @Override
    public synchronized Registration registerTreeChangeListener(
            YangInstanceIdentifier tree, DOMDataTreeChangeListener listener) {
        return super.registerTreeChangeListener(tree, new DOMDataTreeChangeListener() {
            @Override
            public void onInitialData() {
                listener.onInitialData();
            }

            @Override
            public void onDataTreeChanged(List<DataTreeCandidate> changes) {
                changes.forEach(change -> listener.onDataTreeChanged(List.of(change)));
            }
        });
    }
}
