package io.xrtc.core.path;

/** How far the well-known communities of RFC 1997 let a path go, the narrowest last. */
public enum Scope {
    /** It has none of them. */
    ANYWHERE,
    /** Not out of the confederation, or of the AS where there is none. */
    NO_EXPORT,
    /** Not out of the member AS. */
    NO_EXPORT_SUBCONFED,
    /** To no neighbor. */
    NO_ADVERTISE;

    /** Returns the narrowest scope that the path's communities name. */
    public static Scope of(PathAttributes path) {
        Scope scope = ANYWHERE;
        for (int community : path.standardCommunities()) {
            Scope named = switch (community) {
                case 0xFFFFFF01 -> NO_EXPORT;
                case 0xFFFFFF02 -> NO_ADVERTISE;
                case 0xFFFFFF03 -> NO_EXPORT_SUBCONFED;
                default -> ANYWHERE;
            };
            scope = named.compareTo(scope) > 0 ? named : scope;
        }
        return scope;
    }

    /** Tells whether such a neighbor is within the scope. */
    public boolean reaches(Relation neighbor) {
        return switch (this) {
            case ANYWHERE -> true;
            case NO_EXPORT -> !neighbor.isExternal();
            case NO_EXPORT_SUBCONFED -> neighbor.isInternal();
            case NO_ADVERTISE -> false;
        };
    }
}
