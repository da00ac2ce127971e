/**
 * The conformance kit: what a host of RTC must do, as JUnit tests that talk BGP to it over loopback. Extend {@link
 * io.xrtc.bgp.contract.RtcContract}. The adapter's test jar holds
 * this package and the scripted peer that it uses. They need JUnit Jupiter and rtc-core, and no Netty.
 */
package io.xrtc.bgp.contract;
