<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.xrtc</groupId>
    <artifactId>xrtc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>benchmarks</artifactId>
  <name>benchmarks</name>
  <description>JMH benchmarks, and a load generator for any BGP daemon</description>

  <dependencies>
    <dependency>
      <groupId>io.xrtc</groupId>
      <artifactId>rtc-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
