/**
 * The BGP Monitoring Protocol (RFC 7854), with the Adj-RIB-Out of RFC 8671 and the Loc-RIB of RFC 9069.
 *
 * <pre>
 * any thread:      BmpStations    has a connection for each configured station
 * event loop:      StationDialer  dials one station, sends Initiation and Termination, and discards what it reads
 * routing thread:  BmpMonitor     hears of the BGP sessions, and tells every BmpSession
 *                  BmpSession     decides what one connected station is sent next
 *                  BmpWriter      encodes that, and hands it to the socket
 * </pre>
 *
 * <p>What can be read from a RIB later waits there until the socket has room: announcements of routes as pending bits,
 * and the tables that a late station lacks as cursors. The rest is written as it happens: withdrawals, memberships, peers
 * going up and down, and copies of sent UPDATEs. If that fills a station's buffer, its connection is closed, and the next
 * one starts from the tables as they are then. So routing never waits for a station.
 */
@NullMarked
package io.xrtc.server.bmp;

import org.jspecify.annotations.NullMarked;
