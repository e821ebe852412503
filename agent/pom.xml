<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-agent</artifactId>
  <description>One wallet: keys, offers, journal and settlement</description>

  <properties>
    <imports.first>protocol</imports.first>
    <imports.second>chain</imports.second>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-chain</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-handler-proxy</artifactId>
    </dependency>
    <dependency>
      <groupId>org.xerial</groupId>
      <artifactId>sqlite-jdbc</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-devnet</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
