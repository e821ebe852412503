<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-chain</artifactId>
  <description>Reads locks at depth, follows logs, publishes transactions</description>

  <properties>
    <imports.first>protocol</imports.first>
    <imports.second>contracts</imports.second>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-contracts</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-devnet</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-testnodes</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
