package io.xrtc.bench.load;

/** A run gave no figure: what it measured gave a wrong answer, ended a session, or died. */
public class RunFailed extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RunFailed(String cause) {
        super(cause);
    }

    /** Nothing was wrong yet, but the time limit passed. */
    public static final class Overdue extends RunFailed {
        private static final long serialVersionUID = 1;

        Overdue(String cause) {
            super(cause);
        }
    }
}
