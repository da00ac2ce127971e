/**
 * The contract that a host of RTC keeps, as JUnit tests that talk BGP to it over loopback. This package is all that the
 * adapter's test jar holds. It needs JUnit Jupiter and rtc-core, and no Netty.
 */
package io.xrtc.bgp.contract;
