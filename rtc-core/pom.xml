<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.xrtc</groupId>
    <artifactId>xrtc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>rtc-core</artifactId>
  <name>rtc-core</name>
  <description>Communities, memberships and the engine that filters routes by them</description>

  <dependencies>
    <dependency>
      <groupId>io.xrtc</groupId>
      <artifactId>rtc-trie</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jctools</groupId>
      <artifactId>jctools-core</artifactId>
      <version>4.0.7</version>
    </dependency>
    <dependency>
      <groupId>org.eclipse.collections</groupId>
      <artifactId>eclipse-collections</artifactId>
      <version>13.0.0</version>
    </dependency>
  </dependencies>
</project>
