/**
 * The contract that a host of RTC keeps, as JUnit tests that talk BGP to it over loopback. The adapter's test jar holds
 * this package and the scripted peer that it uses. They need JUnit Jupiter and rtc-core, and no Netty.
 */
package io.xrtc.bgp.contract;
