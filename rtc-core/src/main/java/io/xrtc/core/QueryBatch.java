package io.xrtc.core;

import java.util.Arrays;
import java.util.Objects;

/**
 * Many questions of the kind that {@link Snapshot#permits} takes, for {@link Snapshot#answer} to answer in one call.
 * One thread keeps a batch and fills it again and again, so that it allocates only when it must grow.
 *
 * <pre>{@code
 * batch.clear();
 * routes.forEach(route -> batch.add(pe, route));
 * engine.snapshot().answer(batch);
 * boolean sendFirst = batch.isPermitted(0);
 * }</pre>
 */
public final class QueryBatch {
    private Question[] questions = {};
    private int size;
    private int answered;

    /** Kept only so that the compiler cannot leave out the reads that fetch from memory. */
    @SuppressWarnings("UnusedVariable")
    private long fetched;

    /** Makes an empty batch. */
    public QueryBatch() {}

    /** Asks whether the route passes the peer's filter, and returns the question's index. They count from 0. */
    public int add(Peer peer, Route route) {
        Objects.requireNonNull(peer, "peer");
        Objects.requireNonNull(route, "route");
        if (size == questions.length) {
            questions = Arrays.copyOf(questions, 2 * size + 1);
            for (int i = size; i < questions.length; i++) {
                questions[i] = new Question(peer, route);
            }
        }
        questions[size].peer = peer;
        questions[size].route = route;
        return size++;
    }

    /**
     * Returns the answer to a question.
     *
     * @throws IndexOutOfBoundsException if there is no such question
     * @throws IllegalStateException if no snapshot has answered it
     */
    public boolean isPermitted(int index) {
        if (Objects.checkIndex(index, size) >= answered) {
            throw new IllegalStateException("question " + index + " has no answer yet; call Snapshot.answer first");
        }
        return questions[index].permitted;
    }

    /** Returns the number of questions. */
    public int size() {
        return size;
    }

    /** Removes the questions and their answers. */
    public void clear() {
        size = 0;
        answered = 0;
    }

    Question question(int index) {
        return questions[index];
    }

    void setAnswered(int count) {
        answered = count;
    }

    /** These loops are short, so that the processor has the reads of many rounds under way at once. */
    void fetchRoutes(int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            Peer peer = questions[i].peer;
            sum += peer.index(peer.usesRtc ? Form.RTC : Form.EXTRA_RTC).length + questions[i].route.fetch();
        }
        fetched = sum;
    }

    void fetchSlots(int from, int to) {
        long sum = 0;
        for (int i = from; i < to; i++) {
            Question question = questions[i];
            sum += IndexTable.fetch(question.table, question.home) + question.table[question.rangeWord];
        }
        fetched = sum;
    }

    /** A question, and where its first key is to be looked up. */
    static final class Question {
        Peer peer;
        Route route;
        boolean permitted;

        /** Whether that key alone decides. */
        boolean hasOneKey;

        long[] table = IndexTable.EMPTY;
        Stem stem = Stem.UNKNOWN;
        long tail;
        int home;
        int rangeWord;

        private Question(Peer peer, Route route) {
            this.peer = peer;
            this.route = route;
        }

        void locate(long[] index, Stem keyStem, long keyTail) {
            table = index;
            stem = keyStem;
            tail = keyTail;
            home = IndexTable.home(index, keyStem, keyTail);
            rangeWord = IndexTable.rangeWord(index, keyStem, keyTail);
        }
    }
}
