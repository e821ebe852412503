<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-formats</artifactId>
  <description>Readers of market files, price histories and the other files that people save</description>

  <properties>
    <imports.first>matching</imports.first>
    <imports.second>protocol</imports.second>
    <imports.third>agent</imports.third>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-matching</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.0.0</version>
    </dependency>
    <!-- Only the readers of a wallet's files need these. They are optional, so a program that reads markets does not get them. -->
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-protocol</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-agent</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>
</project>
