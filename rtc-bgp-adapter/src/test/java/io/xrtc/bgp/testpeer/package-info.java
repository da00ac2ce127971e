/**
 * The scripted BGP peer of all tests. It is written from the RFCs and imports nothing from the product, so that a fault
 * in the product's codec cannot cancel itself out. Octets are strings of hex.
 *
 * <p>The test jar holds this package because the contract runs on it, so it must not need AssertJ. It is not API.
 */
package io.xrtc.bgp.testpeer;
