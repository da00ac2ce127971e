package io.xrtc.server.session;

/** The states of RFC 4271 8.2.2, in the order in which a session passes through them. */
public enum State {
    /** Kept down: connections are refused. */
    IDLE("Idle"),
    /** Waiting for the peer to connect, or for the time to dial again. */
    ACTIVE("Active"),
    /** Dialing. */
    CONNECT("Connect"),
    OPEN_SENT("OpenSent"),
    OPEN_CONFIRM("OpenConfirm"),
    ESTABLISHED("Established");

    private final String label;

    State(String label) {
        this.label = label;
    }

    /** Returns the name as the RFC spells it. */
    @Override
    public String toString() {
        return label;
    }
}
