/**
 * The VPN route reflector. {@link io.xrtc.server.Server} puts its parts together; the packages follow the way of the
 * data: {@code session}, {@code wire} and {@code update}, {@code routing}, {@code rib}.
 */
@NullMarked
package io.xrtc.server;

import org.jspecify.annotations.NullMarked;
