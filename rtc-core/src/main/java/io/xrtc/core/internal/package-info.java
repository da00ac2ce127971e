/** The checks that hold a host to the rules of the interface. It is no API, and is exported to the adapter alone. */
@NullMarked
package io.xrtc.core.internal;

import org.jspecify.annotations.NullMarked;
