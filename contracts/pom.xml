<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-contracts</artifactId>
  <description>The Htlc contract, its tests and its generated bindings</description>

  <dependencies>
    <dependency>
      <groupId>org.web3j</groupId>
      <artifactId>core</artifactId>
    </dependency>
  </dependencies>
</project>
