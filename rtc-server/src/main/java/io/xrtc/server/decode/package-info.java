/**
 * The dissector behind {@code rtc decode}.
 *
 * <pre>
 * Decoder -+- PcapFile, PcapngFile - Packets - TcpConnections - TcpStream - MessageStream -+- MessageDissector
 *          +- PastedHex - PastedFrames, or else straight on -------------------------------+     |
 *          +- MrtFile ---------------------------------------------------------------------+  ItemPrinter
 * </pre>
 *
 * <p>A session must refuse a damaged message, but a person wants to see it. So each step here keeps what it has read,
 * adds an error, and goes on at the next place that it can trust. Input is streamed, and what waits in memory is
 * bounded. One thread uses a decoder. The framing, the attributes and the NLRI are parsed by
 * {@code io.xrtc.bgp.wire}, as on a session.
 */
@NullMarked
package io.xrtc.server.decode;

import org.jspecify.annotations.NullMarked;
