<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.xrtc</groupId>
    <artifactId>xrtc</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>rtc-bgp-adapter</artifactId>
  <name>rtc-bgp-adapter</name>
  <description>The RTC module that a BGP implementation plugs in</description>

  <dependencies>
    <dependency>
      <groupId>io.xrtc</groupId>
      <artifactId>rtc-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The tests feed the handler garbage, of which it warns. A config class that adds no handler keeps them quiet. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <java.util.logging.config.class>java.lang.Object</java.util.logging.config.class>
          </systemPropertyVariables>
        </configuration>
      </plugin>
      <!-- The conformance kit, for hosts. rtc-server names this jar, so even a build without tests must attach one. -->
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <executions>
          <execution>
            <id>contract</id>
            <goals>
              <goal>test-jar</goal>
            </goals>
            <configuration>
              <skip>false</skip>
              <includes>
                <include>io/xrtc/bgp/contract/**</include>
                <include>io/xrtc/bgp/testpeer/**</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
