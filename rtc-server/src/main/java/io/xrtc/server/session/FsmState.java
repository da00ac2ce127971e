package io.xrtc.server.session;

/** The states of RFC 4271 8.2.2, in the order in which a session passes through them. */
public enum FsmState {
    /** Held down: connections are refused. */
    IDLE("Idle"),
    /** Waiting for the peer to connect, or for the ConnectRetryTimer. */
    ACTIVE("Active"),
    /** Our TCP connection attempt is under way. */
    CONNECT("Connect"),
    OPEN_SENT("OpenSent"),
    OPEN_CONFIRM("OpenConfirm"),
    ESTABLISHED("Established");

    private final String label;

    FsmState(String label) {
        this.label = label;
    }

    /** Returns the name as the RFC spells it. */
    @Override
    public String toString() {
        return label;
    }
}
