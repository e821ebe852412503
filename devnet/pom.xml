<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-devnet</artifactId>
  <description>Starts local chains, deploys, mints and funds</description>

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
  </dependencies>
</project>
