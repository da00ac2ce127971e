package io.xrtc.core;

/** The two forms of constrained route distribution. */
public enum Form {
    /** RFC 4684: memberships of up to 96 bits, which name 8-octet Route Targets. */
    RTC("rtc", 32, 96),
    /** Section 5 of the XXC draft: memberships of up to 248 bits, which name a family, an origin AS and an XXC. */
    EXTRA_RTC("extra-rtc", 56, 248);

    private final String label;
    private final int minLength;
    private final int maxLength;

    Form(String label, int minLength, int maxLength) {
        this.label = label;
        this.minLength = minLength;
        this.maxLength = maxLength;
    }

    /** Returns the length in bits of the shortest membership but the default. The community starts there. */
    public int minLength() {
        return minLength;
    }

    /** Returns the length in bits of a membership that names one whole community. */
    public int maxLength() {
        return maxLength;
    }

    /** Tells whether a membership of this form may have that many bits. */
    public boolean allowsLength(int length) {
        return length == 0 || (length >= minLength && length <= maxLength);
    }

    /** Returns {@code rtc} or {@code extra-rtc}. */
    @Override
    public String toString() {
        return label;
    }
}
